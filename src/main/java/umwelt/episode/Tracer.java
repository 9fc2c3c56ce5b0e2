package umwelt.episode;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import umwelt.agent.SimulatedAgent;
import umwelt.model.Numbers;
import umwelt.model.Variable;
import umwelt.planning.Deliberation.Option;
import umwelt.results.rows.Trace;
import umwelt.scenario.condition.NameMapping;

/** Looks into an agent that has just observed, without changing it. */
public final class Tracer {
  private static final double LEAST_SHOWN = 0.001;
  private static final int MOST_SHOWN = 20;

  private Tracer() {}

  /** The step so far; its action is still to come. */
  static Trace.Step look(
      SimulatedAgent agent, NameMapping mapping, Observation seen, Observation.Truth truth) {
    boolean scored = truth.inFull() && seen.prompt() == Observation.Prompt.ACT;
    List<Option> options = scored ? agent.options() : List.of();
    double[] probabilities =
        scored && options.isEmpty()
            ? agent.actionProbabilities()
            : options.stream().mapToDouble(Option::probability).toArray();
    double[] scores = options.stream().mapToDouble(Tracer::score).toArray();
    String belief =
        agent
            .findDesign()
            .map(design -> json(agent.beliefs(), design.model().structure().factors()))
            .orElse("");
    return new Trace.Step(
        seen.outcomes(),
        truth.state(),
        truth.stocked(),
        truth.position(),
        seen.mask(),
        truth.inFull() ? seen.heard() : List.of(),
        seen.reward(),
        agent.latestSurprise(),
        -1,
        mapping.byWorldAction(probabilities),
        mapping.byWorldAction(scores),
        seen.prompt() == Observation.Prompt.ACT ? agent.adaptedPrecision() : Double.NaN,
        belief);
  }

  static Trace.Step withAction(Trace.Step step, int action) {
    return new Trace.Step(
        step.outcomes(),
        step.state(),
        step.stocked(),
        step.position(),
        step.mask(),
        step.heard(),
        step.reward(),
        step.surprise(),
        action,
        step.probabilities(),
        step.scores(),
        step.precision(),
        step.belief());
  }

  /** An action's G, or NaN if its habit rules it out. */
  public static double score(Option option) {
    boolean barred = option.terms().habit() == Double.NEGATIVE_INFINITY;
    return barred ? Double.NaN : option.terms().expectedFreeEnergy();
  }

  /** The likeliest states of each factor. */
  public static String json(double[][] beliefs, List<Variable> factors) {
    StringJoiner all = new StringJoiner(",", "{", "}");
    for (int f = 0; f < beliefs.length; f++) {
      double[] belief = beliefs[f];
      int[] shown =
          IntStream.range(0, belief.length)
              .filter(state -> belief[state] >= LEAST_SHOWN)
              .boxed()
              .sorted(Comparator.comparingDouble(state -> -belief[state]))
              .limit(MOST_SHOWN)
              .mapToInt(state -> state)
              .toArray();
      Arrays.sort(shown);
      StringJoiner states = new StringJoiner(",", "{", "}");
      for (int state : shown) {
        states.add(quoted(factors.get(f).label(state)) + ":" + Numbers.brief(belief[state], 4));
      }
      all.add(quoted(factors.get(f).name()) + ":" + states);
    }
    return all.toString();
  }

  private static String quoted(String label) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(label)) + '"';
  }
}

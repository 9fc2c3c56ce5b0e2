package umwelt.playback;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import umwelt.agent.SimulatedAgent;
import umwelt.episode.Observation;
import umwelt.episode.Tracer;
import umwelt.planning.Deliberation;
import umwelt.planning.Terms;
import umwelt.scenario.condition.NameMapping;

/**
 * What an agent sees, believes and weighs at one step, as whole numbers. Real ones are in
 * thousandths. Agents that are alike share one.
 *
 * <p>It holds the population; the outcomes, with their count first; the reward and the surprise;
 * the number of factors, and for each its likeliest states with their count first, as pairs of a
 * state and a probability; and then for each action its number, its probability, G, risk,
 * ambiguity, novelty and inductive cost.
 */
final class Minds {
  /** Stands for a number that is missing or not finite. */
  static final int MISSING = -2_000_000_000;

  static final int MOST_FACTORS = 8;
  private static final int MOST_STATES = 12;
  private static final int MOST_ACTIONS = 64;
  private static final double LEAST_SHOWN = 0.005;

  private int[] numbers = new int[64];
  private int size;

  private Minds() {}

  static IntBuffer of(
      int population,
      SimulatedAgent agent,
      double[][] beliefs,
      NameMapping mapping,
      Observation seen) {
    Minds mind = new Minds();
    mind.whole(population);
    mind.whole(seen.outcomes().length);
    for (int outcome : seen.outcomes()) {
      mind.whole(outcome);
    }
    mind.real(seen.reward());
    mind.real(agent.latestSurprise());
    mind.whole(Math.min(MOST_FACTORS, beliefs.length));
    for (int f = 0; f < Math.min(MOST_FACTORS, beliefs.length); f++) {
      mind.belief(beliefs[f]);
    }
    if (seen.prompt() == Observation.Prompt.ACT) {
      mind.options(agent, mapping);
    }
    return IntBuffer.wrap(Arrays.copyOf(mind.numbers, mind.size));
  }

  private void belief(double[] belief) {
    int count = size;
    whole(0);
    double least = least(belief, MOST_STATES, LEAST_SHOWN);
    for (int state = 0; state < belief.length && numbers[count] < MOST_STATES; state++) {
      if (belief[state] > least
          || (belief[state] == least
              && countAbove(belief, state, least) + numbers[count] < MOST_STATES)) {
        whole(state);
        real(belief[state]);
        numbers[count]++;
      }
    }
  }

  private void options(SimulatedAgent agent, NameMapping mapping) {
    List<Deliberation.Option> options = agent.options();
    double[] inductive =
        agent
            .explainable()
            .map(modelled -> modelled.inductiveCosts().byAction())
            .orElse(new double[0]);
    double[] probabilities =
        options.isEmpty() ? agent.actionProbabilities() : new double[options.size()];
    for (int a = 0; a < options.size(); a++) {
      probabilities[a] = options.get(a).probability();
    }
    double least = least(probabilities, MOST_ACTIONS, 0);
    for (int a = 0; a < probabilities.length; a++) {
      if (probabilities[a] >= least) {
        whole(mapping.worldAction(options.isEmpty() ? a : options.get(a).actions().get(0)));
        real(probabilities[a]);
        double score = options.isEmpty() ? Double.NaN : Tracer.score(options.get(a));
        double cost = inductive.length == 0 ? 0 : inductive[a];
        Terms terms = Double.isNaN(score) ? null : options.get(a).terms().withUtility(cost);
        real(score);
        real(terms == null ? Double.NaN : terms.risk());
        real(terms == null ? Double.NaN : terms.ambiguity());
        real(terms == null ? Double.NaN : terms.novelty());
        real(terms == null ? Double.NaN : cost);
      }
    }
  }

  /** The smallest of the so many largest, but no less than the floor. */
  private static double least(double[] values, int most, double floor) {
    return values.length <= most
        ? floor
        : Math.max(floor, Arrays.stream(values).sorted().toArray()[values.length - most]);
  }

  private static int countAbove(double[] values, int from, double level) {
    return (int) Arrays.stream(values, from, values.length).filter(value -> value > level).count();
  }

  private void real(double value) {
    whole(Math.abs(value) < 1e6 ? (int) Math.round(1000 * value) : MISSING);
  }

  private void whole(int value) {
    numbers = size < numbers.length ? numbers : Arrays.copyOf(numbers, 2 * size);
    numbers[size++] = value;
  }
}

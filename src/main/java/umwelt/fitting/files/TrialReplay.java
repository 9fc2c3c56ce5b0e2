package umwelt.fitting.files;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import umwelt.agent.SimulatedAgent;
import umwelt.episode.AgentStepper;
import umwelt.episode.Observation;
import umwelt.episode.Tracer;
import umwelt.fitting.data.Participant.LeftOut;
import umwelt.fitting.data.RecordedEpisode;
import umwelt.fitting.estimation.Likelihood;
import umwelt.fitting.estimation.Posterior;
import umwelt.fitting.files.TrialValues.BeliefChange;
import umwelt.fitting.files.TrialValues.ScoredChoice;
import umwelt.fitting.summary.FittedGroup;
import umwelt.planning.Deliberation;
import umwelt.scenario.condition.NameMapping;

/** Replays a fit, and gives the values of each row of the data, missed trials among them. */
public final class TrialReplay implements Likelihood.Spectator {
  private final Consumer<TrialValues> rows;
  private final boolean bySteps;
  private final Deque<LeftOut> leftOut;
  private double gainedBefore;
  private double[][] expected = {};

  /** In data without steps: the choice, until its outcome has come. */
  private @Nullable TrialValues opening;

  private TrialReplay(List<LeftOut> leftOut, boolean bySteps, Consumer<TrialValues> rows) {
    this.leftOut = new ArrayDeque<>(leftOut);
    this.bySteps = bySteps;
    this.rows = rows;
  }

  /** There are no rows if the fit failed. */
  public static void forEach(
      FittedGroup group, int participant, int model, Consumer<TrialValues> rows) {
    Posterior fit = group.of(participant, model);
    if (fit.succeeded()) {
      TrialReplay replay =
          new TrialReplay(
              group.participants().get(participant).leftOut(), group.data().bySteps(), rows);
      group.likelihood(participant, model).replay(fit.mode(), replay);
      replay.giveLeftOutBefore(Integer.MAX_VALUE, 0);
    }
  }

  @Override
  public void expecting(AgentStepper agent, Observation next) throws IOException {
    expected = agent.before(next).expectedOutcomes();
  }

  @Override
  public void observed(
      RecordedEpisode episode, int index, SimulatedAgent agent, NameMapping mapping) {
    int action = episode.actions()[index];
    ScoredChoice choice = action < 0 ? ScoredChoice.NONE : choice(agent, mapping, action);
    double gained = agent.informationGain() - (index == 0 ? 0 : gainedBefore);
    gainedBefore = agent.informationGain();
    double[] measures =
        agent
            .execution()
            .map(script -> bySteps ? script.stepMeasures() : script.measures())
            .orElse(new double[0]);
    BeliefChange change =
        new BeliefChange(agent.latestSurprise(), gained, agent.beliefs(), expected, measures);
    int step = episode.steps()[index];
    int[] outcomes = episode.outcomes()[index];
    int acted = action < 0 ? step : episode.steps()[index + 1] - 1;
    giveLeftOutBefore(episode.number(), step);
    if (acted > step) {
      // Missed steps lie between the observation and the next choice, and each keeps its own row.
      give(
          new TrialValues(
              episode.label(), episode.number(), step, -1, outcomes, ScoredChoice.NONE, change));
      giveLeftOutBefore(episode.number(), acted);
      outcomes = leftOut.isEmpty() ? nothing(outcomes.length) : leftOut.remove().outcomes();
      change = BeliefChange.NONE;
    }
    give(
        new TrialValues(
            episode.label(), episode.number(), acted, action, outcomes, choice, change));
  }

  @Override
  public void stepped(RecordedEpisode episode, int index, double probability) {}

  private static ScoredChoice choice(SimulatedAgent agent, NameMapping mapping, int action) {
    double[] probabilities = mapping.byWorldAction(agent.actionProbabilities());
    List<Deliberation.Option> options = agent.options();
    if (options.isEmpty()) {
      return new ScoredChoice(
          probabilities[action], probabilities, new double[0], null, Double.NaN);
    }
    double[] scores = options.stream().mapToDouble(Tracer::score).toArray();
    return new ScoredChoice(
        probabilities[action],
        probabilities,
        mapping.byWorldAction(scores),
        options.get(mapping.ownAction(action)).terms(),
        agent.adaptedPrecision());
  }

  private void giveLeftOutBefore(int number, int step) {
    while (!leftOut.isEmpty()
        && (leftOut.element().number() < number
            || (leftOut.element().number() == number && leftOut.element().step() < step))) {
      LeftOut row = leftOut.remove();
      give(
          new TrialValues(
              row.label(),
              row.number(),
              row.step(),
              row.action(),
              row.outcomes(),
              ScoredChoice.NONE,
              BeliefChange.NONE));
    }
  }

  /**
   * In data without steps, an episode is one row, with its choice and what the outcome then did.
   */
  private void give(TrialValues step) {
    TrialValues first = opening;
    if (bySteps) {
      rows.accept(step);
    } else if (first == null) {
      opening = step;
    } else {
      opening = null;
      rows.accept(
          new TrialValues(
              step.episode(),
              step.number(),
              step.step(),
              first.action(),
              step.outcomes(),
              first.choice(),
              step.change()));
    }
  }

  private static int[] nothing(int modalities) {
    int[] outcomes = new int[modalities];
    Arrays.fill(outcomes, -1);
    return outcomes;
  }
}

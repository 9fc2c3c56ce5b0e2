package umwelt.fitting.files;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.agent.ActiveInference;
import umwelt.agent.SimulatedAgent;
import umwelt.fitting.data.RecordedEpisode;
import umwelt.fitting.estimation.Likelihood;
import umwelt.fitting.estimation.Posterior;
import umwelt.fitting.summary.FittedGroup;
import umwelt.planning.Deliberation;
import umwelt.planning.Terms;
import umwelt.scenario.condition.NameMapping;

/**
 * What a fitted agent computed at one step. A number that the step does not have is NaN.
 *
 * @param probability that of the recorded choice
 * @param probabilities by the world's action; empty at a step without a choice, and likewise their
 *     G in {@code scores}
 * @param beliefs by factor and state; empty for a baseline
 */
public record TrialValues(
    RecordedEpisode episode,
    int index,
    double probability,
    double[] probabilities,
    double[] scores,
    @Nullable Terms chosen,
    double surprise,
    double informationGain,
    double[][] beliefs) {
  /** One for each row of a participant's data, and none if the fit failed. */
  public static List<TrialValues> of(FittedGroup group, int participant, int model) {
    Posterior fit = group.of(participant, model);
    List<TrialValues> steps =
        fit.succeeded() ? bySteps(group.likelihood(participant, model), fit.mode()) : List.of();
    return group.data().bySteps() ? steps : joined(steps);
  }

  private static List<TrialValues> bySteps(Likelihood likelihood, double[] mode) {
    List<TrialValues> values = new ArrayList<>();
    Iterator<Integer> actions =
        likelihood.participant().episodes().stream()
            .flatMap(episode -> IntStream.of(episode.actions()).boxed())
            .iterator();
    likelihood.replay(
        mode,
        new Likelihood.Spectator() {
          private double[] probabilities = {};
          private double[] scores = {};
          private @Nullable Terms chosen;
          private double surprise = Double.NaN;
          private double gained = Double.NaN;
          private double gainedBefore;
          private double[][] beliefs = {};

          @Override
          public void observed(SimulatedAgent agent, NameMapping mapping) {
            int action = actions.next();
            probabilities =
                action < 0 ? new double[0] : mapping.byWorldAction(agent.actionProbabilities());
            if (agent instanceof ActiveInference modelled) {
              List<Terms> terms =
                  action < 0
                      ? List.of()
                      : modelled.deliberate(0).actions().stream()
                          .map(Deliberation.Option::terms)
                          .toList();
              scores =
                  mapping.byWorldAction(
                      terms.stream()
                          .mapToDouble(
                              each ->
                                  each.habit() == Double.NEGATIVE_INFINITY
                                      ? Double.NaN
                                      : each.expectedFreeEnergy())
                          .toArray());
              chosen = action < 0 ? null : terms.get(mapping.ownAction(action));
              surprise = modelled.latestSurprise();
              gained = modelled.informationGain();
              beliefs = modelled.beliefs();
            }
          }

          @Override
          public void stepped(RecordedEpisode episode, int index, double probability) {
            values.add(
                new TrialValues(
                    episode,
                    index,
                    episode.actions()[index] < 0 ? Double.NaN : probability,
                    probabilities,
                    scores,
                    chosen,
                    surprise,
                    gained - (index == 0 ? 0 : gainedBefore),
                    beliefs));
            gainedBefore = gained;
          }
        });
    return values;
  }

  /**
   * For data without steps: each episode as one trial, with its choice and what the outcome then
   * did.
   */
  private static List<TrialValues> joined(List<TrialValues> steps) {
    return IntStream.range(0, steps.size() / 2)
        .mapToObj(
            trial -> {
              TrialValues choice = steps.get(2 * trial);
              TrialValues outcome = steps.get(2 * trial + 1);
              return new TrialValues(
                  choice.episode,
                  1,
                  choice.probability,
                  choice.probabilities,
                  choice.scores,
                  choice.chosen,
                  outcome.surprise,
                  outcome.informationGain,
                  outcome.beliefs);
            })
        .toList();
  }

  /** The recorded action, or −1. */
  public int action() {
    return probabilities.length == 0
        ? -1
        : episode.actions()[episode.actions().length == 2 ? 0 : index];
  }
}

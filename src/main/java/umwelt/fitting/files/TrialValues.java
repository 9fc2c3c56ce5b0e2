package umwelt.fitting.files;

import org.jspecify.annotations.Nullable;
import umwelt.planning.Terms;

/**
 * One row of the data, with what a fitted agent computed there. A number that it lacks is NaN.
 *
 * @param episode the label of the episode, whose place in the schedule is {@code number}
 * @param action the recorded one, or −1; likewise each of the {@code outcomes}
 */
public record TrialValues(
    String episode,
    int number,
    int step,
    int action,
    int[] outcomes,
    ScoredChoice choice,
    BeliefChange change) {
  /**
   * What the agent made of a choice.
   *
   * @param probability that of the recorded action
   * @param probabilities by the world's action, and likewise their G in {@code scores}
   * @param precision that of the decision, if it adapts
   */
  public record ScoredChoice(
      double probability,
      double[] probabilities,
      double[] scores,
      @Nullable Terms chosen,
      double precision) {
    static final ScoredChoice NONE =
        new ScoredChoice(Double.NaN, new double[0], new double[0], null, Double.NaN);
  }

  /**
   * What the agent made of an observation.
   *
   * @param beliefs by factor and state; empty for a baseline
   * @param expected what it had predicted, by its own modality and outcome
   * @param measures those of its script
   */
  public record BeliefChange(
      double surprise,
      double informationGain,
      double[][] beliefs,
      double[][] expected,
      double[] measures) {
    static final BeliefChange NONE =
        new BeliefChange(Double.NaN, Double.NaN, new double[0][], new double[0][], new double[0]);
  }
}

package umwelt.telemetry;

import java.util.List;

/** One traced agent's episode. {@code agent} counts through all the populations. */
public record Trace(int episode, int agent, List<Step> steps) {
  /**
   * One observation and what followed. At the last step the action is −1 and its arrays are empty.
   *
   * @param state the true state of each of the world's factors, or −1
   * @param stocked the places that hold food, given for one agent in each world
   * @param scores each action's expected free energy
   * @param belief as JSON
   */
  public record Step(
      int[] outcomes,
      int[] state,
      int[] stocked,
      double reward,
      double surprise,
      int action,
      double[] probabilities,
      double[] scores,
      String belief) {}
}

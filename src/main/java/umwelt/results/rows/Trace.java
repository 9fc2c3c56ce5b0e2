package umwelt.results.rows;

import java.util.List;

/**
 * One traced agent's episode.
 *
 * @param agent counts through all the populations
 * @param end the name of the way in which the episode ended
 */
public record Trace(int episode, int agent, List<Step> steps, String end) {
  /**
   * One observation and what followed. At the last step the action is −1 and its arrays are empty.
   *
   * @param state the true state of each of the world's factors, or −1
   * @param stocked the places that hold food, given for one agent in each world
   * @param mask the actions that the world allowed next; empty for all
   * @param scores each action's expected free energy
   * @param belief as JSON
   */
  public record Step(
      int[] outcomes,
      int[] state,
      int[] stocked,
      boolean[] mask,
      double reward,
      double surprise,
      int action,
      double[] probabilities,
      double[] scores,
      String belief) {}
}

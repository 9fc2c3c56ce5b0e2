package umwelt.results.rows;

import java.util.List;

/**
 * One traced or recorded agent's episode.
 *
 * @param agent counts through all the populations
 * @param seat from 0
 * @param end the name of the way in which the episode ended
 * @param measures by step, the values of the world's step measures and the scripts'; empty if there
 *     are none
 */
public record Trace(
    int episode, int agent, int seat, List<Step> steps, String end, double[][] measures) {
  /**
   * One observation and what followed. Where no action follows, that is −1 and its arrays are
   * empty.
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
      List<Message> heard,
      double reward,
      double surprise,
      int action,
      double[] probabilities,
      double[] scores,
      String belief) {}
}

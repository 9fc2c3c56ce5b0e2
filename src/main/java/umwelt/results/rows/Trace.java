package umwelt.results.rows;

import java.util.Comparator;
import java.util.List;

/**
 * One traced or recorded agent's episode.
 *
 * @param number the agent's, as episodes.csv has it
 * @param founder the same, or for a child that of its first ancestor
 * @param seat from 0
 * @param firstStep the world's step at which the agent first observed
 * @param end the name of the way in which the episode ended
 * @param measures by step, the values of the world's step measures and the scripts'; empty if there
 *     are none
 * @param start the agent as the episode began, if it is to be explained
 */
public record Trace(
    int episode,
    int population,
    long number,
    int founder,
    int world,
    int seat,
    int firstStep,
    List<Step> steps,
    String end,
    double[][] measures,
    byte[] start) {
  /** The order of steps.csv. */
  public static final Comparator<Trace> ORDER =
      Comparator.comparingInt(Trace::episode)
          .thenComparingInt(Trace::population)
          .thenComparingLong(Trace::number);

  /**
   * One observation and what followed. Where no action follows, that is −1 and its arrays are
   * empty.
   *
   * @param state the true state of each of the world's factors, or −1
   * @param stocked the places that hold food, given for one agent in each world
   * @param position x and y, in a world with a space
   * @param mask the actions that the world allowed next; empty for all
   * @param scores each action's expected free energy
   * @param precision that of the decision, if it adapts
   * @param belief as JSON
   */
  public record Step(
      int[] outcomes,
      int[] state,
      int[] stocked,
      double[] position,
      boolean[] mask,
      List<Message> heard,
      double reward,
      double surprise,
      int action,
      double[] probabilities,
      double[] scores,
      double precision,
      String belief) {}
}

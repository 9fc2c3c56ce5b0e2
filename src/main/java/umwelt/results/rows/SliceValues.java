package umwelt.results.rows;

import java.util.Arrays;

/**
 * All that a slice's rows of episodes.csv and its statistics are made from, so that any machine can
 * make them.
 *
 * @param toAgent the end of the agents that have rows here
 * @param values for each episode, the measures from {@code fromAgent} on. A slice that begins with
 *     the first agent has those of all agents, for the statistics
 * @param worlds for each episode, the world of each agent from {@code fromAgent} to {@code toAgent}
 */
public record SliceValues(
    Job job, int firstEpisode, int fromAgent, int toAgent, double[][] values, int[][] worlds) {

  public static SliceValues of(Slice slice, RunPlan plan) {
    Batch batch = slice.batch();
    int from = slice.fromAgent();
    int to = plan.conditionOf(batch.job()).endOfWritten(from, slice.toAgent());
    int width = plan.measures().size();
    double[][] values = Arrays.copyOfRange(batch.values(), slice.fromEpisode(), slice.toEpisode());
    int[][] worlds = Arrays.copyOfRange(batch.worlds(), slice.fromEpisode(), slice.toEpisode());
    for (int e = 0; e < values.length; e++) {
      values[e] = from == 0 ? values[e] : Arrays.copyOfRange(values[e], from * width, to * width);
      worlds[e] = Arrays.copyOfRange(worlds[e], from, to);
    }
    return new SliceValues(
        batch.job(), batch.firstEpisode() + slice.fromEpisode(), from, to, values, worlds);
  }

  /** How many numbers it holds. */
  public long size() {
    return values.length == 0 ? 0 : (long) values.length * values[0].length;
  }
}

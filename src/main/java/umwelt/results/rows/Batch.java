package umwelt.results.rows;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some consecutive episodes of one job, for all its agents. Once made, it is never changed.
 *
 * @param values for each episode, each agent's measures in a row; NaN is empty
 * @param worlds for each episode, each agent's world
 * @param traces by episode and then agent
 * @param visits for each population, how often it stood on each place
 * @param sorted the rows of agents that are born and die, who then have none in {@code values}, and
 *     the changes of links
 * @param snapshot the job after the last of these episodes, if it was saved
 * @param checkpoint whether to make everything up to here safe
 */
public record Batch(
    Job job,
    int firstEpisode,
    double[][] values,
    int[][] worlds,
    List<Trace> traces,
    long[] visits,
    long unconverged,
    WorldRows worldRows,
    SortedRows sorted,
    @Nullable WorldSnapshot snapshot,
    boolean checkpoint) {
  public int episodes() {
    return values.length;
  }

  public int lastEpisode() {
    return firstEpisode + values.length - 1;
  }

  public Batch withCheckpoint() {
    return new Batch(
        job,
        firstEpisode,
        values,
        worlds,
        traces,
        visits,
        unconverged,
        worldRows,
        sorted,
        snapshot,
        true);
  }

  /** Roughly what it takes in memory. */
  public long bytes() {
    long bytes = 1000 + 8L * visits.length;
    for (int e = 0; e < values.length; e++) {
      bytes += 32 + 8L * values[e].length + 4L * worlds[e].length;
    }
    for (Trace trace : traces) {
      bytes += 400L * trace.steps().size();
    }
    return bytes + worldRows.bytes() + sorted.bytes() + (snapshot == null ? 0 : snapshot.bytes());
  }
}

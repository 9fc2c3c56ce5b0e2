package umwelt.results.rows;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Part of a batch whose agents are born and die: some rows of one episode, with their traces.
 *
 * @param rows one {@link LifeRow} after another
 * @param statistics empty unless it ends the episode
 * @param byWorld null unless it ends the episode
 */
public record LifeSlice(
    Batch batch,
    int episode,
    double[] rows,
    List<Trace> traces,
    byte[] statistics,
    @Nullable WorldSums byWorld,
    boolean opensBatch,
    boolean closesBatch) {
  /** By population, world and measure: the sum of an episode's values, and how many there are. */
  public record WorldSums(double[] sums, double[] counts) {}
}

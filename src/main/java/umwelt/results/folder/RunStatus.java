package umwelt.results.folder;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The content of run.json.
 *
 * @param status running, finished, interrupted or failed
 * @param error why it failed, or empty
 * @param rows how many episodes all the agents have run: the rows of episodes.csv, if it holds
 *     every agent
 * @param files the length and checksum of each result as it was written. The first release left
 *     them out
 */
public record RunStatus(
    int format,
    String version,
    long seed,
    String status,
    String error,
    long rows,
    long plannedRows,
    int threads,
    Timings timings,
    List<String> notes,
    @Nullable Map<String, LogFiles.Mark> files) {
  /**
   * Of the latest start or resumption.
   *
   * @param simulating from the first episode's start to the last row's being written
   * @param checkpointing how much of that the writer spent on checkpoints
   * @param rows how many rows that time gave
   */
  public record Timings(
      String started, double seconds, double simulating, double checkpointing, long rows) {}
}

package umwelt.engine.protocol;

import org.jspecify.annotations.Nullable;
import umwelt.results.rows.Job;
import umwelt.results.rows.WorldSnapshot;

/**
 * Asks for some episodes of a block of worlds. Any episodes between where the block stands and the
 * first of these are replayed without a record. That one rule serves resumption, recovery from a
 * failure, moving a block to another machine, and explaining a past episode.
 *
 * @param start where to start new actors from; null to go on with those that are there
 * @param save whether to return a snapshot afterwards
 * @param explained an agent to trace in full, by its number in the job or as a child; or −1
 */
public record Order(
    long ticket,
    Block block,
    int firstEpisode,
    int episodes,
    @Nullable WorldSnapshot start,
    boolean save,
    long explained) {
  /** Some consecutive worlds of a job, with their agents. */
  public record Block(Job job, int fromWorld, int toWorld) {}
}

package umwelt.engine.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.episode.Observation;
import umwelt.results.rows.Job;

/**
 * One step for the agents of a spread block that live on one host. Agents count through the group.
 *
 * @param group the ticket of the order that started the block
 * @param start null once the group's actors are there
 * @param observers who gets each of the observations
 * @param learners who gets the learning message, after those
 * @param save whether to return all the agents' states
 */
public record GroupOrder(
    long group,
    @Nullable GroupStart start,
    int[] observers,
    List<Observation> observations,
    int[] learners,
    boolean save) {

  /** The agents by their numbers in the job, and their saved states; none for new agents. */
  public record GroupStart(Job job, int[] agents, byte[][] states) {}
}

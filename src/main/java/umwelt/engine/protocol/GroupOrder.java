package umwelt.engine.protocol;

import java.util.List;
import umwelt.episode.Observation;
import umwelt.results.rows.Job;

/**
 * One step for the agents of a spread block that live on one host, who go by their keys. Its parts
 * are carried out in the order in which they stand.
 *
 * @param group the ticket of the order that started the block
 * @param observers who gets each of the observations
 * @param learners who gets the learning message
 * @param savers whose states to return
 */
public record GroupOrder(
    long group,
    Job job,
    long[] stopped,
    List<NewAgent> started,
    long[] observers,
    List<Observation> observations,
    long[] learners,
    long[] savers) {}

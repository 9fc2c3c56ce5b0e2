package umwelt.fitting.data;

import java.util.List;
import java.util.stream.IntStream;
import umwelt.agent.EpisodeEnd;
import umwelt.episode.Observation;

/**
 * What a participant saw and did in one episode, in the world's numbering.
 *
 * @param label its number as the data give it
 * @param number its place in the scenario's schedule, from 1
 * @param steps for each observation, its step in the data, from 1
 * @param outcomes by step and modality; −1 where nothing was recorded
 * @param actions the one after each observation, or −1
 */
public record RecordedEpisode(
    String label,
    int number,
    int[] steps,
    int[][] outcomes,
    double[] payoffs,
    int[] actions,
    EpisodeEnd end) {
  private static final boolean[] ALL_ALLOWED = {};

  public int choices() {
    return (int) IntStream.of(actions).filter(action -> action >= 0).count();
  }

  public Observation observation(int index) {
    return new Observation(
        number,
        outcomes[index],
        payoffs[index],
        ALL_ALLOWED,
        actions[index] < 0 ? Observation.Prompt.WAIT : Observation.Prompt.ACT,
        List.of(),
        index + 1 == actions.length ? end : null,
        null);
  }
}

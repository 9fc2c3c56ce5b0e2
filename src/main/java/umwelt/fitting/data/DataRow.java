package umwelt.fitting.data;

import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * One step of the data, in the world's numbering.
 *
 * @param episode one number, or several such as a block and a trial
 * @param action −1 where there is none; likewise an outcome
 * @param payoff NaN where there is none
 */
record DataRow(
    String file,
    int line,
    String participant,
    long[] episode,
    long step,
    int action,
    int[] outcomes,
    double payoff) {
  String place() {
    return file + ":" + line;
  }

  String episodeLabel() {
    return Arrays.stream(episode).mapToObj(Long::toString).collect(Collectors.joining("-"));
  }
}

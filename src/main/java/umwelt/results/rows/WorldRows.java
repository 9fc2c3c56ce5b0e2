package umwelt.results.rows;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * What some consecutive worlds measured in some consecutive episodes.
 *
 * @param values for each episode, by world: its shared measures, and then each population's size.
 *     It is empty where worlds have no rows
 * @param limitReached the most agents that a world may hold, if that has prevented a birth; else 0
 */
public record WorldRows(double[][] values, List<SharedSteps> steps, int limitReached) {
  /** Roughly what it takes in memory. */
  long bytes() {
    return Stream.concat(Arrays.stream(values), steps.stream().map(SharedSteps::moments))
        .mapToLong(array -> 16 + 8L * array.length)
        .sum();
  }
}

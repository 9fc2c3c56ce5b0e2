package umwelt.fitting.data;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.stream.IntStream;
import umwelt.fitting.data.EpisodeOrder.Position;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.condition.Schedule;

/**
 * Gives each episode its number in the scenario's schedule. Trials whose rows were deleted count
 * too, so that they do not move a change.
 */
final class EpisodeNumbers {
  /** Numbers count trials if at least one in so many follows its predecessor directly. */
  private static final int SPARSEST = 4;

  private final List<Position> positions;
  private final Scenario scenario;
  private final int[] numbers;

  /** Where each column begins to count: at 1, unless it has a lower number. */
  private final long[] firsts;

  /** Whether the last column counts the trials anew in each block. */
  private boolean countsAnew;

  /**
   * {@code all} are the positions of every participant. With {@code restarts}, each session has the
   * schedule anew.
   */
  EpisodeNumbers(
      SortedSet<Position> all, Scenario scenario, boolean restarts, ReadingNotes reading) {
    positions = List.copyOf(all);
    this.scenario = scenario;
    firsts = new long[all.first().numbers.length];
    Arrays.setAll(
        firsts,
        column -> all.stream().mapToLong(each -> each.numbers[column]).reduce(1, Math::min));
    boolean own =
        positions.stream()
            .map(position -> position.numbers)
            .allMatch(n -> n.length == 1 && n[0] >= 1 && n[0] <= EpisodeOrder.LARGEST_COUNT);
    if (own) {
      numbers = positions.stream().mapToInt(position -> (int) position.numbers[0]).toArray();
      return;
    }
    int[] counted = IntStream.rangeClosed(1, positions.size()).toArray();
    Optional<int[]> filled = withGaps();
    int[] likely = filled.orElse(counted);
    int[] even =
        filled.isEmpty() || countsStraightThrough() ? likely : withEqualBlocks().orElse(likely);
    numbers = last(even) == scenario.episodes() ? even : likely;
    countsAnew = filled.isPresent() && !countsStraightThrough();
    if (!changesAgents() || restarts) {
      return;
    }
    IntStream.range(1, numbers.length)
        .filter(i -> phase(numbers[i]) != phase(numbers[i - 1]))
        .limit(1)
        .forEach(
            i ->
                reading.tell(
                    "The first change takes effect in the data's episode "
                        + positions.get(i).label
                        + ", which is episode "
                        + numbers[i]
                        + " of the scenario."));
    if (filled.isEmpty()) {
      reading.warn(
          "the episodes' numbers have too many gaps to count trials, so world.changes goes by the rows, and a deleted row moves a change. Number the trials 1, 2, 3 in one column, and name it in data.columns.episode");
    } else if (last(numbers) != scenario.episodes()
        && IntStream.range(0, numbers.length).anyMatch(i -> phase(even[i]) != phase(numbers[i]))) {
      reading.warn(
          "a block or a session is shorter than the others, or absent. If rows were deleted there, the gap moves a change of world.changes: write episodes = "
              + last(even)
              + " to count them. If none were, write episodes = "
              + last(numbers));
    }
  }

  int of(Position position) {
    return numbers[Collections.binarySearch(positions, position)];
  }

  /** The number of the first trial of a position's block, even if its row was deleted. */
  int firstOfBlock(Position position) {
    int last = firsts.length - 1;
    return of(position) - (countsAnew ? (int) (position.numbers[last] - firsts[last]) : 0);
  }

  /**
   * The last column counts trials, either anew in each block or straight through. There is no
   * result if it seems to count something else.
   */
  private Optional<int[]> withGaps() {
    int last = firsts.length - 1;
    long[] trials = positions.stream().mapToLong(position -> position.numbers[last]).toArray();
    boolean straight = countsStraightThrough();
    long adjacent =
        IntStream.range(1, trials.length).filter(i -> trials[i] == trials[i - 1] + 1).count();
    long inBlocks = IntStream.range(1, trials.length).filter(this::continuesBlock).count();
    long[] result = new long[trials.length];
    long offset = 1 - firsts[last];
    for (int i = 0; i < trials.length; i++) {
      offset = i == 0 || straight || continuesBlock(i) ? offset : result[i - 1] + 1 - firsts[last];
      result[i] = offset + trials[i];
      if (result[i] > Math.max(EpisodeOrder.LARGEST_COUNT, 2L * trials.length)) {
        return Optional.empty();
      }
    }
    return adjacent * SPARSEST < inBlocks
        ? Optional.empty()
        : Optional.of(Arrays.stream(result).mapToInt(number -> (int) number).toArray());
  }

  /** As if every block were as long as the longest, and none were absent. */
  private Optional<int[]> withEqualBlocks() {
    double[] result = new double[positions.size()];
    for (int column = 0; column < firsts.length; column++) {
      int index = column;
      double first = (double) firsts[column];
      double span =
          (double) positions.stream().mapToLong(each -> each.numbers[index]).max().orElseThrow()
              - first
              + 1;
      Arrays.setAll(
          result, i -> result[i] * span + (double) positions.get(i).numbers[index] - first);
    }
    return result[result.length - 1] > 2.0 * result.length + scenario.episodes()
        ? Optional.empty()
        : Optional.of(Arrays.stream(result).mapToInt(number -> (int) number + 1).toArray());
  }

  private boolean countsStraightThrough() {
    int last = firsts.length - 1;
    return IntStream.range(1, positions.size())
        .allMatch(i -> positions.get(i).numbers[last] > positions.get(i - 1).numbers[last]);
  }

  private boolean continuesBlock(int i) {
    long[] now = positions.get(i).numbers;
    return Arrays.mismatch(positions.get(i - 1).numbers, now) == now.length - 1;
  }

  /** The world is not run, so a change matters only if it reaches the agents' parameters. */
  private boolean changesAgents() {
    return scenario.schedule().phases().stream()
        .map(Schedule.Phase::parameters)
        .anyMatch(changed -> !changed.children().isEmpty());
  }

  private int phase(int episode) {
    return scenario.schedule().phaseOf(episode);
  }

  private static int last(int[] numbers) {
    return numbers[numbers.length - 1];
  }
}

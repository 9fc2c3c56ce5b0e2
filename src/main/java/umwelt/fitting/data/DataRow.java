package umwelt.fitting.data;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One row of the data, in the world's numbering. It holds one step, or all those of an episode. */
final class DataRow {
  /** The values of a step, in this order. The modalities begin at {@code OUTCOMES}. */
  static final int ACTION = 0;

  static final int PAYOFF = 1;
  static final int OUTCOMES = 2;

  /**
   * What the rows of one participant in one file share. A step has {@code width} values. In {@code
   * passive} data nobody chooses.
   */
  record Origin(String file, String participant, int width, boolean passive) {}

  final Origin origin;
  final int line;

  /** The cells that number its episode; none where the order of the rows does that. */
  List<String> episode;

  /** The number of its first step, as the file counts. */
  final long step;

  /** By step, and then as above. NaN where there is none. */
  final double[] values;

  /** Its cells of the {@link DesignColumns}; empty where one is missing. */
  List<String> further = List.of();

  /** The actions that were on offer; empty if all were. */
  boolean[] allowed;

  /** Whether it stands for a screen at which nobody chooses, such as the feedback. */
  boolean otherScreen;

  /** Its episode's place among the participant's, once {@link EpisodeOrder} has given it one. */
  EpisodeOrder.Position position = EpisodeOrder.Position.NONE;

  DataRow(
      Origin origin,
      int line,
      List<String> episode,
      long step,
      double[] values,
      boolean[] allowed) {
    this.origin = origin;
    this.line = line;
    this.episode = episode;
    this.step = step;
    this.values = values;
    this.allowed = allowed;
  }

  int steps() {
    return values.length / origin.width;
  }

  boolean has(int index) {
    return !Double.isNaN(values[index]);
  }

  boolean isAction(int index) {
    return index % origin.width == ACTION;
  }

  /** The indices of the values that it has. */
  IntStream filled() {
    return IntStream.range(0, values.length).filter(this::has);
  }

  /** In passive data, any outcome counts as one. */
  boolean hasChoice() {
    return filled().anyMatch(this::makesTrial);
  }

  boolean makesTrial(int index) {
    return origin.passive || isAction(index);
  }

  /** The values of one of its steps, counted from 0. */
  double[] at(int offset) {
    return Arrays.copyOfRange(values, offset * origin.width, (offset + 1) * origin.width);
  }

  String place() {
    return origin.file + ":" + line;
  }

  /** Without the folder, so that a warning reads the same wherever the data lie. */
  String briefPlace() {
    return DataFiles.nameOf(origin.file) + ":" + line;
  }
}

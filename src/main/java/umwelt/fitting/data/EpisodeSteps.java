package umwelt.fitting.data;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;

/**
 * The rows of one episode, as steps from 1. Each step is an observation and the action after it.
 */
final class EpisodeSteps {
  private final NavigableMap<Integer, DataRow> rows = new TreeMap<>();
  private final NavigableMap<Integer, double[]> values = new TreeMap<>();
  private final int width;

  /**
   * @param firstStep the number that the file gives to an episode's first step
   * @param after the values that follow the choice in their row, and so belong to the next step
   */
  EpisodeSteps(List<DataRow> own, long firstStep, int steps, BitSet after) {
    width = own.get(0).origin.width();
    for (DataRow row : own) {
      for (int offset = 0; offset < row.steps(); offset++) {
        double[] held = row.at(offset);
        long step = row.step + offset - firstStep + 1;
        requireInside(row, step, steps, held, after);
        rows.put((int) step, row);
        double[] now = at((int) step);
        for (int index = 0; index < width; index++) {
          if (!Double.isNaN(held[index])) {
            (after.get(index) ? at((int) step + 1) : now)[index] = held[index];
          }
        }
      }
    }
  }

  /** The steps of which anything is recorded. */
  NavigableSet<Integer> recorded() {
    return values.navigableKeySet();
  }

  int last() {
    return values.lastKey();
  }

  /** The row of this step, or else the nearest one. */
  DataRow row(int step) {
    Map.Entry<Integer, DataRow> before = rows.floorEntry(step);
    return (before == null ? rows.firstEntry() : before).getValue();
  }

  /** NaN where there is none. */
  double value(int step, int index) {
    double[] held = values.get(step);
    return held == null ? Double.NaN : held[index];
  }

  /** −1 where there is none. */
  int label(int step, int index) {
    return Double.isNaN(value(step, index)) ? -1 : (int) value(step, index);
  }

  int action(int step) {
    return label(step, DataRow.ACTION);
  }

  private double[] at(int step) {
    return values.computeIfAbsent(
        step,
        absent -> {
          double[] nothing = new double[width];
          Arrays.fill(nothing, Double.NaN);
          return nothing;
        });
  }

  private static void requireInside(
      DataRow row, long step, int steps, double[] held, BitSet after) {
    if (step < 1 || step > steps) {
      throw new BadInputException(
          row.place()
              + ": step "
              + row.step
              + " is outside an episode, since the scenario has steps = "
              + steps);
    } else if (step == steps
        && (!Double.isNaN(held[DataRow.ACTION])
            || after.stream().anyMatch(index -> !Double.isNaN(held[index])))) {
      throw new BadInputException(
          row.place()
              + ": no action follows an episode's last step. Each choice is followed by an observation, so an episode with "
              + Numbers.count(step, "choice")
              + " needs steps = "
              + (step + 1));
    }
  }
}

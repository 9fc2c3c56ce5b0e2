package umwelt.fitting.data;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import umwelt.model.BadInputException;

/** Makes one row of the several that a trial may have, such as its choice and its feedback. */
final class TrialJoiner {
  private final ReadingNotes reading;

  /** By file: the values that some row holds together with a choice. */
  private final Map<String, BitSet> withChoice = new HashMap<>();

  TrialJoiner(ReadingNotes reading) {
    this.reading = reading;
  }

  /** Sorts a participant's rows, and joins those that have the same numbers. */
  void joinEqual(List<DataRow> rows, boolean bySteps) {
    Comparator<DataRow> order =
        Comparator.<DataRow, EpisodeOrder.Position>comparing(row -> row.position)
            .thenComparingLong(row -> row.step);
    rows.sort(order);
    List<DataRow> joined = new ArrayList<>();
    for (DataRow row : rows) {
      DataRow twin = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (twin == null || order.compare(twin, row) != 0) {
        joined.add(row);
      } else if (row.filled().anyMatch(index -> row.makesTrial(index) && twin.has(index))) {
        throw new BadInputException(
            row.place()
                + ": "
                + row.origin.participant()
                + " has episode "
                + row.position.label
                + (bySteps ? ", step " + row.step + "," : "")
                + " here and at "
                + twin.place()
                + ". If these are two participants, name their column with data.columns.participant. If trials are numbered anew in each block, write data.columns.episode = [BLOCK, TRIAL]. If one row is no trial, pick the trials with data.rows { COLUMN = VALUE }");
      } else if (row.hasChoice() && !twin.hasChoice()) {
        joined.set(joined.size() - 1, join(row, twin));
      } else {
        join(twin, row);
      }
    }
    replace(rows, joined);
    rows.stream()
        .filter(DataRow::hasChoice)
        .forEach(row -> row.filled().forEach(withChoice(row)::set));
  }

  /**
   * Joins each row that holds only what a neighbouring trial lacks to that trial. It must follow
   * {@link #joinEqual} of all participants, and tells whether any row was joined.
   */
  boolean joinNeighbours(List<DataRow> rows) {
    List<DataRow> joined = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      DataRow row = rows.get(i);
      // What is shown before the first choice belongs to the next row, and all else to the last.
      DataRow trial =
          row.filled().allMatch(index -> index < row.origin.width())
              ? (i + 1 < rows.size() ? rows.get(i + 1) : null)
              : (joined.isEmpty() ? null : joined.get(joined.size() - 1));
      if (trial != null && belongsTo(row, trial)) {
        join(trial, row);
      } else {
        joined.add(row);
      }
    }
    boolean any = joined.size() < rows.size();
    replace(rows, joined);
    return any;
  }

  private boolean belongsTo(DataRow row, DataRow trial) {
    if (row.hasChoice() || !row.origin.file().equals(trial.origin.file())) {
      return false;
    }
    return row.otherScreen
        ? row.filled().allMatch(index -> !trial.has(index) || agree(row, trial, index))
        : row.filled().count() > 0
            && !withChoice(row).isEmpty()
            && row.filled().allMatch(index -> !trial.has(index) && !withChoice(row).get(index));
  }

  /** Where both have a value, the trial's own stays. */
  private DataRow join(DataRow trial, DataRow other) {
    if (other.filled().anyMatch(index -> trial.has(index) && !agree(trial, other, index))) {
      reading.strayOutcomes.add(other);
    } else if (other.filled().allMatch(trial::has)) {
      reading.noTrials++;
    } else {
      reading.joined++;
    }
    other
        .filled()
        .filter(index -> !trial.has(index))
        .forEach(i -> trial.values[i] = other.values[i]);
    trial.allowed = trial.allowed.length > 0 ? trial.allowed : other.allowed;
    trial.further =
        IntStream.range(0, trial.further.size())
            .mapToObj(i -> (trial.further.get(i).isEmpty() ? other : trial).further.get(i))
            .toList();
    trial.otherScreen &= other.otherScreen;
    return trial;
  }

  private BitSet withChoice(DataRow row) {
    return withChoice.computeIfAbsent(row.origin.file(), file -> new BitSet());
  }

  private static boolean agree(DataRow one, DataRow other, int index) {
    return one.values[index] == other.values[index];
  }

  private static void replace(List<DataRow> rows, Collection<DataRow> joined) {
    rows.clear();
    rows.addAll(joined);
  }
}

package umwelt.formats.rules.groups;

import static umwelt.formats.rules.groups.Contributions.OUTSIDE;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.SeatIndex;
import umwelt.formats.rules.evaluation.SeatRows;

/**
 * Adds up what the agents on each cell give, in one pass over the agents, for all who ask about any
 * cell.
 */
final class TotalsHere {
  private static final String TOTALS = "totals by a cell's first agent";

  private TotalsHere() {}

  /** Null if each row's members must be listed. */
  static double @Nullable [] values(
      Aggregate aggregate, Expression expression, Frame frame, SeatRows rows) {
    if (aggregate.membership().span() != Membership.Span.EVERYONE
        || frame.cellChanges() != null
        || !Contributions.areFixed(expression)) {
      return null;
    }
    double[] totals =
        (double[])
            expression
                .memo(frame)
                .parts()
                .computeIfAbsent(
                    TOTALS, first -> totals(aggregate.statistic(), expression, frame, rows));
    if (totals.length == 0) {
      return null;
    }
    SeatIndex index = frame.index(0);
    int[] cells = frame.positions().cells(frame, rows);
    double[] values = rows.doubles(cells.length);
    for (int row = 0; row < values.length; row++) {
      values[row] = totals[cells[row] < 0 ? 0 : index.first(cells[row]) + 1];
    }
    return values;
  }

  /**
   * An empty cell's comes first. There are none if some cell has a fault, since perhaps nobody asks
   * for that one.
   */
  private static double[] totals(
      Statistic statistic, Expression expression, Frame frame, SeatRows rows) {
    SeatIndex index = frame.index(0);
    double[] sums = new double[frame.seats() + 1];
    int[] counts = new int[sums.length];
    int[] members = new int[sums.length];
    int mark = rows.mark();
    try {
      for (int from = 0; from < frame.seats(); from += SeatRows.CHUNK) {
        int[] seats = placed(index, from, Math.min(frame.seats(), from + SeatRows.CHUNK), rows);
        double[] given =
            Contributions.of(expression, frame, rows.members(seats, false, seats, null));
        for (int member = 0; member < seats.length; member++) {
          int at = index.first(index.binOf(seats[member])) + 1;
          members[at] += given[member] == OUTSIDE ? 0 : 1;
          if (given[member] > OUTSIDE) {
            counts[at]++;
            sums[at] += given[member];
          }
        }
        rows.release(mark);
      }
      for (int at = 0; at < sums.length; at++) {
        sums[at] = statistic.ofSum(sums[at], counts[at], members[at]);
      }
      return sums;
    } catch (EvaluationFault fault) {
      return new double[0];
    }
  }

  private static int[] placed(SeatIndex index, int from, int to, SeatRows rows) {
    int[] seats = rows.ints(to - from);
    int count = 0;
    for (int seat = from; seat < to; seat++) {
      seats[count] = seat;
      count += index.binOf(seat) == SeatIndex.NONE ? 0 : 1;
    }
    return count == seats.length ? seats : Arrays.copyOf(seats, count);
  }
}

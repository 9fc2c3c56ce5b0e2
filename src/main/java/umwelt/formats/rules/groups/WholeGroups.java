package umwelt.formats.rules.groups;

import static umwelt.formats.rules.groups.Contributions.OUTSIDE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import umwelt.formats.rules.evaluation.CellChanges;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.SeatRows;

/**
 * Evaluates an aggregate over all seats or all cells. They are tallied once, and the tally is
 * shared by all who ask, so that a step costs the same for each agent however many there are.
 */
record WholeGroups(Aggregate aggregate, Expression expression, Frame frame) {
  private static final int MOST_TALLIES_KEPT = 256;

  double[] values(SeatRows rows) {
    double[] values = rows.doubles(rows.size());
    if (Contributions.have(expression, Trait.CHANCE)) {
      Arrays.setAll(values, row -> readAfresh(rows, row));
      return values;
    }
    // Seats that agree in all that is read through "my" get the same tally.
    List<double[]> own = new ArrayList<>();
    if (!expression.needs().own().isEmpty()) {
      expression
          .needs()
          .own()
          .forEach(part -> own.add(part.values(frame, rows.unweighted().atAskers())));
    }
    double[] given =
        aggregate.membership().isWhole()
            ? rows.filled(OUTSIDE)
            : Contributions.of(expression, frame, rows.unweighted());
    Map<Object, Object> kept = expression.memo(frame).parts();
    Tally tally = null;
    for (int row = 0; row < values.length; row++) {
      if (tally == null || !own.isEmpty()) {
        Object key = List.of();
        for (double[] part : own) {
          key = List.of(key, part[row]);
        }
        tally =
            kept.get(key) instanceof Tally known && catchUp(known, rows, row)
                ? known
                : tally(rows, row, -1);
        if (kept.size() < MOST_TALLIES_KEPT || kept.containsKey(key)) {
          kept.put(key, tally);
        }
      }
      values[row] =
          given[row] != OUTSIDE && tally.isDominatedBy(given[row])
              ? readAfresh(rows, row)
              : aggregate.read(tally, given[row], frame, rows, row);
    }
    return values;
  }

  /** Takes in what has changed in place. False if the group must be tallied anew. */
  private boolean catchUp(Tally tally, SeatRows rows, int row) {
    CellChanges changes = frame.cellChanges();
    if (changes == null || tally.changesSeen == changes.size()) {
      return true;
    }
    boolean ofCells = aggregate.membership().holdsCells();
    boolean readsOthers =
        Contributions.have(expression, Trait.OTHER_SEAT)
            || expression.operand(0).needs().has(Trait.OTHER_SEAT);
    for (; tally.changesSeen < changes.size(); tally.changesSeen++) {
      Declared variable = changes.variable(tally.changesSeen);
      int seat = changes.seat(tally.changesSeen);
      if (!expression.needs().reads(variable)
          && !(frame.isDeaths(variable) && (readsOthers || !ofCells))) {
        continue;
      } else if (variable.isShared() || variable.isOfCells() != ofCells || readsOthers) {
        return false;
      }
      double before = tally.contributions[seat];
      double after =
          Contributions.of(
              expression,
              frame,
              rows.members(new int[] {seat}, ofCells, new int[] {rows.asker(row)}, null))[0];
      tally.contributions[seat] = after;
      if (Double.compare(before + 0.0, after + 0.0) != 0
          && (before == OUTSIDE
              || !(after == OUTSIDE
                  ? tally.remove(seat, before)
                  : tally.replace(seat, before, after)))) {
        return false;
      }
    }
    return true;
  }

  private double readAfresh(SeatRows rows, int row) {
    int leftOut = aggregate.membership().isWhole() ? -1 : rows.seat(row);
    return aggregate.read(tally(rows, row, leftOut), OUTSIDE, frame, rows, row);
  }

  private Tally tally(SeatRows rows, int row, int leftOut) {
    boolean ofCells = aggregate.membership().holdsCells();
    int size = ofCells ? frame.positions().space().cells() : frame.seats();
    Tally tally = Tally.of(aggregate.statistic());
    CellChanges changes = frame.cellChanges();
    if (changes != null) {
      tally.contributions = new double[size];
      tally.changesSeen = changes.size();
    }
    int count = size - (leftOut < 0 ? 0 : 1);
    for (int from = 0, mark = rows.mark();
        from < count;
        from += SeatRows.CHUNK, rows.release(mark)) {
      int[] seats = rows.ints(Math.min(SeatRows.CHUNK, count - from));
      int[] askers = rows.ints(seats.length);
      for (int member = 0; member < seats.length; member++) {
        seats[member] = from + member + (leftOut >= 0 && from + member >= leftOut ? 1 : 0);
        askers[member] = rows.asker(row);
      }
      double[] given =
          Contributions.of(expression, frame, rows.members(seats, ofCells, askers, null));
      for (int member = 0; member < seats.length; member++) {
        if (given[member] != OUTSIDE) {
          tally.add(seats[member], given[member]);
        }
      }
      if (changes != null) {
        System.arraycopy(given, 0, tally.contributions, from, given.length);
      }
    }
    return tally;
  }
}

package umwelt.formats.rules.groups;

import static umwelt.formats.rules.groups.Contributions.OUTSIDE;

import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.groups.Membership.Reach;
import umwelt.formats.rules.groups.Membership.Span;
import umwelt.formats.rules.operations.Read;
import umwelt.model.Space;

/** Evaluates an aggregate whose members differ from row to row, at the cost of those it finds. */
record ListedGroups(Aggregate aggregate, Expression expression, Frame frame) {
  /** A cell's result is kept for the others on it, if its group has more members than this. */
  private static final int CROWD = 32;

  /** With more cells than this for each agent, it is quicker to go by the occupied ones. */
  private static final int SPARSE = 16;

  /** From so few values, one is drawn without sorting them. */
  private static final int FEW = 12;

  private static final String BY_CELL = "contributions by cell";

  double[] values(SeatRows rows) {
    Membership group = aggregate.membership();
    if (group.reach() == Reach.HERE && !group.holdsCells() && aggregate.statistic().adds()) {
      boolean ofCells = rows.areCells() && rows.isRange();
      double[] totals =
          ofCells && frame.positions().space().cells() > SPARSE * (long) frame.seats()
              ? null
              : TotalsHere.values(aggregate, expression, frame, rows);
      return totals != null ? totals : ofCells ? onOccupiedCells(rows) : listed(rows, null);
    }
    double[] byCell = contributionsByCell(rows);
    if (byCell == null || group.reach() != Reach.BESIDE || !rows.areCells() || !rows.isRange()) {
      return listed(rows, byCell);
    }
    double[] values = overFourCells(rows, byCell);
    SeatRows rest = rows.where(values, SeatRows.Test.UNKNOWN);
    rest.putBack(listed(rest, byCell), values);
    return values;
  }

  /** Most cells of a large grid are empty, and need no list. */
  private double[] onOccupiedCells(SeatRows rows) {
    int first = rows.seat(0);
    SeatRows asking =
        rows.pick(frame.index(0).occupied().get(first, first + rows.size()).stream().toArray());
    return asking.spread(listed(asking, null), rows, added(new double[0], 0, 0));
  }

  private double[] listed(SeatRows rows, double @Nullable [] byCell) {
    Statistic statistic = aggregate.statistic();
    Membership group = aggregate.membership();
    double[] values = rows.doubles(rows.size());
    if (values.length == 0) {
      return values;
    }
    double[] radii =
        group.reach() == Reach.WITHIN
            ? expression.operand(Aggregate.RADIUS).values(frame, rows)
            : values;
    int[] cells = isSharedOnACell(rows) ? frame.positions().cells(frame, rows) : null;
    Map<Object, Object> crowds = cells == null ? Map.of() : expression.memo(frame).parts();
    IntPredicate known =
        cells == null ? null : row -> !crowds.isEmpty() && crowds.containsKey(cells[row]);
    MemberList members =
        new MemberList(
            group,
            frame,
            rows,
            radii,
            statistic.givesSeat() || Contributions.have(expression, Trait.CHANCE));
    Tally tally = Tally.of(statistic);
    for (int mark = rows.mark(); members.next(known); rows.release(mark)) {
      SeatRows listed = members.listed();
      double[] given =
          byCell != null ? listed.read(byCell) : Contributions.of(expression, frame, listed);
      for (int row = members.from(); row < members.to(); row++) {
        int start = members.start(row);
        int end = members.end(row);
        if (start == end
            && cells != null
            && !crowds.isEmpty()
            && crowds.get(cells[row]) instanceof Double value) {
          values[row] = value;
          continue;
        } else if (statistic.adds()) {
          values[row] = added(given, start, end);
        } else if (statistic == Statistic.DRAWN && end - start <= FEW) {
          values[row] = drawn(given, start, end, rows.asker(row));
        } else {
          tally.clear();
          for (int member = start; member < end; member++) {
            if (given[member] != OUTSIDE) {
              tally.add(listed.seat(member), given[member]);
            }
          }
          values[row] = aggregate.read(tally, OUTSIDE, frame, rows, row);
        }
        if (cells != null && end - start > CROWD) {
          crowds.put(cells[row], values[row]);
        }
      }
    }
    for (int row = 0; row < values.length && group.reach() == Reach.WITHIN; row++) {
      values[row] = Double.isNaN(radii[row]) ? Double.NaN : values[row];
    }
    return values;
  }

  /** What a tally would give, without one. */
  private double added(double[] given, int start, int end) {
    int members = 0;
    int count = 0;
    double sum = 0;
    for (int member = start; member < end; member++) {
      double value = given[member];
      members += value == OUTSIDE ? 0 : 1;
      if (value > OUTSIDE) {
        count++;
        sum += value;
      }
    }
    return aggregate.statistic().ofSum(sum, count, members);
  }

  /** The same for a draw, which goes by the values' ranks. It uses them up. */
  private double drawn(double[] given, int start, int end, int asker) {
    int last = start;
    for (int member = start; member < end; member++) {
      given[last] = given[member] + 0.0;
      last += given[last] > OUTSIDE ? 1 : 0;
    }
    if (last == start) {
      return Double.NaN;
    }
    int rank = frame.draws().nextBelow(asker, last - start);
    int drawn = start;
    for (int member = start; member < last; member++) {
      int before = 0;
      for (int other = start; other < last; other++) {
        long difference = Double.doubleToRawLongBits(given[other] - given[member]);
        // Of equal values, the earlier has the lower rank.
        before += (int) ((difference | ((difference - 1) & (other - member))) >>> 63);
      }
      drawn = before == rank ? member : drawn;
    }
    return given[drawn];
  }

  /** For the consecutive cells whose four cells beside all give a value. The others get none. */
  private double[] overFourCells(SeatRows rows, double[] byCell) {
    int columns = frame.positions().space().columns();
    Statistic statistic = aggregate.statistic();
    double scale = statistic == Statistic.MEAN || statistic == Statistic.SHARE ? 0.25 : 1;
    double[] values = rows.filled(Double.NaN);
    int first = rows.seat(0);
    int end = Math.min(first + values.length, byCell.length - columns);
    for (int west = Math.max(columns, first - first % columns); west < end; west += columns) {
      for (int cell = Math.max(first, west + 1), last = Math.min(end, west + columns - 1);
          cell < last;
          cell++) {
        values[cell - first] =
            (0.0
                    + byCell[cell - columns]
                    + byCell[cell - 1]
                    + byCell[cell + 1]
                    + byCell[cell + columns])
                * scale;
      }
    }
    for (int row = SeatRows.firstNotFinite(values); row < values.length; row++) {
      values[row] = Double.isFinite(values[row]) ? values[row] : Double.NaN;
    }
    return values;
  }

  /** What every cell gives, if that is at hand or all cells are likely to ask for it. */
  private double @Nullable [] contributionsByCell(SeatRows rows) {
    if (!aggregate.membership().holdsCells() || !aggregate.statistic().adds()) {
      return null;
    } else if (expression.operand(0).is(1)
        && expression.operand(1).is(1)
        && expression.operand(2).operation() instanceof Read read
        && read.variable().isOfCells()) {
      return frame.column(read.variable());
    } else if (!rows.areCells()
        || rows.isNested()
        || frame.cellChanges() != null
        || !Contributions.areFixed(expression)) {
      return null;
    }
    return expression.memo(frame).parts().computeIfAbsent(BY_CELL, first -> ofAllCells(rows))
                instanceof double[] all
            && all.length > 0
        ? all
        : null;
  }

  /** Empty if some cell has a fault, since perhaps none asks for that one. */
  private double[] ofAllCells(SeatRows rows) {
    Space space = frame.positions().space();
    double[] all = new double[space.cells()];
    try {
      for (int from = 0; from < all.length; from += SeatRows.CHUNK) {
        int mark = rows.mark();
        int[] cells = rows.ints(Math.min(all.length - from, SeatRows.CHUNK));
        for (int i = 0; i < cells.length; i++) {
          cells[i] = from + i;
        }
        System.arraycopy(
            Contributions.of(expression, frame, rows.members(cells, true, cells, null)),
            0,
            all,
            from,
            cells.length);
        rows.release(mark);
      }
    } catch (EvaluationFault fault) {
      return new double[0];
    }
    space.walls().stream().forEach(wall -> all[wall] = OUTSIDE);
    return all;
  }

  private boolean isSharedOnACell(SeatRows rows) {
    Needs needs = expression.needs();
    return !rows.areCells()
        && aggregate.membership().span() == Span.EVERYONE
        && needs.has(Trait.CELL)
        && !needs.has(Trait.SEAT)
        && !needs.has(Trait.CHANCE)
        && frame.cellChanges() == null
        && Contributions.areFixed(expression);
  }
}

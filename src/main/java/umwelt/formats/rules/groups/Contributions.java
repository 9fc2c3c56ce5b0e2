package umwelt.formats.rules.groups;

import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.SeatRows.Test;

/** What seats or cells give to an {@link Aggregate}. NaN is for a member without a value. */
final class Contributions {
  /** What one gives that is not in the group. */
  static final double OUTSIDE = Double.NEGATIVE_INFINITY;

  private Contributions() {}

  /** Members that draw are taken one by one, since all draw from their asker's stream. */
  static double[] of(Expression group, Frame frame, SeatRows rows) {
    if (rows.size() > 1 && have(group, Trait.CHANCE)) {
      double[] given = new double[rows.size()];
      for (int member = 0, mark = rows.mark();
          member < given.length;
          member++, rows.release(mark)) {
        given[member] = of(group, frame, rows.row(member))[0];
      }
      return given;
    }
    SeatRows members = members(group, frame, rows);
    SeatRows counted =
        group.operand(1).is(1)
            ? members.all()
            : members.where(group.operand(1).values(frame, members), Test.TRUE);
    return members.spread(
        counted.spread(group.operand(2).finiteValues(frame, counted), members, Double.NaN),
        rows,
        OUTSIDE);
  }

  /** Whether the condition or the members' value has a trait. */
  static boolean have(Expression group, Trait trait) {
    return group.operand(1).needs().has(trait) || group.operand(2).needs().has(trait);
  }

  /** Whether a member gives the same whoever asks. */
  static boolean areFixed(Expression group) {
    return group.needs().own().isEmpty()
        && !have(group, Trait.CHANCE)
        && !have(group, Trait.TIE)
        && !have(group, Trait.WEIGHT);
  }

  /** The dead and the walls are in no group. A local one never lists them. */
  private static SeatRows members(Expression group, Frame frame, SeatRows rows) {
    boolean sifted =
        !((Aggregate) group.operation()).membership().isLocal()
            && (rows.areCells() ? !frame.positions().space().walls().isEmpty() : frame.hasDead());
    if (!sifted && group.operand(0).is(1)) {
      return rows.all();
    }
    double[] belongs = group.operand(0).values(frame, rows);
    for (int row = 0; row < belongs.length && sifted; row++) {
      if (rows.areCells()
          ? frame.positions().space().walls().get(rows.seat(row))
          : !frame.isAlive(rows.seat(row))) {
        belongs[row] = 0;
      }
    }
    return rows.where(belongs, Test.TRUE);
  }
}

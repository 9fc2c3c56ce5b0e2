package umwelt.formats.rules.operations;

import java.util.List;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.SeatRows;

/** The built-in names that need no column. */
public enum BuiltIn implements Operation {
  STEP,
  SEATS,
  SEAT,
  WEIGHT;

  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    if (this == STEP || this == SEATS) {
      return rows.filled(this == STEP ? frame.step() : frame.living());
    }
    double[] values = rows.doubles(rows.size());
    for (int row = 0; row < values.length; row++) {
      values[row] = this == SEAT ? frame.seatOf(rows.seat(row)) : rows.weight(row);
    }
    return values;
  }

  @Override
  public Needs needs(List<Expression> operands) {
    return switch (this) {
      case STEP, SEATS -> Needs.of(Trait.STATE);
      case SEAT -> Needs.of(Trait.STATE, Trait.SEAT);
      case WEIGHT -> Needs.of(Trait.STATE, Trait.SEAT, Trait.WEIGHT);
    };
  }
}

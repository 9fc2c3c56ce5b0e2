package umwelt.formats.rules.space;

import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.Positions;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.model.Space;

/** The shortest way from the point of the first two operands to that of the other two. */
public record Displacement(Positions positions, Aspect aspect) implements Operation {
  /** A direction is a position among {@link Compass#labels}. */
  public enum Aspect {
    DX,
    DY,
    DISTANCE,
    DIRECTION
  }

  @Override
  @SuppressWarnings("EnumOrdinal") // A direction's label is its position.
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    if (aspect == Aspect.DX || aspect == Aspect.DY) {
      return along(aspect == Aspect.DX ? 0 : 1, expression, frame, rows);
    }
    double[] values = along(0, expression, frame, rows);
    double[] dy = along(1, expression, frame, rows);
    for (int row = 0; row < values.length; row++) {
      values[row] =
          Double.isNaN(values[row] + dy[row])
              ? Double.NaN
              : aspect == Aspect.DISTANCE
                  ? positions.space().metric().of(values[row], dy[row])
                  : Compass.of(values[row], dy[row]).ordinal();
    }
    return values;
  }

  private double[] along(int axis, Expression expression, Frame frame, SeatRows rows) {
    Space space = positions.space();
    double size = axis == 0 ? space.width() : space.height();
    double[] values = expression.operand(axis).values(frame, rows);
    double[] to = expression.operand(2 + axis).values(frame, rows);
    for (int row = 0; row < values.length; row++) {
      values[row] = space.offset(values[row], to[row], size);
    }
    return values;
  }
}

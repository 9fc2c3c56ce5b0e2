package umwelt.formats.rules.space;

import java.util.List;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.SeatRows;

/**
 * One axis of a step in the direction that the operand's label names. Any other label gives none.
 */
public record CompassStep(List<Double> byLabel) implements Operation {
  public static CompassStep of(Declared variable, int axis) {
    return new CompassStep(
        variable.labels().names().stream()
            .map(
                label ->
                    Compass.named(label)
                        .map(way -> (double) (axis == 0 ? way.dx : way.dy))
                        .orElse(Double.NaN))
            .toList());
  }

  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    double[] values = expression.operand(0).values(frame, rows);
    for (int row = 0; row < values.length; row++) {
      values[row] = Double.isNaN(values[row]) ? Double.NaN : byLabel.get((int) values[row]);
    }
    return values;
  }
}

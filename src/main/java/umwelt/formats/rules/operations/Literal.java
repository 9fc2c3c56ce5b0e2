package umwelt.formats.rules.operations;

import java.util.List;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.SeatRows;

/** A number that is typed, or the value of a parameter. */
public record Literal(double value, boolean isParameter) implements Operation {
  public static Expression of(double value) {
    return Expression.of(new Literal(value, false));
  }

  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    return rows.filled(value);
  }

  @Override
  public Needs needs(List<Expression> operands) {
    return isParameter ? Needs.of(Trait.PARAMETER) : Needs.NOTHING;
  }
}

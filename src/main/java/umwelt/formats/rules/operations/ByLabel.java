package umwelt.formats.rules.operations;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.Use;

/** The value of the variable that the operand's label picks. */
public record ByLabel(List<Declared> variables) implements Operation {
  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    double[] values = expression.operand(0).values(frame, rows);
    for (int row = 0; row < values.length; row++) {
      values[row] =
          Double.isNaN(values[row])
              ? Double.NaN
              : frame.value(variables.get((int) values[row]), rows.seat(row));
    }
    return values;
  }

  @Override
  public Needs needs(List<Expression> operands) {
    Needs label = operands.get(0).needs().with(Trait.STATE, Trait.SEAT);
    Set<Use> uses = new LinkedHashSet<>(label.uses());
    variables.forEach(variable -> uses.add(Use.now(variable)));
    return new Needs(uses, label.own(), label.traits(), label.size() + 1, label.nesting());
  }
}

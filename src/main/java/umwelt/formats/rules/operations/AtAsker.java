package umwelt.formats.rules.operations;

import java.util.List;
import java.util.Set;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.SeatRows;

/** "my X": the value at the seat whose rule it is. */
public record AtAsker() implements Operation {
  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    return expression.operand(0).values(frame, rows.atAskers());
  }

  @Override
  public Needs needs(List<Expression> operands) {
    Needs inner =
        operands.get(0).needs().without(Trait.SEAT).without(Trait.CELL).without(Trait.OTHER_SEAT);
    return new Needs(
        inner.uses(), Set.of(operands.get(0)), inner.traits(), inner.size() + 1, inner.nesting());
  }
}

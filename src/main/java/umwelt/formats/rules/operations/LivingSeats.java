package umwelt.formats.rules.operations;

import java.util.List;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.SeatRows;

/** "seats" where agents die. Another's death changes it, also between two turns of one step. */
public record LivingSeats() implements Operation {
  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    return BuiltIn.SEATS.values(expression, frame, rows);
  }

  @Override
  public Needs needs(List<Expression> operands) {
    return BuiltIn.SEATS.needs(operands).with(Needs.Trait.OTHER_SEAT);
  }
}

package umwelt.formats.rules.groups;

import java.util.List;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.operations.AtSeat;
import umwelt.model.Links;

/**
 * As {@link AtSeat}, for one of a group that follows links, so that "weight" is that of its link.
 */
public record AtLinked(Membership.Span span) implements Operation {
  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    double[] values = expression.operand(0).values(frame, rows);
    SeatRows known = rows.where(values, SeatRows.Test.KNOWN);
    Links links = span == Membership.Span.FOLLOWERS ? frame.links().reversed() : frame.links();
    int[] members = new int[known.size()];
    int[] askers = new int[members.length];
    double[] weights = new double[members.length];
    for (int row = 0; row < members.length; row++) {
      members[row] = frame.rowOf(values[known.origin(row)]);
      askers[row] = known.asker(row);
      weights[row] = links.weightBetween(members[row], known.seat(row));
    }
    known.putBack(
        expression.operand(1).values(frame, known.members(members, false, askers, weights)),
        values);
    return values;
  }

  @Override
  public Needs needs(List<Expression> operands) {
    return new AtSeat().needs(operands).without(Needs.Trait.WEIGHT);
  }
}

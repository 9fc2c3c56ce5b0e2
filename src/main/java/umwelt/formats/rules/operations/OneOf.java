package umwelt.formats.rules.operations;

import java.util.BitSet;
import java.util.List;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.SeatRows.Test;
import umwelt.formats.rules.evaluation.Use;

/**
 * Whether the first operand is one of some labels, or equals one of the other operands. It is
 * evaluated once, however many alternatives there are.
 *
 * @param conversions for each of the other operands, what makes the first comparable with it
 */
public record OneOf(BitSet labels, List<Conversion> conversions) implements Operation {
  /** The conditions of the form "place is left or right" that hold whenever this one does. */
  public static List<Use.Among> impliedBy(Expression condition) {
    if (condition.operation() == Logic.AND) {
      return condition.operands().stream().flatMap(part -> impliedBy(part).stream()).toList();
    }
    return condition.operation() instanceof OneOf test && test.conversions.isEmpty()
        ? Read.plainly(condition.operand(0)).map(use -> new Use.Among(use, test.labels)).stream()
            .toList()
        : List.of();
  }

  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    double[] subject = expression.operand(0).values(frame, rows);
    if (labels.isEmpty() && conversions.size() == 1) {
      conversions.get(0).convertAll(subject);
      Operator.EQUAL.apply(subject, expression.operand(1).values(frame, rows));
      return subject;
    }
    double[] values = conversions.isEmpty() ? subject : rows.filled(0);
    if (conversions.isEmpty() || !labels.isEmpty()) {
      // Most variables have few labels, and a lookup in one word needs no branch.
      long few =
          values.length > 1 && labels.length() <= Long.SIZE && !labels.isEmpty()
              ? labels.toLongArray()[0]
              : 0;
      for (int row = 0; row < values.length; row++) {
        int label = (int) subject[row];
        values[row] =
            Double.isNaN(subject[row])
                ? Double.NaN
                : few != 0 && label < Long.SIZE
                    ? (double) (few >>> label & 1)
                    : labels.get(label) ? 1 : 0;
      }
    }
    for (int i = 0; i < conversions.size(); i++) {
      SeatRows open = rows.where(values, Test.NOT_TRUE);
      double[] same = rows.doubles(open.size());

      for (int row = 0; row < same.length; row++) {
        same[row] = subject[open.origin(row)];
      }
      conversions.get(i).convertAll(same);
      Operator.EQUAL.apply(same, expression.operand(i + 1).values(frame, open));
      Logic.OR.join(values, open, same);
    }
    return values;
  }
}

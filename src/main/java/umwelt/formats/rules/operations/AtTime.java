package umwelt.formats.rules.operations;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.Use;
import umwelt.model.BadInputException;

/** "previous X" or "new X". */
public record AtTime(Use.Time time) implements Operation {
  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    return frame.valuesAt(time, expression.operand(0), rows);
  }

  @Override
  public Needs needs(List<Expression> operands) {
    Needs inner = operands.get(0).needs();
    if (inner.has(Trait.OTHER_TIME)) {
      throw new BadInputException(
          "\"previous\" and \"new\" reach one step only. Keep an earlier value in a factor or a"
              + " number");
    }
    Set<Use> uses = new LinkedHashSet<>();
    inner.uses().forEach(use -> uses.add(new Use(use.variable(), time, use.locates())));
    Set<Expression> own = new LinkedHashSet<>();
    inner.own().forEach(part -> own.add(Expression.of(this, part)));
    Needs then = new Needs(uses, own, inner.traits(), inner.size() + 1, inner.nesting());
    // Even a constant has no previous value at the first step.
    return time == Use.Time.NEW && inner.isConstant()
        ? then
        : then.with(Trait.STATE, Trait.OTHER_TIME);
  }
}

package umwelt.formats.rules.execution;

import java.util.BitSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.rules.groups.Aggregate;
import umwelt.formats.rules.groups.AtLinked;
import umwelt.formats.rules.operations.AtAsker;
import umwelt.formats.rules.operations.AtSeat;
import umwelt.formats.rules.operations.AtTime;
import umwelt.formats.rules.operations.BuiltIn;
import umwelt.formats.rules.operations.OneOf;
import umwelt.formats.rules.operations.Read;

/**
 * Finds the roles whose seats a rule reads, so that rules of different roles need not wait for each
 * other.
 */
record RoleReads(Declared role, BiConsumer<Use, @Nullable BitSet> receiver) {
  /** Tells what a rule reads for the seats of one role. It reads nothing if it is not for them. */
  void follow(ParsedRule rule, int ownRole) {
    if (where(rule.condition()).get(ownRole)) {
      rule.needs().uses().stream()
          .filter(use -> use.variable().isPosition())
          .forEach(use -> receiver.accept(use, null));
      BitSet own = new BitSet();
      own.set(ownRole);
      follow(rule.condition(), Use.Time.NOW, own, own);
      rule.outcomes().expressions().forEach(part -> follow(part, Use.Time.NOW, own, own));
    }
  }

  private void follow(Expression expression, Use.Time time, BitSet here, BitSet own) {
    Operation operation = expression.operation();
    if (operation instanceof Read read) {
      receiver.accept(new Use(read.variable(), time), here);
    } else if (operation instanceof AtSeat || operation instanceof AtLinked) {
      follow(expression.operand(0), time, here, own);
      follow(expression.operand(1), time, ofSeat(expression.operand(0)), own);
    } else if (operation instanceof Aggregate) {
      for (int i = 0; i < expression.operands().size(); i++) {
        follow(
            expression.operand(i), time, i == Aggregate.RADIUS ? here : members(expression), own);
      }
    } else {
      BitSet inside = operation instanceof AtAsker ? own : here;
      Use.Time then = operation instanceof AtTime other ? other.time() : time;
      expression.operands().forEach(operand -> follow(operand, then, inside, own));
    }
  }

  /** "X of seller" asks for the lowest seat of a group. */
  private BitSet ofSeat(Expression number) {
    return number.operation() instanceof Aggregate group
            && (group.statistic().givesSeat()
                || (group.statistic().isOneOfTheValues()
                    && number.operand(2).operation() == BuiltIn.SEAT))
        ? members(number)
        : all();
  }

  private BitSet members(Expression group) {
    BitSet roles = where(group.operand(0));
    roles.and(where(group.operand(1)));
    return roles;
  }

  /** The roles for which a condition can hold. */
  private BitSet where(Expression condition) {
    BitSet roles = all();
    OneOf.impliedBy(condition).stream()
        .filter(among -> among.use().variable().equals(role))
        .forEach(among -> roles.and(among.values()));
    return roles;
  }

  private BitSet all() {
    BitSet roles = new BitSet();
    roles.set(0, role.size());
    return roles;
  }
}

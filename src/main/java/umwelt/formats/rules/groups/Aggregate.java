package umwelt.formats.rules.groups;

import java.util.List;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.RuleDraws;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.groups.Membership.Span;
import umwelt.model.BadInputException;

/**
 * A statistic over a group of seats or cells. The operands say whether one belongs to the group,
 * whether it meets the condition, what it contributes, and how far the group reaches.
 *
 * @param subject where ties are broken, a hash of the words that ask for it; otherwise 0
 */
public record Aggregate(Statistic statistic, Membership membership, long subject)
    implements Operation {
  /** The position of the operand that is evaluated at the row itself, and not at the members. */
  public static final int RADIUS = 3;

  private static final int DEEPEST = 3;

  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    boolean large =
        !membership.isLocal()
            && (membership.span() == Span.CELLS || membership.span() == Span.STRANGERS);
    return large && statistic == Statistic.DRAWN
        ? TrialDraws.values(this, expression, frame, rows)
        : overMembers(expression, frame, rows);
  }

  @Override
  public Needs needs(List<Expression> operands) {
    Needs inner = membership.needs(Needs.ofAll(operands.subList(0, RADIUS)));
    if (inner.nesting() == DEEPEST) {
      throw new BadInputException(
          "groups are nested more than "
              + DEEPEST
              + " deep here. Keep the inner result in a number");
    }
    Needs needs =
        new Needs(inner.uses(), inner.own(), inner.traits(), inner.size(), inner.nesting() + 1);
    needs = membership.isLocal() ? needs.and(operands.get(RADIUS).needs()) : needs;
    if (statistic.breaksTies() && membership.isWhole()) {
      return needs.with(Trait.TIE);
    }
    return statistic.picks() || statistic.givesSeat() ? needs.with(Trait.CHANCE) : needs;
  }

  /** Takes one member of a row's group, with what it contributes. */
  public interface MemberReceiver {
    void accept(int row, int member, double value);
  }

  /** Gives each member that meets the condition and has a value, in the order of their seats. */
  public void forEachMember(
      Expression expression, Frame frame, SeatRows rows, MemberReceiver receiver) {
    MemberList members =
        new MemberList(
            membership, frame, rows, expression.operand(RADIUS).values(frame, rows), true);
    while (members.next(null)) {
      SeatRows listed = members.listed();
      double[] given = Contributions.of(expression, frame, listed);
      for (int row = members.from(); row < members.to(); row++) {
        for (int member = members.start(row); member < members.end(row); member++) {
          if (given[member] > Contributions.OUTSIDE) {
            receiver.accept(row, listed.seat(member), given[member]);
          }
        }
      }
    }
  }

  double[] overMembers(Expression expression, Frame frame, SeatRows rows) {
    return membership.isListed(frame)
        ? new ListedGroups(this, expression, frame).values(rows)
        : new WholeGroups(this, expression, frame).values(rows);
  }

  /** {@code own} is what the row's seat has contributed, and is left out. */
  double read(Tally tally, double own, Frame frame, SeatRows rows, int row) {
    int seat = own == Contributions.OUTSIDE ? -1 : rows.seat(row);
    double leftOut = own == Contributions.OUTSIDE ? Double.NaN : own;
    // A seat draws for its own group. A tie that several may ask about is broken once for all.
    boolean ownTie =
        !rows.isNested()
            && (!membership.isWhole()
                || (statistic == Statistic.COMMONEST && frame.isInSharedRule()));
    double value;
    if (!statistic.breaksTies() || ownTie) {
      value = tally.read(seat, leftOut, draw -> frame.draws().next(rows.asker(row)));
    } else {
      long tie = RuleDraws.combine(subject, tally.hashWithout(seat, leftOut));
      value = tally.read(seat, leftOut, draw -> frame.draws().common(tie + draw, frame.step()));
    }
    return statistic.givesSeat() && !membership.holdsCells() && !Double.isNaN(value)
        ? frame.seatOf((int) value - 1)
        : value;
  }
}

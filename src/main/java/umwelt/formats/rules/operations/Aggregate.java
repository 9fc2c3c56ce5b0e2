package umwelt.formats.rules.operations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import umwelt.formats.rules.evaluation.CellChanges;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.RuleDraws;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.SeatRows.Test;
import umwelt.model.BadInputException;
import umwelt.model.Links;

/**
 * A statistic over a group of seats. The operands say whether a seat belongs to the group, whether
 * it meets the condition, and what it contributes. A group of all seats is tallied once and shared
 * by all who ask, so that a step costs the same for each agent however many there are.
 *
 * @param subject where ties are broken, a hash of the words that ask for it; otherwise 0
 */
public record Aggregate(Statistic statistic, Span span, long subject) implements Operation {
  private static final int MOST_TALLIES_KEPT = 256;
  private static final int DEEPEST = 3;

  /** What a seat contributes that is not in the group. NaN is for a member without a value. */
  private static final double OUTSIDE = Double.NEGATIVE_INFINITY;

  /** The seats that a group is taken from. */
  public enum Span {
    EVERYONE,
    OTHERS,
    NEIGHBOURS,
    FOLLOWERS;

    public boolean followsLinks() {
      return this == NEIGHBOURS || this == FOLLOWERS;
    }
  }

  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    return span.followsLinks() && !frame.links().isComplete()
        ? overLinks(expression, frame, rows)
        : overAll(expression, frame, rows);
  }

  @Override
  public Needs needs(List<Expression> operands) {
    Needs inner = Needs.ofAll(operands).without(Trait.SEAT).with(Trait.STATE, Trait.OTHER_SEAT);
    if (inner.nesting() == DEEPEST) {
      throw new BadInputException(
          "groups are nested more than "
              + DEEPEST
              + " deep here. Keep the inner result in a number");
    }
    Needs needs =
        new Needs(inner.uses(), inner.own(), inner.traits(), inner.size(), inner.nesting() + 1);
    needs = span == Span.EVERYONE ? needs : needs.with(Trait.SEAT);
    needs = span.followsLinks() ? needs.with(Trait.LINKS).without(Trait.WEIGHT) : needs;
    if (statistic.breaksTies() && span == Span.EVERYONE) {
      return needs.with(Trait.TIE);
    }
    return statistic.picks() || statistic.givesSeat() ? needs.with(Trait.CHANCE) : needs;
  }

  private double[] overLinks(Expression expression, Frame frame, SeatRows rows) {
    Links links = span == Span.FOLLOWERS ? frame.links().reversed() : frame.links();
    double[] values = new double[rows.size()];
    Tally tally = Tally.of(statistic);
    for (int from = 0, to = 0; from < values.length; from = to) {
      int count = 0;
      for (; to < values.length && count < SeatRows.CHUNK; to++) {
        count += degree(links, rows.seat(to));
      }
      SeatRows members = linked(links, rows, from, to, count);
      double[] given = contributions(expression, frame, members);
      for (int row = from, member = 0; row < to; row++) {
        tally.clear();
        for (int end = member + degree(links, rows.seat(row)); member < end; member++) {
          add(tally, members.seat(member), given[member]);
        }
        values[row] = read(tally, OUTSIDE, frame, rows, row);
      }
    }
    return values;
  }

  private static int degree(Links links, int seat) {
    return links.start(seat + 1) - links.start(seat);
  }

  private static SeatRows linked(Links links, SeatRows rows, int from, int to, int count) {
    int[] seats = new int[count];
    int[] askers = new int[count];
    double[] weights = new double[count];
    for (int row = from, member = 0; row < to; row++) {
      for (int link = links.start(rows.seat(row)), end = links.start(rows.seat(row) + 1);
          link < end;
          link++) {
        seats[member] = links.other(link);
        askers[member] = rows.asker(row);
        weights[member++] = links.weight(link);
      }
    }
    return SeatRows.members(seats, askers, weights);
  }

  private double[] overAll(Expression expression, Frame frame, SeatRows rows) {
    double[] values = new double[rows.size()];
    if (isRandom(expression)) {
      Arrays.setAll(values, row -> readAfresh(expression, frame, rows, row));
      return values;
    }
    // Seats that agree in all that is read through "my" get the same tally.
    List<double[]> own = new ArrayList<>();
    expression
        .needs()
        .own()
        .forEach(part -> own.add(part.values(frame, rows.unweighted().atAskers())));
    double[] given =
        span == Span.EVERYONE
            ? rows.filled(OUTSIDE)
            : contributions(expression, frame, rows.unweighted());
    Map<Object, Object> kept = expression.memo(frame).parts();
    Tally tally = null;
    for (int row = 0; row < values.length; row++) {
      if (tally == null || !own.isEmpty()) {
        Object key = List.of();
        for (double[] part : own) {
          key = List.of(key, part[row]);
        }
        tally =
            kept.get(key) instanceof Tally known
                    && catchUp(known, expression, frame, rows.asker(row))
                ? known
                : tally(expression, frame, rows.asker(row), -1);
        if (kept.size() < MOST_TALLIES_KEPT || kept.containsKey(key)) {
          kept.put(key, tally);
        }
      }
      values[row] =
          given[row] != OUTSIDE && tally.isDominatedBy(given[row])
              ? readAfresh(expression, frame, rows, row)
              : read(tally, given[row], frame, rows, row);
    }
    return values;
  }

  /** Takes in the cells that have changed in place. False if the group must be tallied anew. */
  private static boolean catchUp(Tally tally, Expression expression, Frame frame, int asker) {
    CellChanges changes = frame.cellChanges();
    for (; changes != null && tally.changesSeen < changes.size(); tally.changesSeen++) {
      Declared variable = changes.variable(tally.changesSeen);
      int seat = changes.seat(tally.changesSeen);
      if (!expression.needs().reads(variable)) {
        continue;
      } else if (variable.isShared() || has(expression, Trait.OTHER_SEAT)) {
        return false;
      }
      double before = tally.contributions[seat];
      double after =
          contributions(
              expression, frame, SeatRows.members(new int[] {seat}, new int[] {asker}, null))[0];
      tally.contributions[seat] = after;
      if (Double.compare(before + 0.0, after + 0.0) != 0 && !tally.replace(seat, before, after)) {
        return false;
      }
    }
    return true;
  }

  private double readAfresh(Expression expression, Frame frame, SeatRows rows, int row) {
    int leftOut = span == Span.EVERYONE ? -1 : rows.seat(row);
    return read(tally(expression, frame, rows.asker(row), leftOut), OUTSIDE, frame, rows, row);
  }

  private Tally tally(Expression expression, Frame frame, int asker, int leftOut) {
    Tally tally = Tally.of(statistic);
    CellChanges changes = frame.cellChanges();
    if (changes != null) {
      tally.contributions = new double[frame.seats()];
      tally.changesSeen = changes.size();
    }
    int count = frame.seats() - (leftOut < 0 ? 0 : 1);
    for (int from = 0; from < count; from += SeatRows.CHUNK) {
      int[] seats = new int[Math.min(SeatRows.CHUNK, count - from)];
      int[] askers = new int[seats.length];
      for (int member = 0; member < seats.length; member++) {
        seats[member] = from + member + (leftOut >= 0 && from + member >= leftOut ? 1 : 0);
        askers[member] = asker;
      }
      double[] given = contributions(expression, frame, SeatRows.members(seats, askers, null));
      for (int member = 0; member < seats.length; member++) {
        add(tally, seats[member], given[member]);
      }
      if (changes != null) {
        System.arraycopy(given, 0, tally.contributions, from, given.length);
      }
    }
    return tally;
  }

  private static void add(Tally tally, int seat, double given) {
    if (given != OUTSIDE) {
      tally.add(seat, given);
    }
  }

  /** Members that draw are taken one by one, since all draw from their asker's stream. */
  private static double[] contributions(Expression expression, Frame frame, SeatRows seats) {
    if (seats.size() > 1 && isRandom(expression)) {
      double[] given = new double[seats.size()];
      Arrays.setAll(given, member -> contributions(expression, frame, seats.row(member))[0]);
      return given;
    }
    SeatRows members =
        expression.operand(0).is(1)
            ? seats.all()
            : seats.where(expression.operand(0).values(frame, seats), Test.TRUE);
    SeatRows counted =
        expression.operand(1).is(1)
            ? members.all()
            : members.where(expression.operand(1).values(frame, members), Test.TRUE);
    return members.spread(
        counted.spread(expression.operand(2).finiteValues(frame, counted), members, Double.NaN),
        seats,
        OUTSIDE);
  }

  private static boolean isRandom(Expression expression) {
    return has(expression, Trait.CHANCE);
  }

  /** Whether the condition or the members' value has a trait. */
  private static boolean has(Expression expression, Trait trait) {
    return expression.operand(1).needs().has(trait) || expression.operand(2).needs().has(trait);
  }

  /** {@code own} is what the row's seat has contributed, and is left out. */
  private double read(Tally tally, double own, Frame frame, SeatRows rows, int row) {
    int seat = own == OUTSIDE ? -1 : rows.seat(row);
    double leftOut = own == OUTSIDE ? Double.NaN : own;
    // A seat draws for its own group. A tie that several may ask about is broken once for all.
    boolean ownTie =
        !rows.isNested()
            && (span != Span.EVERYONE
                || (statistic == Statistic.COMMONEST && frame.isInSharedRule()));
    if (!statistic.breaksTies() || ownTie) {
      return tally.read(seat, leftOut, draw -> frame.draws().next(rows.asker(row)));
    }
    long tie = RuleDraws.combine(subject, tally.hashWithout(seat, leftOut));
    return tally.read(seat, leftOut, draw -> frame.draws().common(tie + draw, frame.step()));
  }
}

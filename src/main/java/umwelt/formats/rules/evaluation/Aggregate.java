package umwelt.formats.rules.evaluation;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import umwelt.model.Links;

/**
 * A statistic over a group of seats. One over everyone is tallied once and shared by all who ask,
 * so that a step costs the same for each agent however many there are.
 */
public final class Aggregate implements Expression {
  private static final int MOST_TALLIES_KEPT = 256;

  /** The seats that a group is taken from. */
  public enum Span {
    EVERYONE,
    OTHERS,
    NEIGHBOURS,
    FOLLOWERS
  }

  private final Statistic statistic;
  private final Span span;
  private final Expression member;
  private final Expression value;
  private final @Nullable List<Expression> ownValues;

  /**
   * @param member whether a seat belongs to the group
   * @param value what a member contributes, or NaN for nothing
   * @param ownValues all that those two read from the asking seat; null if they draw random numbers
   */
  public Aggregate(
      Statistic statistic,
      Span span,
      Expression member,
      Expression value,
      @Nullable List<Expression> ownValues) {
    this.statistic = statistic;
    this.span = span;
    this.member = member;
    this.value = value;
    this.ownValues = ownValues;
  }

  @Override
  public double value(Frame frame) {
    double weight = frame.weight();
    boolean linked =
        (span == Span.NEIGHBOURS || span == Span.FOLLOWERS) && !frame.links().isComplete();
    double result = linked ? overLinks(frame) : overAll(frame);
    frame.follow(weight);
    return result;
  }

  private double overLinks(Frame frame) {
    Links links = span == Span.FOLLOWERS ? frame.links().reversed() : frame.links();
    Tally tally = new Tally(statistic);
    for (int link = links.start(frame.seat()), end = links.start(frame.seat() + 1);
        link < end;
        link++) {
      frame.follow(links.weight(link));
      add(links.other(link), tally, frame);
    }
    return tally.read(statistic, false, 0, frame);
  }

  private double overAll(Frame frame) {
    frame.follow(1);
    if (ownValues == null) {
      return tally(span == Span.EVERYONE ? -1 : frame.seat(), frame)
          .read(statistic, false, 0, frame);
    }
    boolean withoutOwn = span != Span.EVERYONE && member.holds(frame);
    return shared(ownValues, frame)
        .read(statistic, withoutOwn, withoutOwn ? value.value(frame) : 0, frame);
  }

  /** Seats that agree in their own values get the same tally. */
  private Tally shared(List<Expression> own, Frame frame) {
    Object key = frame.time();
    for (int i = 0; i < own.size(); i++) {
      key = List.of(key, own.get(i).value(frame));
    }
    Map<Object, Tally> known = frame.talliesOf(this);
    Tally tally = known.get(key);
    if (tally == null) {
      tally = tally(-1, frame);
      if (known.size() < MOST_TALLIES_KEPT) {
        known.put(key, tally);
      }
    }
    return tally;
  }

  private Tally tally(int leftOut, Frame frame) {
    Tally tally = new Tally(statistic);
    for (int seat = 0; seat < frame.seats(); seat++) {
      if (seat != leftOut) {
        add(seat, tally, frame);
      }
    }
    return tally;
  }

  private void add(int seat, Tally tally, Frame frame) {
    if (Expression.isTrue(frame.valueAt(seat, member))) {
      tally.add(frame.valueAt(seat, value));
    }
  }
}

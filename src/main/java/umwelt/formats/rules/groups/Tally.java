package umwelt.formats.rules.groups;

import java.util.function.IntToDoubleFunction;
import umwelt.formats.rules.evaluation.RuleDraws;

/**
 * The values of a group of seats. Its statistic can be read with one of them left out. NaN is for a
 * member without a value, or one that the condition leaves out.
 */
abstract sealed class Tally permits ValueTally, SeatTally {
  final Statistic statistic;

  /** For ties: tells groups apart by who has which value. */
  private long hash;

  /**
   * Where cells change in place: what each seat has contributed, and up to which change that holds.
   */
  double[] contributions = {};

  int changesSeen;

  Tally(Statistic statistic) {
    this.statistic = statistic;
  }

  static Tally of(Statistic statistic) {
    return statistic.givesSeat() ? new SeatTally(statistic) : new ValueTally(statistic);
  }

  void clear() {
    hash = 0;
  }

  /** Members come in the order of their seats. */
  void add(int seat, double value) {
    hash += hashOf(seat, value);
  }

  /**
   * Gives a member another value. False if that would cost too many digits, and all must be added
   * anew.
   */
  boolean replace(int seat, double before, double after) {
    hash += hashOf(seat, after) - hashOf(seat, before);
    return true;
  }

  /** As {@link #replace}, for a member that leaves the group. */
  boolean remove(int seat, double before) {
    return Double.isNaN(before) || replace(seat, before, Double.NaN);
  }

  /**
   * Whether taking a member's value out again would cancel the others' digits. Few members' can.
   */
  abstract boolean isDominatedBy(double own);

  /**
   * @param seat a member to leave out, or −1
   * @param own its value, or NaN
   * @param uniform draws from [0, 1), and is told a number that differs between the draws
   */
  abstract double read(int seat, double own, IntToDoubleFunction uniform);

  final long hashWithout(int seat, double own) {
    return hash - hashOf(seat, own);
  }

  private long hashOf(int seat, double value) {
    return statistic.breaksTies() && !Double.isNaN(value)
        ? RuleDraws.combine(Double.doubleToLongBits(value + 0.0), seat + 1)
        : 0;
  }
}

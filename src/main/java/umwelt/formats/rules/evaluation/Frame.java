package umwelt.formats.rules.evaluation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import umwelt.model.Links;

/**
 * All that an expression can read: each variable's value for each seat, at three times.
 *
 * <p>A random number depends only on the key, the variable, the step and the seat. So no draw
 * depends on the order in which seats are evaluated, or on what else is drawn.
 */
public final class Frame {
  private static final long GOLDEN = 0x9E3779B97F4A7C15L;

  private final int seats;
  private final Links links;
  private final long key;
  private final BitSet controls = new BitSet();
  private final Map<Aggregate, Map<Object, Tally>> tallies = new HashMap<>();

  /** By variable and seat. A shared variable has one seat. */
  private double[][] now;

  private double[][] next;
  private double[][] previous;
  private int step = 1;
  private final BitSet applied = new BitSet();

  /** The seat that names refer to, and the one whose rule is being evaluated. */
  private int seat;

  private int self;
  private double weight = 1;
  private long purpose;
  private long draws;

  /** Every variable begins without a value. */
  public Frame(int variables, int seats, Links links, long key) {
    this.seats = seats;
    this.links = links;
    this.key = key;
    double[] none = new double[seats];
    Arrays.fill(none, Double.NaN);
    now = new double[variables][];
    Arrays.fill(now, none);
    next = now;
    previous = now.clone();
  }

  /** For expressions that read nothing. */
  public static Frame empty() {
    return new Frame(0, 1, Links.COMPLETE, 0);
  }

  public int seats() {
    return seats;
  }

  public int seat() {
    return seat;
  }

  /** The lines of the rules that have given a value. */
  public BitSet applied() {
    return applied;
  }

  /** From 1. */
  public int step() {
    return step;
  }

  /** Of the link to the neighbour that is being looked at. */
  public double weight() {
    return weight;
  }

  public double value(int variable, int ofSeat) {
    return now[variable][ofSeat];
  }

  /** Replaces a variable's present values. The array is the frame's to keep. */
  public void set(Declared variable, double[] values) {
    int index = variable.index();
    if (variable.sort() == Declared.Sort.CONTROL) {
      controls.set(index);
      previous[index] = now[index];
    }
    now[index] = values;
    tallies.clear();
  }

  /** Until {@link #endMove}, a variable's new values are its present ones unless they are set. */
  public void beginMove() {
    next = now.clone();
  }

  public void setNew(Declared variable, double[] values) {
    next[variable.index()] = values;
    tallies.clear();
  }

  /**
   * The new values become the present ones. With {@code nextStep}, the present ones become the
   * previous.
   */
  public void endMove(boolean nextStep) {
    if (nextStep) {
      // The previous action is the one before the latest, which set() has kept.
      for (int c = controls.nextSetBit(0); c >= 0; c = controls.nextSetBit(c + 1)) {
        now[c] = previous[c];
      }
      previous = now;
      step++;
    }
    now = next;
    tallies.clear();
  }

  /** Names what the coming draws are for. Lasting ones come from another key than the frame's. */
  public void drawFor(String name, long otherKey) {
    purpose = mix(mix(otherKey + name.hashCode() * GOLDEN) + step * GOLDEN);
  }

  public void drawFor(String name) {
    drawFor(name, key);
  }

  /** Turns to the seat whose rules are evaluated next. */
  public void turnTo(int ownSeat) {
    seat = ownSeat;
    self = ownSeat;
    draws = 0;
  }

  /** Evenly from [0, 1). */
  public double random() {
    return (mix(mix(purpose + self * GOLDEN) + ++draws * GOLDEN) >>> 11) * 0x1p-53;
  }

  public int randomBelow(int count) {
    return (int) (random() * count);
  }

  /** An expression's value at another seat. */
  public double valueAt(int otherSeat, Expression expression) {
    int before = seat;
    seat = otherSeat;
    double value = expression.value(this);
    seat = before;
    return value;
  }

  /** An expression's value at the seat whose rule is being evaluated. */
  public double ownValue(Expression expression) {
    return valueAt(self, expression);
  }

  /** An expression's value in the previous or the new state. */
  public double valueThen(Use.Time time, Expression expression) {
    double[][] before = now;
    now = time == Use.Time.NEW ? next : previous;
    double value = expression.value(this);
    now = before;
    return value;
  }

  Links links() {
    return links;
  }

  void follow(double linkWeight) {
    weight = linkWeight;
  }

  /** Tells the three times apart. */
  Object time() {
    return now;
  }

  /** What an aggregate has worked out since the state last changed. */
  Map<Object, Tally> talliesOf(Aggregate aggregate) {
    Map<Object, Tally> known = tallies.get(aggregate);
    return known != null ? known : tallies.computeIfAbsent(aggregate, unseen -> new HashMap<>());
  }

  /** SplitMix64's finaliser. */
  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}

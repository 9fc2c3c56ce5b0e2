package umwelt.formats.rules.evaluation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import umwelt.model.Links;

/** All that an expression can read: a column for each variable, at three times. */
public final class Frame {
  private static final double[] NO_VALUE = {Double.NaN};
  private static final int TIMES = Use.Time.values().length;

  private final int seats;
  private final Links links;
  private final RuleDraws draws;
  private final BitSet setWithMove = new BitSet();
  private final BitSet applied = new BitSet();
  private @Nullable Map<Remark, BitSet> remarks;

  /** By variable and seat. A column of one entry holds for all seats. */
  private double[][] now;

  private double[][] next;
  private double[][] previous;
  private int step = 1;

  /** The time that names refer to. */
  private Use.Time time = Use.Time.NOW;

  private double[] parameters = {};
  private @Nullable CellChanges cellChanges;
  private int line;
  private boolean sharedRule;

  /**
   * Counts changes. For each variable it is noted when its present and its new column last changed.
   */
  private long clock;

  private final long[] changed;
  private @Nullable Memo[] memos = {};

  /** Every variable begins without a value. */
  public Frame(int variables, int seats, Links links, long key) {
    this.seats = seats;
    this.links = links;
    draws = new RuleDraws(seats, key);
    now = new double[variables][];
    Arrays.fill(now, NO_VALUE);
    next = now;
    previous = now.clone();
    changed = new long[2 * variables];
  }

  /** For expressions that read nothing. */
  public static Frame empty() {
    return new Frame(0, 1, Links.COMPLETE, 0);
  }

  /** Gives the drawn parameters their values, and returns itself. */
  public Frame bind(double[] values) {
    parameters = values;
    return this;
  }

  double[] parameters() {
    return parameters;
  }

  /** A copy of the present state whose cells are changed one at a time, with {@link #put}. */
  public Frame inPlace(List<Declared> variables) {
    Frame copy = new Frame(now.length, seats, links, draws.key());
    copy.step = step;
    copy.cellChanges = new CellChanges();
    copy.previous = previous.clone();
    copy.next = now.clone();
    for (Declared variable : variables) {
      SeatRows all = SeatRows.range(0, variable.isShared() ? 1 : seats);
      int index = variable.index();
      copy.now[index] = all.read(now[index]);
      copy.next[index] = copy.now[index].clone();
      if (variable.sort() == Declared.Sort.CONTROL) {
        copy.previous[index] = all.read(previous[index]);
      }
    }
    return copy;
  }

  boolean changesInPlace() {
    return cellChanges != null;
  }

  /**
   * The cells that have been changed in place; null in a frame whose columns are replaced whole.
   */
  public @Nullable CellChanges cellChanges() {
    return cellChanges;
  }

  /** Changes one cell of the present state, and of the new one. */
  public void put(Declared variable, int seat, double value) {
    if (variable.sort() == Declared.Sort.CONTROL) {
      write(previous, variable, seat, now[variable.index()][seat]);
    }
    write(now, variable, seat, value);
    next[variable.index()][seat] = value;
  }

  public void putNew(Declared variable, int seat, double value) {
    write(next, variable, seat, value);
  }

  private void write(double[][] columns, Declared variable, int seat, double value) {
    if (Double.compare(columns[variable.index()][seat], value) != 0) {
      columns[variable.index()][seat] = value;
      Objects.requireNonNull(cellChanges).add(variable, seat);
    }
  }

  public int seats() {
    return seats;
  }

  public Links links() {
    return links;
  }

  public RuleDraws draws() {
    return draws;
  }

  /** From 1, at the time that names refer to. */
  public int step() {
    return step + time.steps;
  }

  /** Read-only, at the time that names refer to. */
  public double[] column(Declared variable) {
    return (time == Use.Time.NOW ? now : time == Use.Time.NEW ? next : previous)[variable.index()];
  }

  /** Read-only. */
  public double[] newColumn(Declared variable) {
    return next[variable.index()];
  }

  public double value(Declared variable, int seat) {
    double[] column = column(variable);
    return column[column.length == 1 ? 0 : seat];
  }

  /** Replaces a variable's present values. The array is the frame's to keep. */
  public void set(Declared variable, double[] values) {
    now[variable.index()] = values;
    changed[2 * variable.index()] = ++clock;
  }

  /**
   * Sets what belongs to a move, such as the action. Its previous value is that of the move before,
   * also once this move is made.
   */
  public void setForMove(Declared variable, double[] values) {
    setWithMove.set(variable.index());
    previous[variable.index()] = now[variable.index()];
    set(variable, values);
  }

  /** Until {@link #endMove}, a variable's new values are its present ones unless they are set. */
  public void beginMove() {
    next = now.clone();
  }

  public void setNew(Declared variable, double[] values) {
    next[variable.index()] = values;
    changed[2 * variable.index() + 1] = ++clock;
  }

  /**
   * The new values become the present ones. With {@code nextStep}, the present ones become the
   * previous.
   */
  public void endMove(boolean nextStep) {
    if (nextStep) {
      for (int v = setWithMove.nextSetBit(0); v >= 0; v = setWithMove.nextSetBit(v + 1)) {
        now[v] = previous[v];
      }
      previous = now;
      step++;
    }
    now = next;
    Arrays.fill(memos, null);
  }

  /** An expression's values in the previous or the new state. */
  public double[] valuesAt(Use.Time other, Expression expression, SeatRows rows) {
    Use.Time before = time;
    time = other;
    try {
      return step() == 0 ? rows.filled(Double.NaN) : expression.values(this, rows);
    } finally {
      time = before;
    }
  }

  /** Begins to evaluate one variable or measure for these seats, which draw from its stream. */
  public void begin(long stream, boolean shared, SeatRows rows) {
    sharedRule = shared;
    draws.begin(stream, step, rows);
  }

  /** Whether what is being evaluated is declared as shared. */
  public boolean isInSharedRule() {
    return sharedRule;
  }

  /** Of the rule that is being evaluated. */
  public int line() {
    return line;
  }

  public void setLine(int line) {
    this.line = line;
  }

  /** The lines of the rules that have given a value. */
  public BitSet applied() {
    return applied;
  }

  public void remark(Remark remark) {
    remarks = remarks == null ? new EnumMap<>(Remark.class) : remarks;
    remarks.computeIfAbsent(remark, first -> new BitSet()).set(line);
  }

  public void forget(Remark remark) {
    if (remarks != null) {
      remarks.remove(remark);
    }
  }

  /** Takes on the remarks of a copy. */
  public void addRemarksOf(Frame copy) {
    copy.takeRemarks(
        (remark, at) -> {
          line = at;
          remark(remark);
        });
  }

  /** Gives each remark so far with its line, and forgets it. */
  public void takeRemarks(ObjIntConsumer<Remark> receiver) {
    if (remarks != null) {
      remarks.forEach((remark, lines) -> lines.stream().forEach(at -> receiver.accept(remark, at)));
      remarks = null;
    }
  }

  Memo memo(int place, Needs needs) {
    int at = TIMES * place + 1 + time.steps;
    memos = at < memos.length ? memos : Arrays.copyOf(memos, TIMES * (place + 1));
    Memo memo = memos[at];
    if (memo == null || (memo.begun < clock && isOutdated(memo, needs))) {
      memo = new Memo();
      memos[at] = memo;
    }
    memo.begun = clock;
    return memo;
  }

  private boolean isOutdated(Memo memo, Needs needs) {
    for (Use use : needs.uses()) {
      int index = 2 * use.variable().index();
      boolean isNew = time == Use.Time.NEW || use.time() == Use.Time.NEW;
      if (changed[index] > memo.begun || (isNew && changed[index + 1] > memo.begun)) {
        return true;
      }
    }
    return false;
  }
}

package umwelt.formats.rules.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import umwelt.model.Links;

/** All that an expression can read: a column for each variable, at three times. */
public final class Frame {
  private static final double[] NO_VALUE = {Double.NaN};
  private static final int TIMES = Use.Time.values().length;

  private static final int MOST_INDICES = 8;

  private int seats;
  private Links links;

  /** Null where they are the present ones. */
  private @Nullable Supplier<Links> previousLinks;

  private @Nullable Positions positions;
  private final List<SeatIndex> indices = new ArrayList<>(0);

  /** Null where nobody is born or dies. */
  private @Nullable SeatNumbers lives;

  /** How many agents live now, and lived a step earlier. */
  private int living;

  private int livingBefore;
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

  /** By parameter and seat. Empty unless each seat has values of its own. */
  private double[][] seatParameters = {};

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
    living = seats;
    livingBefore = seats;
    draws = new RuleDraws(key);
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

  /** The same with values for each seat, by parameter. */
  public Frame bindBySeat(double[][] values) {
    seatParameters = values;
    return this;
  }

  /** Whether an expression differs between seats through its parameters alone. */
  boolean bindsBySeat(Needs needs) {
    return seatParameters.length > 0 && needs.has(Needs.Trait.DRAWN_PARAMETER);
  }

  double[][] seatParameters() {
    return seatParameters;
  }

  /** Puts its agents in a space, and returns itself. */
  public Frame in(@Nullable Positions space) {
    positions = space;
    return this;
  }

  public Positions positions() {
    return Objects.requireNonNull(positions);
  }

  /** Lets its agents be born and die. */
  public void number(SeatNumbers numbers) {
    lives = numbers;
    living = numbers.living();
  }

  /**
   * Gives it other rows, between two moves. {@code from} has each one's row so far, or −1 for a
   * newborn, which has no values yet.
   */
  public void reseat(
      int[] from,
      SeatNumbers numbers,
      List<Declared> variables,
      Predicate<Declared> readsPrevious) {
    IdentityHashMap<double[], double[]> moved = new IdentityHashMap<>();
    moved.put(NO_VALUE, NO_VALUE);
    for (Declared variable : variables) {
      if (variable.isOfSeats()) {
        int index = variable.index();
        now[index] = moved.computeIfAbsent(now[index], column -> gather(column, from));
        previous[index] =
            readsPrevious.test(variable)
                ? moved.computeIfAbsent(previous[index], column -> gather(column, from))
                : NO_VALUE;
      }
    }
    seats = from.length;
    number(numbers);
    indices.clear();
    Arrays.fill(memos, null);
  }

  /** Of a column that may have one entry for all. */
  public static double[] copy(double[] column, int size) {
    double[] copy = Arrays.copyOf(column, size);
    if (column.length < size) {
      Arrays.fill(copy, column[0]);
    }
    return copy;
  }

  /** A column's values in other rows. A row of −1 has none. */
  public static double[] gather(double[] column, int[] from) {
    double[] values = new double[from.length];
    for (int row = 0; row < from.length; row++) {
      values[row] = from[row] < 0 ? Double.NaN : column[column.length == 1 ? 0 : from[row]];
    }
    return values;
  }

  /** Replaces the links, between two moves. {@code before} is asked only if a rule looks back. */
  public void relink(Links after, Supplier<Links> before) {
    links = after;
    previousLinks = before;
    Arrays.fill(memos, null);
  }

  double[] parameters() {
    return parameters;
  }

  /** A copy of the present state whose cells are changed one at a time, with {@link #put}. */
  public Frame inPlace(List<Declared> variables) {
    Frame copy = new Frame(now.length, seats, links, draws.key());
    copy.step = step;
    copy.positions = positions;
    copy.lives = lives;
    copy.living = living;
    copy.livingBefore = livingBefore;
    copy.previousLinks = previousLinks;
    copy.setWithMove.or(setWithMove);
    copy.cellChanges = new CellChanges();
    copy.previous = previous.clone();
    copy.next = now.clone();
    for (Declared variable : variables) {
      int index = variable.index();
      if (variable.isOfCells() && variable.rulesAndChanges(Declared.Verb.BECOMES).isEmpty()) {
        copy.now[index] = now[index];
        continue;
      }
      SeatRows all = SeatRows.range(0, size(variable));
      copy.now[index] = all.read(now[index]);
      copy.next[index] = copy.now[index].clone();
      if (belongsToMove(variable)) {
        copy.previous[index] = all.read(previous[index]);
      }
    }
    return copy;
  }

  /** As the action and the partner do. */
  private boolean belongsToMove(Declared variable) {
    return variable.sort() == Declared.Sort.CONTROL || setWithMove.get(variable.index());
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
    if (belongsToMove(variable)) {
      write(previous, variable, seat, now[variable.index()][seat]);
    }
    if (isDeaths(variable) && now[variable.index()][seat] == 0 && value != 0) {
      living--;
    }
    write(now, variable, seat, value);
    store(next[variable.index()], seat, value);
  }

  public void putNew(Declared variable, int seat, double value) {
    write(next, variable, seat, value);
  }

  private void write(double[][] columns, Declared variable, int seat, double value) {
    if (store(columns[variable.index()], seat, value)) {
      Objects.requireNonNull(cellChanges).add(variable, seat);
    }
  }

  /** False if the value was there already. */
  private boolean store(double[] column, int seat, double value) {
    if (Double.compare(column[seat], value) == 0) {
      return false;
    }
    column[seat] = value;
    for (int i = 0; i < indices.size(); i++) {
      indices.get(i).changed(column, seat);
    }
    return true;
  }

  /** How many rows its seats have, with those who have just died. */
  public int seats() {
    return seats;
  }

  /** How many agents live, at the time that names refer to. */
  public int living() {
    return time == Use.Time.PREVIOUS ? livingBefore : living;
  }

  /** How many entries a variable's column has. */
  public int size(Declared variable) {
    return variable.isShared() ? 1 : variable.isOfCells() ? positions().space().cells() : seats;
  }

  /** The number of a row's seat, from 1. */
  public double seatOf(int row) {
    return lives == null ? row + 1 : lives.numbers()[row];
  }

  /**
   * The row of the seat that a whole number stands for, or −1 if nobody lives there. The numbers
   * wrap round.
   */
  public int rowOf(double number) {
    int highest = lives == null ? seats : lives.highest();
    int seat =
        number >= 1 && number <= highest
            ? (int) Math.round(number) - 1
            : Math.floorMod(Math.round(number % highest) - 1, highest);
    int row = lives == null ? seat : lives.rowOf(seat + 1, time == Use.Time.PREVIOUS);
    return row >= 0 && isAlive(row) ? row : -1;
  }

  /** At the time that names refer to. Deaths take effect only once a move is made. */
  public boolean isAlive(int row) {
    double[] deaths = deaths();
    return deaths == null || deaths[deaths.length == 1 ? 0 : row] == 0;
  }

  /** Whether {@link #isAlive} can be false. */
  public boolean hasDead() {
    return lives != null && (living < seats || time == Use.Time.PREVIOUS);
  }

  /** Whether this variable says who has died. */
  public boolean isDeaths(Declared variable) {
    return lives != null && lives.deaths().equals(variable);
  }

  private double @Nullable [] deaths() {
    return lives == null
        ? null
        : (time == Use.Time.PREVIOUS ? previous : now)[lives.deaths().index()];
  }

  /** Where the living are, for looking so far around. */
  public SeatIndex index(double radius) {
    List<Declared> variables = positions().variables();
    double side = SeatIndex.sideFor(positions().space(), radius);
    double[] xs = column(variables.get(0));
    double[] ys = column(variables.get(variables.size() - 1));
    for (int i = 0; i < indices.size(); i++) {
      if (indices.get(i).isOf(side, xs, ys, deaths())) {
        return indices.get(i);
      }
    }
    if (indices.size() == MOST_INDICES) {
      indices.remove(0);
    }
    indices.add(new SeatIndex(positions().space(), side, xs, ys, deaths(), seats));
    return indices.get(indices.size() - 1);
  }

  /** At the time that names refer to. New links are made only after a move. */
  public Links links() {
    if (time != Use.Time.PREVIOUS || previousLinks == null) {
      return links;
    }
    Links before = previousLinks.get();
    previousLinks = () -> before;
    return before;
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

  /** The same for some seats. */
  public void set(Declared variable, int[] rows, double[] values) {
    double[] column = copy(now[variable.index()], seats);
    for (int i = 0; i < rows.length; i++) {
      column[rows[i]] = values[i];
    }
    set(variable, column);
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
      previousLinks = null;
      livingBefore = living;
      indices.clear();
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
  public void begin(long stream, boolean shared, boolean declaredShared, SeatRows rows) {
    sharedRule = declaredShared;
    draws.begin(
        stream,
        step,
        rows,
        rows.areCells() ? positions().space().cells() : seats,
        lives == null || shared || rows.areCells() ? null : lives.numbers());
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

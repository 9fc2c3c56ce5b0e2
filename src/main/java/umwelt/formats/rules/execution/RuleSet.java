package umwelt.formats.rules.execution;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.CellChanges;
import umwelt.formats.rules.evaluation.ChangeRule;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Modifier;
import umwelt.formats.rules.evaluation.Declared.Sort;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.SeatRows.Test;
import umwelt.formats.rules.operations.AtSeat;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Links;

/** The variables of a world or a script, and how their rules start, move and show them. */
public final class RuleSet {
  /**
   * What is evaluated, with its name in messages and its stream of random numbers.
   *
   * @param shared whether it belongs to no seat
   * @param declaredShared whether its file says so
   */
  public record Evaluated(String name, long stream, boolean shared, boolean declaredShared) {}

  private final String file;
  private final List<Declared> variables;
  private final @Nullable Declared role;

  /** The lasting starts with all that they need, and then the other starts. */
  private final List<Assignment> lasting;

  private final List<Assignment> starting;
  private final List<Assignment> moving;
  private final List<Assignment> betweenEpisodes;
  private final IdentityHashMap<ChangeRule, Evaluated> changes = new IdentityHashMap<>();

  /** By verb and variable. */
  private final Map<Verb, List<Evaluated>> subjects = new EnumMap<>(Verb.class);

  /** {@code role} holds each seat's role, where there are roles. */
  public RuleSet(
      Source source, List<Declared> variables, @Nullable Declared role, DrawStreams streams) {
    this.role = role;
    file = source.fileName();
    this.variables = List.copyOf(variables);
    List<Declared> state =
        variables.stream()
            .filter(
                v ->
                    (v.sort() == Sort.FACTOR || v.sort() == Sort.NUMBER)
                        && v.rules(Verb.IS).isEmpty())
            .toList();
    List<Assignment> starts = RuleOrder.of(source, state, Verb.STARTS, Map.of(), role);
    lasting = neededByLasting(starts);
    starting = starts.stream().filter(start -> !start.variable().is(Modifier.LASTING)).toList();
    moving = moves(source, state, Verb.BECOMES);
    betweenEpisodes = moves(source, state, Verb.BETWEEN);
    DrawStreams ofLasting = new DrawStreams();
    for (Verb verb : Verb.values()) {
      subjects.put(
          verb,
          variables.stream()
              .map(
                  v ->
                      subject(
                          v,
                          verb,
                          verb == Verb.STARTS && v.is(Modifier.LASTING) ? ofLasting : streams))
              .toList());
    }
    for (Declared variable : state) {
      for (Verb verb : Verb.values()) {
        for (ChangeRule change : variable.changes(verb)) {
          String name =
              "change "
                  + variable.changes(verb).indexOf(change)
                  + " of "
                  + variable.name()
                  + (verb == Verb.BETWEEN ? " between episodes" : "");
          changes.put(
              change,
              new Evaluated(
                  "the change of " + variable.name(),
                  streams.of(name, change.rule().draws()),
                  !change.perSeat(),
                  false));
        }
      }
    }
  }

  private List<Assignment> moves(Source source, List<Declared> state, Verb verb) {
    return RuleOrder.of(
        source,
        state.stream().filter(v -> !v.rulesAndChanges(verb).isEmpty()).toList(),
        verb,
        Map.of(),
        role);
  }

  /** Every variable, by its place in a frame. */
  public List<Declared> variables() {
    return variables;
  }

  /** Those that a move can change. */
  public List<Declared> moving() {
    return moving.stream().map(Assignment::variable).distinct().toList();
  }

  /** Those that carry over from one episode to the next. */
  public List<Declared> kept() {
    return variables.stream().filter(variable -> variable.is(Modifier.KEPT)).toList();
  }

  public Frame newFrame(int seats, Links links, long key) {
    return new Frame(size(), seats, links, key);
  }

  /** How many variables a frame holds. */
  public int size() {
    return variables.size();
  }

  public boolean hasLasting() {
    return !lasting.isEmpty();
  }

  /** Draws from a key of its own, so that lasting variables start alike in every episode. */
  public void startLasting(Frame frame, long key) {
    long usual = frame.draws().swapKey(key);
    lasting.forEach(start -> start(start, frame));
    frame.draws().swapKey(usual);
  }

  /**
   * Starts the variables that are not lasting. A kept one starts only where the frame has no value
   * for it.
   */
  public void start(Frame frame) {
    starting.forEach(start -> start(start, frame));
  }

  private void start(Assignment start, Frame frame) {
    Declared variable = start.variable();
    double[] given = frame.column(variable);
    if (variable.is(Modifier.KEPT) && Arrays.stream(given).noneMatch(Double::isNaN)) {
      return;
    }
    double[] column = column(start, Verb.STARTS, frame);
    for (int seat = 0; seat < given.length && variable.is(Modifier.KEPT); seat++) {
      column[seat] = Double.isNaN(given[seat]) ? column[seat] : given[seat];
    }
    frame.set(variable, column);
  }

  /** Gives the frame its new values. The caller begins and ends the move. */
  public void move(Frame frame) {
    move(moving, Verb.BECOMES, frame);
  }

  /** Makes the whole move from the end of an episode to the start of the next. */
  public void moveBetweenEpisodes(Frame frame) {
    frame.beginMove();
    move(betweenEpisodes, Verb.BETWEEN, frame);
    frame.endMove(false);
  }

  private void move(List<Assignment> moves, Verb verb, Frame frame) {
    for (Assignment move : moves) {
      double[] column = column(move, verb, frame);
      for (ChangeRule change : move.variable().changes(verb)) {
        int seats = change.perSeat() ? frame.seats() : 1;
        for (int from = 0; from < seats; from += SeatRows.CHUNK) {
          apply(
              change,
              frame,
              SeatRows.range(from, Math.min(seats, from + SeatRows.CHUNK)),
              column,
              (seat, value) -> column[seat] = value);
        }
      }
      frame.setNew(move.variable(), column);
    }
  }

  /**
   * In a frame that changes in place: makes one seat's move at once. For seat −1 it applies the
   * rules that belong to no seat.
   */
  public void moveAlone(Frame frame, int seat) {
    int logged = Objects.requireNonNull(frame.cellChanges()).size();
    SeatRows row = SeatRows.of(new int[] {Math.max(0, seat)});
    for (Assignment move : moving) {
      Declared variable = move.variable();
      if (variable.isShared() == seat < 0 && isFor(move, frame, row.seat(0))) {
        frame.putNew(variable, row.seat(0), valueAt(variable, Verb.BECOMES, frame, row));
      }
      for (ChangeRule change : variable.changes(Verb.BECOMES)) {
        if (change.perSeat() == seat >= 0) {
          apply(
              change,
              frame,
              row,
              frame.newColumn(variable),
              (target, value) -> frame.putNew(variable, target, value));
        }
      }
    }
    CellChanges moved = Objects.requireNonNull(frame.cellChanges());
    for (int change = logged, end = moved.size(); change < end; change++) {
      frame.put(
          moved.variable(change),
          moved.seat(change),
          frame.newColumn(moved.variable(change))[moved.seat(change)]);
    }
  }

  /** In such a frame: works out one seat's variable with "is" again. */
  public void showAlone(Assignment assignment, Frame frame, SeatRows row) {
    if (isFor(assignment, frame, row.seat(0))) {
      frame.put(
          assignment.variable(), row.seat(0), valueAt(assignment.variable(), Verb.IS, frame, row));
    }
  }

  private double valueAt(Declared variable, Verb verb, Frame frame, SeatRows row) {
    return evaluate(
        subject(variable, verb),
        frame,
        row,
        rows -> RuleChoice.values(variable, verb, frame, rows))[0];
  }

  /** Takes a seat's changed value. */
  private interface Cell {
    void set(int seat, double value);
  }

  /** Amounts are added in the order of the seats that give them. */
  private void apply(ChangeRule change, Frame frame, SeatRows rows, double[] column, Cell cell) {
    Evaluated subject = Objects.requireNonNull(changes.get(change));
    double[] targets = new double[rows.size()];
    frame.setLine(change.rule().line());
    double[] amounts =
        evaluate(
            subject,
            frame,
            rows,
            all -> {
              SeatRows applying =
                  all.where(change.rule().condition().values(frame, all), Test.TRUE);
              applying.putBack(change.target().finiteValues(frame, applying), targets);
              return applying.spread(
                  change.rule().outcomes().draw(frame, applying), all, Double.NaN);
            });
    for (int row = 0; row < amounts.length; row++) {
      if (!Double.isNaN(amounts[row]) && !Double.isNaN(targets[row])) {
        int target = column.length == 1 ? 0 : AtSeat.seatOf(targets[row], frame);
        cell.set(target, column[target] + amounts[row]);
        frame.applied().set(change.rule().line());
        if (Double.isInfinite(column[target])) {
          throw fault(change.rule().line(), subject.name, -1, frame, EvaluationFault.overflow());
        }
      }
    }
  }

  /** A variable's values by its rules with "is". */
  public double[] show(Assignment assignment, Frame frame) {
    return column(assignment, Verb.IS, frame);
  }

  public Evaluated subject(Declared variable, Verb verb) {
    return Objects.requireNonNull(subjects.get(verb)).get(variable.index());
  }

  /**
   * Evaluates something for some seats. A fault names the frame's line, and the first seat that has
   * it.
   */
  public double[] evaluate(
      Evaluated subject, Frame frame, SeatRows rows, Function<SeatRows, double[]> evaluation) {
    try {
      frame.begin(subject.stream, subject.declaredShared, rows);
      return evaluation.apply(rows);
    } catch (BadInputException cause) {
      for (int row = 0; row < rows.size() && rows.size() > 1; row++) {
        evaluate(subject, frame, rows.row(row).all(), evaluation);
      }
      throw fault(
          frame.line(),
          subject.name,
          subject.shared || frame.seats() == 1 ? -1 : rows.seat(0),
          frame,
          cause);
    }
  }

  /** Places a fault that evaluating a rule raised. {@code seat} is −1 where it does not matter. */
  public BadInputException fault(
      int line, String subject, int seat, Frame frame, BadInputException cause) {
    return new BadInputException(
        place(line)
            + subject
            + (seat < 0 ? ", " : ", for seat " + (seat + 1) + " ")
            + "at step "
            + frame.step()
            + ", "
            + cause.getMessage());
  }

  /** How a message about a line begins. */
  public String place(int line) {
    return file + ":" + line + ": ";
  }

  private double[] column(Assignment assignment, Verb verb, Frame frame) {
    Declared variable = assignment.variable();
    int seats = variable.isShared() ? 1 : frame.seats();
    Evaluated subject = subject(variable, verb);
    Function<SeatRows, double[]> byRules = rows -> RuleChoice.values(variable, verb, frame, rows);
    boolean whole = assignment.role() == Assignment.ALL_ROLES && variable.belongsToAll();
    if (whole && seats <= SeatRows.CHUNK) {
      return evaluate(subject, frame, SeatRows.range(0, seats), byRules);
    }
    double[] before = verb.moves() ? frame.newColumn(variable) : frame.column(variable);
    double[] column = whole ? new double[seats] : SeatRows.range(0, seats).read(before);
    for (int from = 0; from < seats; from += SeatRows.CHUNK) {
      SeatRows chunk = SeatRows.range(from, Math.min(seats, from + SeatRows.CHUNK));
      SeatRows rows = whole ? chunk : withRole(assignment, chunk, frame);
      double[] values = evaluate(subject, frame, rows.all(), byRules);
      for (int row = 0; row < values.length; row++) {
        column[rows.seat(row)] = values[row];
      }
    }
    return column;
  }

  private SeatRows withRole(Assignment assignment, SeatRows rows, Frame frame) {
    double[] has = new double[rows.size()];
    Arrays.setAll(has, row -> isFor(assignment, frame, rows.seat(row)) ? 1 : 0);
    return rows.where(has, Test.TRUE);
  }

  private boolean isFor(Assignment assignment, Frame frame, int seat) {
    int own = role == null ? 0 : (int) frame.value(role, seat);
    return assignment.role() == Assignment.ALL_ROLES
        ? assignment.variable().belongsTo(own)
        : own == assignment.role();
  }

  private static Evaluated subject(Declared variable, Verb verb, DrawStreams streams) {
    String prefix =
        verb == Verb.STARTS && !variable.is(Modifier.LASTING)
            ? "start of "
            : verb == Verb.BETWEEN
                ? "between episodes "
                : variable.sort() == Sort.MODALITY ? "outcome of " : "";
    return new Evaluated(
        variable.name(),
        streams.of(prefix + variable.name(), variable.draws(verb)),
        variable.isShared(),
        variable.isShared());
  }

  private static List<Assignment> neededByLasting(List<Assignment> starts) {
    Set<Declared> needed = new HashSet<>();
    Deque<Assignment> found = new ArrayDeque<>();
    for (int i = starts.size() - 1; i >= 0; i--) {
      Declared variable = starts.get(i).variable();
      if (variable.is(Modifier.LASTING) || needed.contains(variable)) {
        variable.uses(Verb.STARTS).forEach(use -> needed.add(use.variable()));
        found.addFirst(starts.get(i));
      }
    }
    return List.copyOf(found);
  }
}

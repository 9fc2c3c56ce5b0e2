package umwelt.formats.rules.execution;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.CellChanges;
import umwelt.formats.rules.evaluation.ChangeRule;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Modifier;
import umwelt.formats.rules.evaluation.Declared.Sort;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Scratch;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.SeatRows.Test;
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

  /** For so few seats, new arrays cost less than scratch space does. */
  private static final int FEW = 64;

  private final String file;
  private final List<Declared> variables;
  private final @Nullable Declared role;

  /** The lasting starts with all that they need, and then the other starts. */
  private final List<Assignment> lasting;

  private final List<Assignment> starting;
  private final List<Assignment> moving;
  private final List<Assignment> betweenEpisodes;
  private final Changes changes;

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
    moving = moves(source, Verb.BECOMES);
    betweenEpisodes = moves(source, Verb.BETWEEN);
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
    changes = new Changes(this, state, streams);
  }

  private List<Assignment> moves(Source source, Verb verb) {
    return RuleOrder.of(
        source,
        variables.stream().filter(v -> !v.rulesAndChanges(verb).isEmpty()).toList(),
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

  /** Starts the variables that these seats lack, because they are newborn or have a new role. */
  public void start(Frame frame, int[] seats) {
    for (Assignment start : starting) {
      Declared variable = start.variable();
      int[] lacking =
          !variable.isOfSeats()
              ? new int[0]
              : Arrays.stream(seats)
                  .filter(
                      seat ->
                          Double.isNaN(frame.value(variable, seat)) && isFor(start, frame, seat))
                  .toArray();
      if (lacking.length > 0) {
        frame.set(variable, lacking, values(variable, Verb.STARTS, frame, SeatRows.of(lacking)));
      }
    }
  }

  private void start(Assignment start, Frame frame) {
    Declared variable = start.variable();
    double[] given = frame.column(variable);
    if (variable.is(Modifier.KEPT) && SeatRows.firstNotFinite(given) == given.length) {
      return;
    } else if (variable.isPosition() && frame.positions().space().isGrid()) {
      Movement.place(this, frame);
      return;
    }
    double[] column = column(start, Verb.STARTS, frame);
    for (int seat = 0;
        seat < Math.min(given.length, column.length) && variable.is(Modifier.KEPT);
        seat++) {
      column[seat] = Double.isNaN(given[seat]) ? column[seat] : given[seat];
    }
    if (variable.isPosition()) {
      Movement.settle(variable, Verb.STARTS, column, this, frame);
    }
    frame.set(variable, column);
  }

  /** Gives the frame its new values. The caller begins and ends the move. */
  public void move(Frame frame) {
    move(Verb.BECOMES, frame);
  }

  /** Makes the whole move from the end of an episode to the start of the next. */
  public void moveBetweenEpisodes(Frame frame) {
    frame.beginMove();
    move(Verb.BETWEEN, frame);
    frame.endMove(false);
  }

  /** Gives the frame its new values, within an episode or between two. */
  public void move(Verb verb, Frame frame) {
    for (Assignment move : verb == Verb.BETWEEN ? betweenEpisodes : moving) {
      Declared variable = move.variable();
      double[] column = column(move, verb, frame);
      for (ChangeRule change : variable.changes(verb)) {
        changes.apply(change, variable, frame, column, (row, value) -> column[row] = value);
      }
      if (variable.isPosition()) {
        Movement.settle(variable, verb, column, this, frame);
      }
      frame.setNew(variable, column);
    }
  }

  /**
   * In a frame that changes in place: makes one seat's move at once. For seat −1 it applies the
   * rules that belong to no seat. {@code whileNew} is run before the new values take effect.
   */
  public void moveAlone(Frame frame, int seat, Runnable whileNew) {
    CellChanges moved = Objects.requireNonNull(frame.cellChanges());
    int logged = moved.size();
    SeatRows own = SeatRows.of(new int[] {Math.max(0, seat)});
    for (Assignment move : moving) {
      Declared variable = move.variable();
      Changes.Receiver receiver =
          (row, value) ->
              frame.putNew(
                  variable,
                  row,
                  variable.isPosition()
                      ? Movement.settleAlone(variable, row, value, frame)
                      : value);
      if (seat >= 0 && variable.isOfSeats() && isFor(move, frame, seat)) {
        receiver.set(seat, values(variable, Verb.BECOMES, frame, own)[0]);
      } else if (seat < 0 && !variable.isOfSeats() && !variable.rules(Verb.BECOMES).isEmpty()) {
        double[] column = column(move, Verb.BECOMES, frame);
        for (int row = 0; row < column.length; row++) {
          receiver.set(row, column[row]);
        }
      }
      for (ChangeRule change : variable.changes(Verb.BECOMES)) {
        boolean bySeats = change.giver() == ChangeRule.Giver.EACH_SEAT;
        if (bySeats && seat >= 0) {
          changes.apply(change, variable, frame, own, frame.newColumn(variable), receiver);
        } else if (!bySeats && seat < 0) {
          changes.apply(change, variable, frame, frame.newColumn(variable), receiver);
        }
      }
    }
    whileNew.run();
    for (int change = logged, end = moved.size(); change < end; change++) {
      frame.put(
          moved.variable(change),
          moved.seat(change),
          frame.newColumn(moved.variable(change))[moved.seat(change)]);
    }
  }

  /** In such a frame: works out one seat's variable with "is" again. */
  public void showAlone(Assignment assignment, Frame frame, SeatRows row) {
    Declared variable = assignment.variable();
    if (isFor(assignment, frame, row.seat(0))) {
      frame.put(
          variable,
          row.seat(0),
          frame.isAlive(row.seat(0)) || isShownToTheDead(variable)
              ? values(variable, Verb.IS, frame, row)[0]
              : Double.NaN);
    }
  }

  private double[] values(Declared variable, Verb verb, Frame frame, SeatRows rows) {
    return evaluate(
        subject(variable, verb), frame, rows, all -> RuleChoice.values(variable, verb, frame, all));
  }

  /** One who has just died is paid and measured once more, and sees nothing. */
  private static boolean isShownToTheDead(Declared variable) {
    return variable.sort() != Sort.MODALITY || variable.name().equalsIgnoreCase("reward");
  }

  /** A random number from [0, 1) for each of these seats. */
  double[] lots(long stream, Frame frame, SeatRows rows) {
    frame.begin(stream, false, false, rows);
    double[] lots = new double[rows.size()];
    Arrays.setAll(lots, row -> frame.draws().next(rows.asker(row)));
    return lots;
  }

  /**
   * Gives the seats in a range, or the cells without the walls among them, a chunk at a time. What
   * is worked out for one chunk must not be kept beyond it.
   */
  static void inChunks(
      int first, int end, boolean ofCells, Frame frame, Consumer<SeatRows> receiver) {
    Scratch scratch = Scratch.ofThread();
    int mark = scratch.mark();
    BitSet walls =
        ofCells && !frame.positions().space().walls().isEmpty()
            ? frame.positions().space().walls()
            : null;
    for (int from = first; from < end; from += SeatRows.CHUNK) {
      try {
        SeatRows rows =
            SeatRows.range(from, Math.min(end, from + SeatRows.CHUNK), ofCells, scratch);
        if (walls != null) {
          double[] isWall = rows.doubles(rows.size());
          for (int row = 0; row < isWall.length; row++) {
            isWall[row] = walls.get(from + row) ? 1 : 0;
          }
          rows = rows.where(isWall, Test.NOT_TRUE).all();
        }
        receiver.accept(rows);
      } finally {
        scratch.release(mark);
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
      frame.begin(subject.stream, subject.shared, subject.declaredShared, rows);
      return evaluation.apply(rows);
    } catch (BadInputException cause) {
      for (int row = 0; row < rows.size() && rows.size() > 1; row++) {
        evaluate(subject, frame, rows.row(row).all(), evaluation);
      }
      if (rows.areCells()) {
        int columns = frame.positions().space().columns();
        String where =
            " of the cell (" + rows.seat(0) % columns + ", " + rows.seat(0) / columns + ")";
        throw fault(frame.line(), subject.name + where, -1, frame, cause);
      }
      throw fault(
          frame.line(),
          subject.name,
          subject.shared || frame.seats() == 1 ? -1 : rows.asker(0),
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
            + (seat < 0 ? ", " : ", for seat " + (long) frame.seatOf(seat) + " ")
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
    int size = frame.size(variable);
    int count =
        variable.isOfSeats() && !(verb == Verb.IS && isShownToTheDead(variable))
            ? frame.living()
            : size;
    boolean forAll = assignment.role() == Assignment.ALL_ROLES && variable.belongsToAll();
    boolean whole =
        forAll
            && count == size
            && !(variable.isOfCells() && !frame.positions().space().walls().isEmpty());
    if (whole && frame.seats() <= FEW && size > 0 && !variable.isOfCells()) {
      return values(variable, verb, frame, SeatRows.range(0, size));
    }
    double[] before = verb.moves() ? frame.newColumn(variable) : frame.column(variable);
    if (verb.moves() && variable.rules(verb).isEmpty()) {
      return Frame.copy(before, size);
    }
    double[] column = whole ? new double[size] : Frame.copy(before, size);
    Arrays.fill(column, verb.moves() ? size : count, size, Double.NaN);
    inChunks(
        0,
        count,
        variable.isOfCells(),
        frame,
        chunk -> {
          SeatRows rows = forAll ? chunk : withRole(assignment, chunk, frame);
          double[] values = values(variable, verb, frame, rows.all());
          if (forAll
              && values.length > 0
              && rows.seat(values.length - 1) - rows.seat(0) == values.length - 1) {
            System.arraycopy(values, 0, column, rows.seat(0), values.length);
          } else {
            for (int row = 0; row < values.length; row++) {
              column[rows.seat(row)] = values[row];
            }
          }
        });
    return column;
  }

  private SeatRows withRole(Assignment assignment, SeatRows rows, Frame frame) {
    double[] has = rows.doubles(rows.size());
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

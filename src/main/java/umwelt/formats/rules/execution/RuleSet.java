package umwelt.formats.rules.execution;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Modifier;
import umwelt.formats.rules.evaluation.Declared.Sort;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Outcomes;
import umwelt.formats.rules.evaluation.ParsedRule;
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
  public record Subject(String name, long stream, boolean shared, boolean declaredShared) {}

  private final String file;
  private final int size;
  private final @Nullable Declared role;

  /** The lasting starts with all that they need, and then the other starts. */
  private final List<Assignment> lasting;

  private final List<Assignment> starting;
  private final List<Assignment> moving;

  /** By variable and verb. */
  private final Subject[][] subjects;

  /** {@code role} holds each seat's role, where there are roles. */
  public RuleSet(
      Source source, List<Declared> variables, @Nullable Declared role, DrawStreams streams) {
    this.role = role;
    file = source.fileName();
    size = variables.size();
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
    moving =
        RuleOrder.of(
            source,
            state.stream().filter(v -> !v.rules(Verb.BECOMES).isEmpty()).toList(),
            Verb.BECOMES,
            Map.of(),
            role);
    DrawStreams ofLasting = new DrawStreams();
    subjects =
        variables.stream()
            .map(
                v ->
                    Stream.of(Verb.values())
                        .map(
                            verb ->
                                subject(
                                    v,
                                    verb,
                                    verb == Verb.STARTS && v.is(Modifier.LASTING)
                                        ? ofLasting
                                        : streams))
                        .toArray(Subject[]::new))
            .toArray(Subject[][]::new);
  }

  public Frame newFrame(int seats, Links links, long key) {
    return new Frame(size, seats, links, key);
  }

  /** How many variables a frame holds. */
  public int size() {
    return size;
  }

  public boolean hasLasting() {
    return !lasting.isEmpty();
  }

  /** Draws from a key of its own, so that lasting variables start alike in every episode. */
  public void startLasting(Frame frame, long key) {
    long usual = frame.draws().swapKey(key);
    lasting.forEach(start -> frame.set(start.variable(), column(start, Verb.STARTS, frame)));
    frame.draws().swapKey(usual);
  }

  /** Starts the variables that are not lasting. */
  public void start(Frame frame) {
    starting.forEach(start -> frame.set(start.variable(), column(start, Verb.STARTS, frame)));
  }

  /** Gives the frame its new values. The caller begins and ends the move. */
  public void move(Frame frame) {
    for (Assignment move : moving) {
      frame.setNew(move.variable(), column(move, Verb.BECOMES, frame));
    }
  }

  /** A variable's values by its rules with "is". */
  public double[] show(Assignment assignment, Frame frame) {
    return column(assignment, Verb.IS, frame);
  }

  public Subject subject(Declared variable, Verb verb) {
    return subjects[variable.index()][verb.ordinal()];
  }

  /**
   * Evaluates something for some seats. A fault names the frame's line, and the first seat that has
   * it.
   */
  public double[] evaluate(
      Subject subject, Frame frame, SeatRows rows, Function<SeatRows, double[]> evaluation) {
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
    Subject subject = subject(variable, verb);
    Function<SeatRows, double[]> byRules = rows -> values(variable, verb, frame, rows);
    boolean whole = assignment.role() == Assignment.ALL_ROLES && variable.belongsToAll();
    if (whole && seats <= SeatRows.CHUNK) {
      return evaluate(subject, frame, SeatRows.range(0, seats), byRules);
    }
    double[] before = verb == Verb.BECOMES ? frame.newColumn(variable) : frame.column(variable);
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
    double[] has = rows.read(frame.column(Objects.requireNonNull(role)));
    for (int row = 0; row < has.length; row++) {
      int own = (int) has[row];
      has[row] =
          (assignment.role() == Assignment.ALL_ROLES
                  ? assignment.variable().belongsTo(own)
                  : own == assignment.role())
              ? 1
              : 0;
    }
    return rows.where(has, Test.TRUE);
  }

  /** The last rule that holds and has a value wins. */
  private static double[] values(Declared variable, Verb verb, Frame frame, SeatRows rows) {
    List<ParsedRule> rules = variable.rules(verb);
    double[] values = rows.filled(Double.NaN);
    boolean[] covered = new boolean[variable.sort() == Sort.MODALITY ? values.length : 0];
    SeatRows open = rows.all();
    for (int r = rules.size() - 1; r >= 0 && open.size() > 0; r--) {
      ParsedRule rule = rules.get(r);
      frame.setLine(rule.line());
      double[] holds = rule.condition().values(frame, open);
      for (int row = 0; row < holds.length && covered.length > 0; row++) {
        covered[open.origin(row)] |= holds[row] != 0;
      }
      SeatRows applying = open.where(holds, Test.TRUE);
      if (applying.size() > 0) {
        double[] drawn = rule.outcomes().draw(frame, applying);
        for (int row = 0; row < drawn.length; row++) {
          values[open.origin(applying.origin(row))] = drawn[row];
        }
        int before = open.size();
        open = rows.where(values, Test.UNKNOWN);
        if (open.size() < before) {
          frame.applied().set(rule.line());
        }
      }
    }
    frame.setLine(variable.line());
    for (int row = 0; row < open.size(); row++) {
      values[open.origin(row)] =
          fallback(
              variable,
              verb,
              covered.length > 0 && covered[open.origin(row)],
              frame,
              open.seat(row));
    }
    for (int row = 0; row < covered.length; row++) {
      values[row] = values[row] == Outcomes.UNSEEN ? Double.NaN : values[row];
    }
    return values;
  }

  private static double fallback(
      Declared variable, Verb verb, boolean covered, Frame frame, int seat) {
    if (verb == Verb.BECOMES) {
      return frame.value(variable, seat);
    } else if (variable.size() == 0) {
      return 0;
    } else if (verb == Verb.STARTS) {
      return frame.draws().nextBelow(seat, variable.size());
    } else if (covered) {
      return Double.NaN;
    }
    throw new BadInputException(
        "has no rule. Add one, or a default such as \"otherwise, "
            + variable.name()
            + " is unseen\"");
  }

  private static Subject subject(Declared variable, Verb verb, DrawStreams streams) {
    String prefix =
        verb == Verb.STARTS && !variable.is(Modifier.LASTING)
            ? "start of "
            : variable.sort() == Sort.MODALITY ? "outcome of " : "";
    return new Subject(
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

package umwelt.formats.rules.evaluation;

import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared.Modifier;
import umwelt.formats.rules.evaluation.Declared.Sort;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Links;

/** The variables of a world or a script, and how their rules start and move them. */
public final class RuleSet {
  private final String file;
  private final int size;
  private final @Nullable Declared role;
  private final List<Declared> starting;
  private final List<Declared> moving;

  /** {@code role} holds each seat's role, where there are roles. */
  public RuleSet(Source source, List<Declared> variables, @Nullable Declared role) {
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
    starting = RuleOrder.of(source, state, Verb.STARTS);
    moving =
        RuleOrder.of(
            source,
            state.stream().filter(v -> !v.rules(Verb.BECOMES).isEmpty()).toList(),
            Verb.BECOMES);
  }

  public Frame newFrame(int seats, Links links, long key) {
    return new Frame(size, seats, links, key);
  }

  /** How many variables a frame holds. */
  public int size() {
    return size;
  }

  /** Lasting variables draw from {@code lastingKey}, so that they start alike in every episode. */
  public void start(Frame frame, long lastingKey) {
    for (Declared variable : starting) {
      if (variable.is(Modifier.LASTING)) {
        frame.drawFor(variable.name(), lastingKey);
      } else {
        frame.drawFor("start of " + variable.name());
      }
      frame.set(variable, values(variable, Verb.STARTS, frame));
    }
  }

  /** Gives the frame its new values. The caller ends the move. */
  public void move(Frame frame) {
    frame.beginMove();
    for (Declared variable : moving) {
      frame.drawFor(variable.name());
      frame.setNew(variable, values(variable, Verb.BECOMES, frame));
    }
  }

  /** Sets a variable by its rules with "is". */
  public void show(Declared variable, Frame frame) {
    frame.drawFor(
        variable.sort() == Sort.MODALITY ? "outcome of " + variable.name() : variable.name());
    frame.set(variable, values(variable, Verb.IS, frame));
  }

  /** Places a fault that evaluating a rule raised. {@code seat} is −1 where it does not matter. */
  public BadInputException fault(
      int line, String subject, int seat, Frame frame, BadInputException cause) {
    return new BadInputException(
        file
            + ":"
            + line
            + ": "
            + subject
            + (seat < 0 ? ", " : ", for seat " + (seat + 1) + " ")
            + "at step "
            + frame.step()
            + ", "
            + cause.getMessage());
  }

  private double[] values(Declared variable, Verb verb, Frame frame) {
    List<ParsedRule> rules = variable.rules(verb);
    boolean shared = variable.is(Modifier.SHARED);
    boolean everyone = shared || variable.belongsToAll();
    double[] values = new double[shared ? 1 : frame.seats()];
    for (int seat = 0; seat < values.length; seat++) {
      frame.turnTo(seat);
      boolean has =
          everyone || role == null || variable.belongsTo((int) frame.value(role.index(), seat));
      values[seat] = has ? value(variable, verb, rules, frame) : Double.NaN;
    }
    return values;
  }

  /** The last rule that holds and has a value wins. */
  private double value(Declared variable, Verb verb, List<ParsedRule> rules, Frame frame) {
    int line = variable.line();
    try {
      boolean covered = false;
      for (int r = rules.size() - 1; r >= 0; r--) {
        ParsedRule rule = rules.get(r);
        line = rule.line();
        double condition = rule.condition().value(frame);
        covered |= condition != 0;
        double value = Expression.isTrue(condition) ? rule.outcomes().draw(frame) : Double.NaN;
        if (!Double.isNaN(value)) {
          frame.applied().set(line);
          return value == Outcomes.UNSEEN && variable.size() > 0 ? Double.NaN : value;
        }
      }
      line = variable.line();
      return fallback(variable, verb, covered, frame);
    } catch (BadInputException cause) {
      throw fault(
          line,
          variable.name(),
          variable.is(Modifier.SHARED) || frame.seats() == 1 ? -1 : frame.seat(),
          frame,
          cause);
    }
  }

  private static double fallback(Declared variable, Verb verb, boolean covered, Frame frame) {
    if (verb == Verb.BECOMES) {
      return frame.value(variable.index(), frame.seat());
    } else if (variable.size() == 0) {
      return 0;
    } else if (verb == Verb.STARTS) {
      return frame.randomBelow(variable.size());
    } else if (covered) {
      return Double.NaN;
    }
    throw new BadInputException(
        "has no rule. Add one, or a default such as \"otherwise, "
            + variable.name()
            + " is unseen\"");
  }
}

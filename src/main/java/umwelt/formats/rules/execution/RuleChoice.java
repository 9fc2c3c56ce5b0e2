package umwelt.formats.rules.execution;

import java.util.Arrays;
import java.util.List;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Sort;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Outcomes;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.SeatRows.Test;
import umwelt.model.BadInputException;

/** Gives each row the value of the last rule that holds and has one. */
final class RuleChoice {
  private RuleChoice() {}

  static double[] values(Declared variable, Verb verb, Frame frame, SeatRows rows) {
    List<ParsedRule> rules = variable.rules(verb);
    double[] values = null;
    // For a modality, not 0 where some rule's condition is not false.
    double[] covered = variable.sort() == Sort.MODALITY ? rows.filled(0) : null;
    SeatRows open = rows.all();
    for (int r = rules.size() - 1; r >= 0 && open.size() > 0; r--) {
      ParsedRule rule = rules.get(r);
      frame.setLine(rule.line());
      SeatRows applying = open.all();
      if (!rule.condition().is(1)) {
        double[] holds = rule.condition().values(frame, open);
        for (int row = 0; covered != null && row < holds.length; row++) {
          covered[open.origin(row)] += Math.abs(holds[row]);
        }
        applying = open.where(holds, Test.TRUE);
      } else if (covered != null) {
        Arrays.fill(covered, 1);
      }
      if (applying.size() > 0) {
        double[] drawn = applying.spread(rule.outcomes().draw(frame, applying), open, Double.NaN);
        if (values == null) {
          values = drawn;
        } else {
          open.putBack(drawn, values);
        }
        int before = open.size();
        open = rows.where(values, Test.UNKNOWN);
        if (open.size() < before) {
          frame.applied().set(rule.line());
        }
      }
    }
    values = values == null ? rows.doubles(rows.size()) : values;
    frame.setLine(variable.line());
    for (int row = 0; row < open.size(); row++) {
      values[open.origin(row)] =
          fallback(
              variable,
              verb,
              covered != null && covered[open.origin(row)] != 0,
              frame,
              open.seat(row));
    }
    for (int row = 0; covered != null && row < values.length; row++) {
      values[row] = values[row] == Outcomes.UNSEEN ? Double.NaN : values[row];
    }
    return values;
  }

  private static double fallback(
      Declared variable, Verb verb, boolean covered, Frame frame, int seat) {
    if (verb.moves()) {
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
}

package umwelt.formats.rules.execution;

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

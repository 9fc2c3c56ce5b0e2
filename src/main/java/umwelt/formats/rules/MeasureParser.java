package umwelt.formats.rules;

import java.util.ArrayList;
import java.util.List;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.rules.execution.DrawStreams;
import umwelt.formats.rules.execution.RuleSet;
import umwelt.formats.rules.syntax.Declarations;
import umwelt.formats.rules.syntax.ExpressionParser;
import umwelt.formats.rules.syntax.Inputs;
import umwelt.formats.rules.syntax.StatementTokens;
import umwelt.formats.rules.syntax.Term;
import umwelt.model.BadInputException;
import umwelt.model.Names;

/** Parses "[shared] measure NAME: VALUE[, on average]". */
record MeasureParser(Declarations declarations, StatementTokens sentence, int role) {
  static boolean sees(StatementTokens sentence) {
    return (sentence.sees(0, "measure") && (sentence.sees(2, ":") || !sentence.seesVerb(1)))
        || (sentence.sees(0, "shared") && sentence.sees(1, "measure"));
  }

  /** {@code condition} says at which steps it is taken. */
  WorldRules.Measure read(Term condition, DrawStreams streams) {
    boolean shared = sentence.takes("shared");
    sentence.takes("measure");
    int line = sentence.line();

    String name = sentence.word("the measure's name");
    if (!sentence.takes(":", "=")) {
      throw sentence.unexpected("a colon and then what to measure");
    }
    Term value =
        new ExpressionParser(declarations, sentence).condition("what to measure").asNumber();
    Term when = shared ? condition : Inputs.forRole(declarations, role, condition);

    Needs needs = value.needs().and(when.needs());
    declarations.noteNeeds(needs, line);
    if (shared && needs.isPerSeat()) {
      throw new BadInputException(
          name
              + " is shared, so it belongs to no one seat. Say whose value is meant, as in mean(X"
              + " over everyone) or \"X of seat 1\"");
    } else if (needs.uses().stream().anyMatch(use -> use.time() == Use.Time.NEW)) {
      throw new BadInputException(
          "a measure sees the state after the move, so it has no new values. For the one before,"
              + " write \"previous\"");
    }
    WorldRules.OverTime overTime = sentence.takes(",") ? overTime() : WorldRules.OverTime.LAST;
    sentence.requireEnd("the end of the line, or a comma and \"on average\"");
    boolean draws = needs.has(Trait.CHANCE) || needs.has(Trait.TIE);
    boolean seatless = shared || !(needs.isPerSeat() || needs.has(Trait.CHANCE));
    return new WorldRules.Measure(
        new RuleSet.Subject(name, streams.of("measure " + name, draws), seatless, shared),
        line,
        role,
        when.code(),
        value.code(),
        overTime,
        !condition.equals(Term.TRUE));
  }

  private WorldRules.OverTime overTime() {
    List<String> words = new ArrayList<>();
    while (!sentence.ended()) {
      words.add(sentence.word("how to sum it up"));
    }
    List<String> ways =
        List.of("at the end", "on average", "in total", "at its highest", "at its lowest");
    return List.of(WorldRules.OverTime.values())
        .get(Names.require(String.join(" ", words), ways, "a way to sum up a measure"));
  }
}

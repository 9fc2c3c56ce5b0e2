package umwelt.formats.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.rules.execution.DrawStreams;
import umwelt.formats.rules.execution.Measure;
import umwelt.formats.rules.execution.RuleSet;
import umwelt.formats.rules.syntax.Declarations;
import umwelt.formats.rules.syntax.ExpressionParser;
import umwelt.formats.rules.syntax.Inputs;
import umwelt.formats.rules.syntax.StatementTokens;
import umwelt.formats.rules.syntax.Term;
import umwelt.model.BadInputException;
import umwelt.model.Names;

/** Parses and gathers a file's statements "[shared] measure NAME: VALUE[, on average]". */
final class MeasureParser {
  private static final int MOST_MEASURES = 200;

  private final Declarations declarations;
  private final DrawStreams streams;
  private final List<Measure> measures = new ArrayList<>();

  MeasureParser(Declarations declarations, DrawStreams streams) {
    this.declarations = declarations;
    this.streams = streams;
  }

  List<Measure> measures() {
    return measures;
  }

  List<Expression> expressions() {
    return measures.stream()
        .flatMap(measure -> Stream.of(measure.condition(), measure.value()))
        .toList();
  }

  /** Lets the rules between episodes name them, and the total reward. */
  void offer() {
    declarations.offerMeasure(Inputs.REWARD, false);
    measures.forEach(measure -> declarations.offerMeasure(measure.name(), measure.shared()));
  }

  static boolean sees(StatementTokens sentence) {
    return (sentence.sees(0, "measure") && (sentence.sees(2, ":") || !sentence.seesVerb(1)))
        || (sentence.sees(0, "shared") && sentence.sees(1, "measure"));
  }

  /** {@code condition} says at which steps it is taken. */
  void read(StatementTokens sentence, int role, Term condition) {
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
    Measure.OverTime overTime = sentence.takes(",") ? overTime(sentence) : Measure.OverTime.LAST;
    sentence.requireEnd("the end of the line, or a comma and \"on average\"");
    boolean draws = needs.has(Trait.CHANCE) || needs.has(Trait.TIE);
    boolean seatless = shared || !(needs.isPerSeat() || needs.has(Trait.CHANCE));
    if (measures.size() == MOST_MEASURES) {
      throw new BadInputException("this measure is past the limit of " + MOST_MEASURES);
    } else if (measures.stream().anyMatch(other -> other.name().equals(name))) {
      throw new BadInputException(
          "there is a measure "
              + name
              + " already. Give this one another name"
              + (declarations.roles().size() > 0 ? ", or give both under \"every role\"" : ""));
    }
    measures.add(
        new Measure(
            new RuleSet.Evaluated(name, streams.of("measure " + name, draws), seatless, shared),
            line,
            role,
            when.code(),
            value.code(),
            overTime,
            !condition.equals(Term.TRUE)));
  }

  private static Measure.OverTime overTime(StatementTokens sentence) {
    List<String> words = new ArrayList<>();
    while (!sentence.ended()) {
      words.add(sentence.word("how to sum it up"));
    }
    List<String> ways =
        List.of("at the end", "on average", "in total", "at its highest", "at its lowest");
    return List.of(Measure.OverTime.values())
        .get(Names.require(String.join(" ", words), ways, "a way to sum up a measure"));
  }
}

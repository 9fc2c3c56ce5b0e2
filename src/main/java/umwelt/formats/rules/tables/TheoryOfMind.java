package umwelt.formats.rules.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Outcomes;
import umwelt.formats.rules.syntax.Declarations;
import umwelt.formats.rules.syntax.OutcomeParser;
import umwelt.formats.rules.syntax.StatementTokens;
import umwelt.formats.rules.syntax.Term;
import umwelt.model.Numbers;
import umwelt.model.Structure;

/**
 * Reads what a model says about another agent, and turns "the action at level N" into that agent's
 * policy.
 */
final class TheoryOfMind implements OutcomeParser.Levels {
  private static final int HIGHEST_LEVEL = 50;

  private final Declarations declarations;
  private final ModelContext context;

  /** By the name of the other's factor: the factor of this model whose state it has. */
  private final Map<String, Declared> known = new LinkedHashMap<>();

  private String file = "";
  private int line;
  private boolean used;

  TheoryOfMind(Declarations declarations, ModelContext context) {
    this.declarations = declarations;
    this.context = context;
  }

  /**
   * Reads "the other knows A as B, C" or "the other has the model FILE", if the statement is one.
   */
  void read(StatementTokens sentence) {
    if (!sentence.sees(0, "the") || !sentence.sees(1, "other")) {
      return;
    }
    sentence.takes("the");
    sentence.takes("other");
    line = sentence.line();
    if (sentence.takes("has")) {
      sentence.takes("the");
      sentence.require("model", "\"the model\" and a file's name");
      file = sentence.fileBeside();
    } else {
      sentence.require("knows", "\"knows\" or \"has the model\"");
      do {
        Declared own = declarations.factor(sentence.word("a factor"));
        known.put(
            sentence.takes("as") ? sentence.word("a factor of the other's model") : own.name(),
            own);
      } while (sentence.takes(",", "and") && !sentence.ended());
    }
    sentence.requireEnd("\"as\", a comma or the end of the line");
  }

  /** Notes statements about the other that no rule needs. */
  void noteIfIdle() {
    if (line > 0 && !used) {
      declarations
          .source()
          .note(
              line, "this has no effect, because no rule says \"becomes the action at level ...\"");
    }
  }

  @Override
  public OutcomeParser.Prediction predict(Declared subject, Term level) {
    used = true;
    // An imagined agent reasons one level below its own, whatever the rule says.
    Term depth =
        context.level().isPresent() ? Term.constant(context.level().getAsInt() - 1) : level;
    Needs needs = known.values().stream().map(Needs::of).reduce(level.needs(), Needs::and);
    List<Expression> inputs =
        Stream.concat(Stream.of(depth), known.values().stream().map(Term::of))
            .map(Term::code)
            .toList();
    Map<List<Integer>, double[]> policies = new HashMap<>();
    return new OutcomeParser.Prediction(
        new Outcomes.Weighted(
            inputs,
            values -> {
              List<Integer> key = new ArrayList<>(List.of(whole(values[0])));
              Arrays.stream(values).skip(1).forEach(state -> key.add((int) state));
              return policies.computeIfAbsent(key, unseen -> policy(subject, key));
            }),
        needs);
  }

  private static int whole(double level) {
    if (level != Math.rint(level) || level < -1 || level > HIGHEST_LEVEL) {
      throw new EvaluationFault(
          "needs the level "
              + Numbers.brief(level)
              + ", but a level is a whole number from -1 to "
              + HIGHEST_LEVEL);
    }
    return (int) level;
  }

  /** {@code key} holds the level, and then the state of each known factor. */
  private double[] policy(Declared subject, List<Integer> key) {
    if (key.get(0) < 0) {
      double[] even = new double[subject.size()];
      Arrays.fill(even, 1.0 / even.length);
      return even;
    }
    declarations.source().spend(300);
    ModelContext.OtherAgent other = context.others().at(file, key.get(0));
    return spread(
        other.policy(states(other.structure(), key)), other.structure().actionLabels(), subject);
  }

  private int[] states(Structure other, List<Integer> key) {
    int[] states = new int[other.factorCount()];
    Arrays.fill(states, -1);
    int position = 1;
    for (Map.Entry<String, Declared> pair : known.entrySet()) {
      String label = pair.getValue().label(key.get(position++));
      int factor = declarations.source().at(line, () -> other.factor(pair.getKey()));
      states[factor] =
          declarations.source().at(line, () -> other.factors().get(factor).indexOf(label));
    }
    return states;
  }

  /** An action that joins several controls goes to the one label that the subject has of them. */
  private static double[] spread(double[] probabilities, List<String> actions, Declared subject) {
    double[] byLabel = new double[subject.size()];
    for (int a = 0; a < probabilities.length; a++) {
      String action = actions.get(a);
      int label =
          Stream.concat(Stream.of(action), Stream.of(action.split("\\+", -1)))
              .mapToInt(subject.labels()::find)
              .filter(found -> found >= 0)
              .findFirst()
              .orElseThrow(
                  () ->
                      new EvaluationFault(
                          "would be "
                              + action
                              + ", which "
                              + subject.name()
                              + " does not have. Give it a label for each of the other's actions"));
      byLabel[label] += probabilities[a];
    }
    return byLabel;
  }
}

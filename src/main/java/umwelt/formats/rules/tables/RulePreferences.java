package umwelt.formats.rules.tables;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.rules.syntax.Declarations;
import umwelt.formats.rules.syntax.ExpressionParser;
import umwelt.formats.rules.syntax.StatementTokens;
import umwelt.formats.rules.syntax.Term;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Links;
import umwelt.model.Numbers;
import umwelt.model.Variable;

/** The "prefer" lines of a .model file. A later line overrides the outcomes and steps it names. */
final class RulePreferences {
  private static final int LAST_STEP = 100_000;

  /**
   * One preference, from the first step to the last, or for good if that is 0.
   *
   * @param outcome −1 for a formula over all outcomes
   */
  private record Wish(Declared modality, int first, int last, int outcome, Term value, int line) {}

  private final List<Wish> wishes = new ArrayList<>();

  /**
   * Reads what follows "prefer": "MODALITY [at step N [to M] | from step N]: LABEL VALUE, ...", or
   * "... by VALUE".
   */
  void read(StatementTokens sentence, Declarations declarations) {
    Declared modality = declarations.modality(sentence.word("a modality"));
    ExpressionParser values = new ExpressionParser(declarations, sentence);
    int first = 1;
    int last = 0;
    boolean bounded = sentence.sees(0, "at");
    if (sentence.takes("at", "from")) {
      sentence.takes("step", "steps");
      first = step(values, 1);
      last = sentence.takes("to") ? step(values, first) : bounded ? first : 0;
    }
    if (sentence.takes("by")) {
      Term formula = values.about(modality).condition("a log preference").asNumber();
      if (formula.needs().uses().stream().anyMatch(use -> !use.equals(Use.now(modality)))) {
        throw new BadInputException(
            "a preference may use "
                + modality.name()
                + " and parameters only. Let an unobserved modality show what else matters");
      }
      wishes.add(new Wish(modality, first, last, -1, formula, sentence.line()));
      sentence.requireEnd("the end of the line");
      return;
    }
    sentence.require(
        ":", "a colon, as in \"prefer " + modality.name() + ": " + modality.label(0) + " 2\"");
    do {
      int outcome =
          modality
              .labels()
              .require(sentence.word("an outcome"), "an outcome of " + modality.name());
      sentence.takes("=");
      Term value = values.sum("a log preference");
      value.constantValue("a log preference", declarations.drawn().typicalFrame());
      wishes.add(new Wish(modality, first, last, outcome, value, sentence.line()));
    } while (sentence.takes(",") && !sentence.ended());
    sentence.requireEnd("a comma before the next outcome");
  }

  /**
   * For one agent's drawn parameters: by modality, a row for each step. The last row holds from
   * then on.
   */
  Map<Declared, List<double[]>> byStep(Source source, double[] parameters) {
    Map<Declared, List<double[]>> byStep = new LinkedHashMap<>();
    for (Wish wish : wishes) {
      source.at(
          wish.line,
          () ->
              apply(
                  wish,
                  byStep.computeIfAbsent(wish.modality, key -> new ArrayList<>()),
                  source,
                  parameters));
    }
    return byStep;
  }

  static GenerativeModel applyTo(
      GenerativeModel indifferent, Map<Declared, List<double[]>> byStep, Source source) {
    GenerativeModel model = indifferent;
    long values = model.structure().modalities().stream().mapToLong(Variable::size).sum();
    for (Map.Entry<Declared, List<double[]>> entry : byStep.entrySet()) {
      // Each call to prefer normalises the preferences of every modality again.
      values += (long) entry.getValue().size() * entry.getKey().size();
      source.spend(2 * values);
      model = model.prefer(entry.getKey().name(), entry.getValue().toArray(double[][]::new));
    }
    return model;
  }

  /**
   * An outcome for which a formula has no value, such as a label that is no number, is left as it
   * was.
   */
  private static List<double[]> apply(
      Wish wish, List<double[]> rows, Source source, double[] parameters) {
    int size = wish.modality.size();
    while (rows.size() < Math.max(wish.first, wish.last + 1)) {
      source.spend(100 + 10L * size);
      source.reserve(100 + 32L * size);
      rows.add(rows.isEmpty() ? new double[size] : rows.get(rows.size() - 1).clone());
    }
    List<double[]> chosen = rows.subList(wish.first - 1, wish.last == 0 ? rows.size() : wish.last);
    double[] values =
        wish.outcome < 0
            ? byFormula(wish, source, parameters)
            : new double[] {
              wish.value.constantValue("a log preference", Frame.empty().bind(parameters))
            };
    for (int i = 0; i < values.length; i++) {
      if (Math.abs(values[i]) > GenerativeModel.LARGEST_PREFERENCE) {
        throw new BadInputException("a log preference lies between -1e12 and 1e12");
      }
      source.spend(chosen.size());
      for (double[] row : Double.isNaN(values[i]) ? List.<double[]>of() : chosen) {
        row[wish.outcome < 0 ? i : wish.outcome] = values[i] + 0.0;
      }
    }
    return rows;
  }

  private static double[] byFormula(Wish wish, Source source, double[] parameters) {
    int size = wish.modality.size();
    source.spend((long) wish.value.needs().size() * size);
    Frame frame = new Frame(wish.modality.index() + 1, size, Links.COMPLETE, 0).bind(parameters);
    frame.set(wish.modality, IntStream.range(0, size).asDoubleStream().toArray());
    try {
      return wish.value.code().values(frame, SeatRows.range(0, size));
    } catch (EvaluationFault fault) {
      throw new BadInputException("this preference " + fault.getMessage());
    }
  }

  private static int step(ExpressionParser values, int earliest) {
    double step = values.sum("a step").constantValue("a step");
    if (step != Math.rint(step) || step < earliest || step > LAST_STEP) {
      throw new BadInputException(
          "this step must be a whole number from " + earliest + " to " + Numbers.count(LAST_STEP));
    }
    return (int) step;
  }
}

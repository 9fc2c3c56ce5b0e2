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

  private final Source source;

  /** By modality, a row for each step. The last row holds from then on. */
  private final Map<Declared, List<double[]>> byStep = new LinkedHashMap<>();

  RulePreferences(Source source) {
    this.source = source;
  }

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
    List<double[]> rows = rows(modality, Math.max(first, last + 1));
    List<double[]> chosen = rows.subList(first - 1, last == 0 ? rows.size() : last);
    if (sentence.takes("by")) {
      byFormula(modality, values.about(modality).condition("a log preference").asNumber(), chosen);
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
      set(chosen, outcome, values.sum("a log preference").constantValue("a log preference"));
    } while (sentence.takes(",") && !sentence.ended());
    sentence.requireEnd("a comma before the next outcome");
  }

  /**
   * An outcome for which the formula has no value, such as a label that is no number, is left as it
   * was.
   */
  private void byFormula(Declared modality, Term formula, List<double[]> rows) {
    if (formula.needs().uses().stream().anyMatch(use -> !use.equals(Use.now(modality)))) {
      throw new BadInputException(
          "a preference may use "
              + modality.name()
              + " and parameters only. Let an unobserved modality show what else matters");
    }
    source.spend((long) formula.needs().size() * modality.size());
    Frame frame = new Frame(modality.index() + 1, modality.size(), Links.COMPLETE, 0);
    frame.set(modality, IntStream.range(0, modality.size()).asDoubleStream().toArray());
    double[] values;
    try {
      values = formula.code().values(frame, SeatRows.range(0, modality.size()));
    } catch (EvaluationFault fault) {
      throw new BadInputException("this preference " + fault.getMessage());
    }
    for (int outcome = 0; outcome < values.length; outcome++) {
      if (!Double.isNaN(values[outcome])) {
        set(rows, outcome, values[outcome] + 0.0);
      }
    }
  }

  private void set(List<double[]> rows, int outcome, double value) {
    if (Math.abs(value) > GenerativeModel.LARGEST_PREFERENCE) {
      throw new BadInputException("a log preference lies between -1e12 and 1e12");
    }
    source.spend(rows.size());
    rows.forEach(row -> row[outcome] = value);
  }

  GenerativeModel applyTo(GenerativeModel indifferent) {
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

  private List<double[]> rows(Declared modality, int steps) {
    List<double[]> rows = byStep.computeIfAbsent(modality, key -> new ArrayList<>());
    while (rows.size() < steps) {
      source.spend(100 + 10L * modality.size());
      source.reserve(100 + 32L * modality.size());
      rows.add(rows.isEmpty() ? new double[modality.size()] : rows.get(rows.size() - 1).clone());
    }
    return rows;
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

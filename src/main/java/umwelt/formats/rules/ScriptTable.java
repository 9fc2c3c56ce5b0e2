package umwelt.formats.rules;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Sort;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.operations.BuiltIn;
import umwelt.model.BadInputException;

/**
 * What a script does after each observation, where nothing else has a say in it. Each row is worked
 * out by the script's own rules when an agent first needs it.
 */
final class ScriptTable {
  private static final int MOST_ROWS = 4096;

  /** With drawn parameters, each agent may have a table to itself. */
  private static final int MOST_ROWS_OF_ONE_AGENT = 16;

  private static final double[] NO_MEASURES = {};

  /** {@code applied} has a bit for the rule that gave the probabilities, if one did. */
  private record ScriptAnswer(double[] probabilities, long applied) {}

  private final Script script;
  private final List<ParsedRule> rules;

  /** For each modality its outcomes and one more for unseen, or 1 if no rule reads it. */
  private final int[] sizes;

  private final AtomicReferenceArray<@Nullable ScriptAnswer> rows;

  private ScriptTable(Script script, List<ParsedRule> rules, int[] sizes, int count) {
    this.script = script;
    this.rules = rules;
    this.sizes = sizes;
    rows = new AtomicReferenceArray<>(count);
  }

  /** Null unless the script is a function of its observation, with few enough of those. */
  static @Nullable ScriptTable of(Script script, ScriptRules parsed, boolean hasDrawnParameters) {
    List<ParsedRule> rules = parsed.choice.rules(Verb.IS);
    if (!parsed.onlyReacts || rules.size() > Long.SIZE) {
      return null;
    }
    List<Declared> modalities = parsed.declarations.modalities();
    int[] sizes = new int[modalities.size()];
    double count = 1;
    for (int m = 0; m < sizes.length; m++) {
      Declared modality = modalities.get(m);
      boolean read = rules.stream().anyMatch(rule -> rule.needs().reads(modality));
      sizes[m] = read ? modality.size() + 1 : 1;
      count *= sizes[m];
    }
    return count > (hasDrawnParameters ? MOST_ROWS_OF_ONE_AGENT : MOST_ROWS)
        ? null
        : new ScriptTable(script, rules, sizes, (int) count);
  }

  /** Whether a rule reads nothing but the present observation and parameters, and draws nothing. */
  static boolean onlyReacts(ParsedRule rule) {
    Needs needs = rule.needs();
    return !needs.has(Trait.CHANCE)
        && !needs.has(Trait.TIE)
        && !needs.has(Trait.OTHER_TIME)
        && needs.uses().stream().allMatch(use -> use.variable().sort() == Sort.MODALITY)
        && !readsStep(rule.condition())
        && rule.outcomes().expressions().stream().noneMatch(ScriptTable::readsStep);
  }

  private static boolean readsStep(Expression expression) {
    return expression.operation() == BuiltIn.STEP
        || expression.operands().stream().anyMatch(ScriptTable::readsStep);
  }

  Script.Execution begin() {
    return new Tabulated();
  }

  private ScriptAnswer row(int index, int step) {
    ScriptAnswer row = rows.get(index);
    if (row == null) {
      try {
        row = evaluate(index, 1);
      } catch (BadInputException fault) {
        // It fails again, with a message that names the agent's own step.
        row = evaluate(index, step);
      }
      rows.set(index, row);
    }
    return row;
  }

  private ScriptAnswer evaluate(int index, int step) {
    int[] outcomes = new int[sizes.length];
    for (int m = sizes.length - 1, rest = index; m >= 0; rest /= sizes[m--]) {
      outcomes[m] = rest % sizes[m] - 1;
    }
    Script.Execution execution = script.interpret(0, 1, Map.of());
    for (int left = step; left > 0; left--) {
      execution.observe(outcomes, 0);
    }
    double[] probabilities = execution.probabilities();
    long applied = 0;
    for (int r = 0; r < rules.size(); r++) {
      applied |= execution.appliedLines().get(rules.get(r).line()) ? 1L << r : 0;
    }
    return new ScriptAnswer(probabilities, applied);
  }

  private final class Tabulated implements Script.Execution {
    private int index;
    private int step;
    private long applied;

    @Override
    public void observe(int[] outcomes, double paid) {
      step++;
      index = 0;
      for (int m = 0; m < sizes.length; m++) {
        int outcome = sizes[m] > 1 && m < outcomes.length ? Math.max(-1, outcomes[m]) : -1;
        index = index * sizes[m] + outcome + 1;
      }
    }

    @Override
    public double[] probabilities() {
      ScriptAnswer row = row(index, step);
      applied |= row.applied;
      return row.probabilities;
    }

    @Override
    public void took(int taken) {}

    @Override
    public double[] stepMeasures() {
      return NO_MEASURES;
    }

    @Override
    public double[] measures() {
      return NO_MEASURES;
    }

    @Override
    public Map<String, Double> kept() {
      return Map.of();
    }

    @Override
    public Map<String, Double> finish() {
      return Map.of();
    }

    @Override
    public BitSet appliedLines() {
      BitSet lines = new BitSet();
      BitSet.valueOf(new long[] {applied}).stream().forEach(r -> lines.set(rules.get(r).line()));
      return lines;
    }
  }
}

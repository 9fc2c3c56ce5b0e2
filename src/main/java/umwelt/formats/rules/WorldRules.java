package umwelt.formats.rules;

import java.util.List;
import java.util.Map;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.execution.Assignment;
import umwelt.formats.rules.execution.RuleSet;
import umwelt.formats.rules.syntax.Declarations;

/**
 * A world's rules, as its file gives them.
 *
 * @param factors those of its variables that have labels
 * @param shown what is worked out at each step, each after those that it needs
 * @param actions the labels of all roles' actions. One that sets several controls joins their
 *     labels with +
 * @param controls for each list of actions, its value in each of those actions, or NaN
 * @param internals the variables that no statement declares, by their names in {@link
 *     umwelt.formats.rules.syntax.Inputs}
 */
public record WorldRules(
    RuleSet rules,
    List<Declared> factors,
    List<Declared> modalities,
    List<Assignment> shown,
    List<String> actions,
    Map<Declared, double[]> controls,
    List<RoleRules> roles,
    List<Measure> measures,
    Map<String, Declared> internals,
    List<Declared> lasting,
    boolean usesLinks) {

  /** A role, with the file of its default model, or an empty name. */
  public record RoleRules(
      String name, List<Declared> modalities, List<String> actions, String modelFile) {}

  /** How a measure's values at the steps make its value for the episode. */
  public enum OverTime {
    LAST,
    MEAN,
    TOTAL,
    HIGHEST,
    LOWEST
  }

  /**
   * A measure of the user's own.
   *
   * @param condition where it is taken
   * @param conditional whether its last value may come before the last step
   */
  public record Measure(
      RuleSet.Subject subject,
      int line,
      int role,
      Expression condition,
      Expression value,
      OverTime overTime,
      boolean conditional) {
    public String name() {
      return subject.name();
    }

    public boolean shared() {
      return subject.shared();
    }

    public boolean isTakenFor(int seatsRole) {
      return shared() || role == Declarations.EVERY_ROLE || role == seatsRole;
    }
  }
}

package umwelt.formats.rules;

import java.util.List;
import java.util.Map;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.RuleSet;
import umwelt.formats.rules.syntax.Declarations;

/**
 * A world's rules, as its file gives them.
 *
 * @param factors those of its variables that have labels
 * @param shown what is worked out at each step, each after those that it needs
 * @param actions the labels of all roles' actions. One that sets several controls joins their
 *     labels with +
 * @param controls for each list of actions, its value in each of those actions, or NaN
 * @param internals the variables that no statement declares, by their names in {@link Inputs}
 */
public record WorldRules(
    RuleSet rules,
    List<Declared> factors,
    List<Declared> modalities,
    List<Declared> shown,
    List<String> actions,
    Map<Declared, double[]> controls,
    List<RoleRules> roles,
    List<Measure> measures,
    Map<String, Declared> internals,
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
   * @param value NaN at the steps where it is not taken
   * @param conditional whether its last value may come before the last step
   */
  public record Measure(
      String name,
      int role,
      Expression value,
      OverTime overTime,
      boolean shared,
      boolean conditional) {
    public boolean isTakenFor(int seatsRole) {
      return shared || role == Declarations.EVERY_ROLE || role == seatsRole;
    }
  }
}

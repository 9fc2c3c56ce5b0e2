package umwelt.formats.rules;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.EventRules;
import umwelt.formats.rules.evaluation.Positions;
import umwelt.formats.rules.execution.Assignment;
import umwelt.formats.rules.execution.Measure;
import umwelt.formats.rules.execution.RuleSet;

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
    @Nullable Declared phase,
    boolean usesLinks,
    @Nullable Positions positions,
    EventRules events,
    Set<Declared> readPreviously) {

  /**
   * A role, with the file of its default model, or an empty name.
   *
   * @param actions those that its agents' models may have
   * @param allowed those that an agent can take while it has the role
   */
  public record RoleRules(
      String name,
      List<Declared> modalities,
      List<String> actions,
      List<String> allowed,
      String modelFile) {}
}

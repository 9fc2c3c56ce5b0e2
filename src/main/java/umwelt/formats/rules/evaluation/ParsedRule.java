package umwelt.formats.rules.evaluation;

import java.util.List;
import java.util.Set;

/**
 * One rule: where its condition holds, the whole distribution of its variable.
 *
 * @param among conditions that must hold if the whole one is to
 * @param optional whether its condition depends on a parameter, so that it may be meant to be idle
 * @param random whether its condition or a value in it draws a random number
 * @param size about how many operations evaluating it takes
 */
public record ParsedRule(
    int line,
    Expression condition,
    Outcomes outcomes,
    List<Use.Among> among,
    Set<Use> uses,
    boolean optional,
    boolean random,
    int size) {

  /** A rule that always holds. */
  public static ParsedRule always(int line, Outcomes outcomes) {
    return new ParsedRule(line, frame -> 1, outcomes, List.of(), Set.of(), false, false, 1);
  }
}

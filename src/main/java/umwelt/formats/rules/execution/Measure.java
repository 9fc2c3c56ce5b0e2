package umwelt.formats.rules.execution;

import umwelt.formats.rules.evaluation.Expression;

/**
 * A measure of the user's own.
 *
 * @param role the only one that it is taken for, or −1
 * @param condition where it is taken
 * @param conditional whether its last value may come before the last step
 */
public record Measure(
    RuleSet.Evaluated subject,
    int line,
    int role,
    Expression condition,
    Expression value,
    OverTime overTime,
    boolean conditional) {
  /** How a measure's values at the steps make its value for the episode. */
  public enum OverTime {
    LAST,
    MEAN,
    TOTAL,
    HIGHEST,
    LOWEST
  }

  public String name() {
    return subject.name();
  }

  /** Whether it belongs to no seat. */
  public boolean shared() {
    return subject.shared();
  }

  boolean isTakenFor(int seatsRole) {
    return shared() || role < 0 || role == seatsRole;
  }
}

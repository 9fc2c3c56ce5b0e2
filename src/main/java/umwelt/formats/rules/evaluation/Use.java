package umwelt.formats.rules.evaluation;

import java.util.BitSet;

/**
 * A variable that an expression reads, and at which time.
 *
 * @param locates whether it is read only to find the row's own cell, which a cell has no need of
 */
public record Use(Declared variable, Time time, boolean locates) {
  public Use(Declared variable, Time time) {
    this(variable, time, false);
  }

  /** Relative to the state in which a rule is evaluated. */
  public enum Time {
    PREVIOUS(-1),
    NOW(0),
    NEW(1);

    final int steps;

    Time(int steps) {
      this.steps = steps;
    }
  }

  public static Use now(Declared variable) {
    return new Use(variable, Time.NOW);
  }

  /** A condition of the form "place is left or right", which picks columns without evaluation. */
  public record Among(Use use, BitSet values) {}
}

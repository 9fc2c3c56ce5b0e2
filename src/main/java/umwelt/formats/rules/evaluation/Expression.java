package umwelt.formats.rules.evaluation;

/**
 * A parsed expression. A label is its position, true is 1 and false is 0. NaN stands for no value,
 * such as the action of an agent that waited.
 */
@FunctionalInterface
public interface Expression {
  double value(Frame frame);

  /** Whether it is true. Having no value counts as false. */
  default boolean holds(Frame frame) {
    return isTrue(value(frame));
  }

  static boolean isTrue(double value) {
    return value != 0 && !Double.isNaN(value);
  }
}

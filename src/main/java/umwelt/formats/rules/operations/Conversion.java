package umwelt.formats.rules.operations;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;

/** Turns labels into numbers or into another variable's labels, and numbers into labels. */
public sealed interface Conversion extends Operation {
  /** Of a value that is not NaN. */
  double convert(double value);

  default double of(double value) {
    return Double.isNaN(value) ? value : convert(value);
  }

  @Override
  default double[] values(Expression expression, Frame frame, SeatRows rows) {
    double[] values = expression.operand(0).values(frame, rows);
    convertAll(values);
    return values;
  }

  /** In place. */
  default void convertAll(double[] values) {
    for (int row = 0; row < values.length; row++) {
      values[row] = of(values[row]);
    }
  }

  /** Leaves a value as it is. */
  record Unchanged() implements Conversion {
    @Override
    public double convert(double value) {
      return value;
    }

    @Override
    public void convertAll(double[] values) {}
  }

  /** The number that a label stands for. */
  record ToNumber(Declared from) implements Conversion {
    @Override
    public double convert(double value) {
      return from.numbers()[(int) value];
    }
  }

  /**
   * The label of the same name. One that the other variable lacks is a fault if it is required, and
   * otherwise −1.
   */
  record ToNamesake(Declared from, Declared to, List<Integer> namesakes, boolean required)
      implements Conversion {
    // The namesakes follow from the two variables, and may be many.
    @Override
    public boolean equals(Object other) {
      return other instanceof ToNamesake same
          && from.equals(same.from)
          && to.equals(same.to)
          && required == same.required;
    }

    @Override
    public int hashCode() {
      return 31 * from.index() + to.index();
    }

    @Override
    public double convert(double value) {
      int namesake = namesakes.get((int) value);
      if (namesake < 0 && required) {
        String label = from.label((int) value);
        throw missing(
            label, to, "Add a later rule for \"when " + from.name() + " is " + label + "\"");
      }
      return namesake;
    }
  }

  /** The label that stands for a number. */
  final class ToLabel implements Conversion {
    private final Declared to;

    /** The labels that are numbers, from the lowest. */
    private final int[] order;

    private final double[] sorted;

    public ToLabel(Declared to) {
      this.to = to;
      double[] numbers = to.numbers();
      order =
          IntStream.range(0, numbers.length)
              .filter(i -> !Double.isNaN(numbers[i]))
              .boxed()
              .sorted(Comparator.comparingDouble(i -> numbers[i]))
              .mapToInt(i -> i)
              .toArray();
      if (order.length == 0) {
        throw new BadInputException(
            "this gives a number, but the labels of "
                + to.name()
                + " are "
                + Names.list(to.labels().names())
                + ". Write a rule for each label");
      }
      sorted = Arrays.stream(order).mapToDouble(i -> numbers[i]).toArray();
    }

    @Override
    public double convert(double value) {
      int at = Arrays.binarySearch(sorted, value);
      for (int near = at >= 0 ? at : Math.max(0, -at - 2), end = Math.min(sorted.length, near + 2);
          near < end;
          near++) {
        if (Math.abs(sorted[near] - value) <= Operator.TOLERANCE) {
          return order[near];
        }
      }
      throw Double.isInfinite(value)
          ? EvaluationFault.overflow()
          : missing(
              Numbers.brief(value),
              to,
              "Add that label, or keep the value among its labels with round, min and max");
    }
  }

  private static EvaluationFault missing(String label, Declared variable, String advice) {
    return new EvaluationFault(
        "would be " + label + ", which " + variable.name() + " does not have. " + advice);
  }
}

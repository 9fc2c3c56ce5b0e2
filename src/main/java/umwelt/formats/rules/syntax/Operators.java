package umwelt.formats.rules.syntax;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;

/** Combines terms. Whatever is computed from something without a value has none either. */
public final class Operators {
  /** Numbers this close are equal, so that 0.1 * 3 is 0.3. */
  private static final double TOLERANCE = 1e-9;

  private Operators() {}

  static Term apply(Term term, DoubleUnaryOperator operator) {
    Expression code = term.asNumber().code();
    return Term.number(
        frame -> finite(operator.applyAsDouble(code.value(frame))),
        term.needs().and(Needs.NOTHING));
  }

  static Term apply(Term left, Term right, DoubleBinaryOperator operator) {
    Expression one = left.asNumber().code();
    Expression other = right.asNumber().code();
    return Term.number(
        frame -> finite(operator.applyAsDouble(one.value(frame), other.value(frame))),
        left.needs().and(right.needs()));
  }

  /** {@code test} gets the sign of left − right. */
  static Term compare(Term left, Term right, IntPredicate test) {
    Term result =
        apply(
            left,
            right,
            (a, b) -> Double.isNaN(a - b) ? Double.NaN : test.test(sign(a, b)) ? 1 : 0);
    return Term.truth(result.code(), result.needs());
  }

  static Term not(Term term) {
    Term result = apply(term, value -> Double.isNaN(value) ? value : value == 0 ? 1 : 0);
    return Term.truth(result.code(), result.needs());
  }

  /** False if either is false, even where the other has no value. */
  public static Term and(Term left, Term right) {
    Expression one = left.asNumber().code();
    Expression other = right.asNumber().code();
    return Term.truth(
            frame -> {
              double first = one.value(frame);
              double second = first == 0 ? 0 : other.value(frame);
              return second == 0 ? 0 : Double.isNaN(first + second) ? Double.NaN : 1;
            },
            left.needs().and(right.needs()))
        .implying(Stream.concat(left.among().stream(), right.among().stream()).toList());
  }

  static Term or(Term left, Term right) {
    return not(and(not(left), not(right)));
  }

  /** Whether a term has one of these labels. */
  public static Term isAmong(Term term, BitSet values) {
    Expression code = term.code();
    return Term.truth(
            frame -> {
              double label = code.value(frame);
              return Double.isNaN(label) ? label : values.get((int) label) ? 1 : 0;
            },
            term.needs())
        .implying(term.plain() == null ? List.of() : List.of(new Use.Among(term.plain(), values)));
  }

  /** Labels are compared by name, and numbers by value. */
  static Term equal(Term left, Term right, Source source) {
    Declared own = left.labels();
    Declared others = right.labels();
    Needs needs = left.needs().and(right.needs());
    if (left.text() != null && right.text() != null) {
      boolean same = keyword(left.text()).equals(keyword(right.text()));
      return Term.truth(frame -> same ? 1 : 0, needs);
    } else if (own != null && right.text() != null) {
      BitSet value = new BitSet();
      value.set(own.labels().require(right.text(), "a value of " + own.name()));
      return Term.truth(isAmong(left, value).code(), needs);
    } else if (own == null || others == null) {
      return compare(left, right, sign -> sign == 0);
    }
    int[] namesakes = own.namesakesIn(others, source);
    return Term.truth(
        frame -> {
          double one = left.code().value(frame);
          double other = right.code().value(frame);
          return Double.isNaN(one + other) ? Double.NaN : namesakes[(int) one] == other ? 1 : 0;
        },
        needs);
  }

  /** A term's value as one of a variable's own. */
  static Expression into(Declared subject, Term term, Source source) {
    Declared from = term.labels();
    if (subject.size() == 0) {
      return term.asNumber().code();
    } else if (term.text() != null) {
      int label = subject.labels().require(term.text(), "a value of " + subject.name());
      return frame -> label;
    } else if (from == null) {
      return byNumber(subject, term.code(), source);
    } else if (from.equals(subject)) {
      return term.code();
    }
    int[] namesakes = from.namesakesIn(subject, source);
    return frame -> {
      double value = term.code().value(frame);
      if (!Double.isNaN(value) && namesakes[(int) value] < 0) {
        String label = from.label((int) value);
        throw missing(
            label, subject, "Add a later rule for \"when " + from.name() + " is " + label + "\"");
      }
      return Double.isNaN(value) ? value : namesakes[(int) value];
    };
  }

  private static Expression byNumber(Declared subject, Expression code, Source source) {
    source.spend(20L * subject.size());
    double[] numbers = subject.numbers();
    int[] order =
        IntStream.range(0, numbers.length)
            .filter(i -> !Double.isNaN(numbers[i]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> numbers[i]))
            .mapToInt(i -> i)
            .toArray();
    if (order.length == 0) {
      throw new BadInputException(
          "this gives a number, but the labels of "
              + subject.name()
              + " are "
              + Names.list(subject.labels().names())
              + ". Write a rule for each label");
    }
    double[] sorted = Arrays.stream(order).mapToDouble(i -> numbers[i]).toArray();
    return frame -> {
      double value = code.value(frame);
      if (Double.isNaN(value)) {
        return value;
      }
      int at = Arrays.binarySearch(sorted, value);
      for (int near = at >= 0 ? at : Math.max(0, -at - 2), end = Math.min(sorted.length, near + 2);
          near < end;
          near++) {
        if (sign(sorted[near], value) == 0) {
          return order[near];
        }
      }
      throw missing(
          Numbers.brief(value),
          subject,
          "Add that label, or keep the value among its labels with round, min and max");
    };
  }

  private static BadInputException missing(String label, Declared subject, String advice) {
    return new EvaluationFault(
        "would be " + label + ", which " + subject.name() + " does not have. " + advice);
  }

  private static int sign(double one, double other) {
    return Math.abs(one - other) <= TOLERANCE ? 0 : one < other ? -1 : 1;
  }

  private static double finite(double value) {
    return Double.isInfinite(value) ? Double.NaN : value;
  }

  private static String keyword(String text) {
    return text.toLowerCase(Locale.ROOT).replaceAll("[_ ]", "-");
  }
}

package umwelt.formats.rules.syntax;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;

/**
 * An expression with what the parser knows about it.
 *
 * @param labels the variable whose labels its values are; null for a number
 * @param text the value of a parameter that is not a number
 * @param plain the variable that it reads, if it does nothing else
 * @param among conditions that hold whenever it does
 */
public record Term(
    Expression code,
    Needs needs,
    boolean isTruth,
    @Nullable Declared labels,
    @Nullable String text,
    @Nullable Use plain,
    List<Use.Among> among) {
  public static final Term TRUE = truth(frame -> 1, Needs.NOTHING);

  /** One that reads nothing is worked out at once. */
  public static Term number(Expression code, Needs needs) {
    return new Term(folded(code, needs), needs, false, null, null, null, List.of());
  }

  public static Term truth(Expression code, Needs needs) {
    return new Term(folded(code, needs), needs, true, null, null, null, List.of());
  }

  public static Term constant(double value) {
    return number(frame -> value, Needs.NOTHING);
  }

  static Term text(String text) {
    return new Term(
        frame -> Double.NaN, Needs.of(Needs.Trait.PARAMETER), false, null, text, null, List.of());
  }

  public static Term of(Declared variable) {
    int index = variable.index();
    Expression code =
        variable.is(Declared.Modifier.SHARED)
            ? frame -> frame.value(index, 0)
            : frame -> frame.value(index, frame.seat());
    return new Term(
        code,
        Needs.of(variable),
        variable.sort() == Declared.Sort.FLAG,
        variable.size() > 0 ? variable : null,
        null,
        Use.now(variable),
        List.of());
  }

  /** A term with values of the same kind, which is computed otherwise. */
  Term like(Expression other, Needs otherNeeds) {
    return new Term(other, otherNeeds, isTruth, labels, text, null, List.of());
  }

  Term implying(List<Use.Among> conditions) {
    return new Term(code, needs, isTruth, labels, text, plain, conditions);
  }

  /** The same in the previous or the new state. */
  public Term at(Use.Time time) {
    Set<Use> uses = new LinkedHashSet<>();
    for (Use use : needs.uses()) {
      if (use.time() != Use.Time.NOW) {
        throw new BadInputException(
            "\"previous\" and \"new\" reach one step only. Keep an earlier value in a factor or a number");
      }
      uses.add(new Use(use.variable(), time));
    }
    UnaryOperator<Expression> shift = inner -> frame -> frame.valueThen(time, inner);
    Needs then =
        new Needs(
            uses,
            needs.own().stream().map(shift).toList(),
            needs.traits(),
            needs.size() + 1,
            needs.nesting());
    return new Term(
        shift.apply(code),
        then,
        isTruth,
        labels,
        text,
        plain == null ? null : new Use(plain.variable(), time),
        List.of());
  }

  /** The same, with each label read as the number that it stands for. */
  public Term asNumber() {
    if (text != null) {
      throw new BadInputException(
          "a number is needed here, but the parameter is " + Source.quote(text));
    } else if (labels == null) {
      return this;
    }
    double[] numbers = labels.numbers();
    if (Arrays.stream(numbers).allMatch(Double::isNaN)) {
      throw new BadInputException(
          "the labels of "
              + labels.name()
              + " are not numbers. Write a condition, such as \""
              + labels.name()
              + " is "
              + labels.label(0)
              + "\", which counts as 1 or 0");
    }
    return number(
        frame -> {
          double label = code.value(frame);
          return Double.isNaN(label) ? label : numbers[(int) label];
        },
        needs);
  }

  /** The value of a term that must be known when the file is read. {@code what} reads "a step". */
  public double constantValue(String what) {
    double value = needs.isConstant() ? asNumber().code.value(Frame.empty()) : 0;
    if (!needs.isConstant()) {
      throw new BadInputException(what + " may use numbers and parameters only");
    } else if (Double.isNaN(value)) {
      throw new BadInputException(what + " is not a finite number. Is something divided by 0?");
    }
    return value + 0.0;
  }

  private static Expression folded(Expression code, Needs needs) {
    if (!needs.isConstant()) {
      return code;
    }
    double value = code.value(Frame.empty());
    return frame -> value;
  }
}

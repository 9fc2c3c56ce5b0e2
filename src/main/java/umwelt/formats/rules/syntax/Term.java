package umwelt.formats.rules.syntax;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.rules.operations.AtTime;
import umwelt.formats.rules.operations.BuiltIn;
import umwelt.formats.rules.operations.Conversion;
import umwelt.formats.rules.operations.Literal;
import umwelt.formats.rules.operations.Read;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;

/**
 * An expression with the kind of value that it gives.
 *
 * @param labels the variable whose labels its values are; null for a number
 * @param text the value of a parameter that is not a number
 */
public record Term(
    Expression code, boolean isTruth, @Nullable Declared labels, @Nullable String text) {
  public static final Term TRUE = truth(Literal.of(1));

  public static Term number(Expression code) {
    return new Term(code, false, null, null);
  }

  public static Term truth(Expression code) {
    return new Term(code, true, null, null);
  }

  public static Term constant(double value) {
    return number(Literal.of(value));
  }

  static Term text(String text) {
    return new Term(Expression.of(new Literal(Double.NaN, true)), false, null, text);
  }

  public static Term of(BuiltIn name) {
    return number(Expression.of(name));
  }

  public static Term of(Declared variable) {
    return new Term(
        Expression.of(new Read(variable)),
        variable.sort() == Declared.Sort.FLAG,
        variable.size() > 0 ? variable : null,
        null);
  }

  public Needs needs() {
    return code.needs();
  }

  /** A term with values of the same kind, which is computed otherwise. */
  Term like(Expression other) {
    return new Term(other, isTruth, labels, text);
  }

  /** The same in the previous or the new state. */
  public Term at(Use.Time time) {
    return like(Expression.of(new AtTime(time), code));
  }

  /** The same, with each label read as the number that it stands for. */
  public Term asNumber() {
    if (text != null) {
      throw new BadInputException(
          "a number is needed here, but the parameter is " + Source.quote(text));
    } else if (labels == null) {
      return this;
    } else if (Arrays.stream(labels.numbers()).allMatch(Double::isNaN)) {
      throw new BadInputException(
          "the labels of "
              + labels.name()
              + " are not numbers. Write a condition, such as \""
              + labels.name()
              + " is "
              + labels.label(0)
              + "\", which counts as 1 or 0");
    }
    return number(Expression.of(new Conversion.ToNumber(labels), code));
  }

  /** The value of a term that must be known when the file is read. {@code what} reads "a step". */
  public double constantValue(String what) {
    if (!needs().isConstant()) {
      throw new BadInputException(what + " may use numbers and parameters only");
    }
    double value;
    try {
      value = asNumber().code.finiteValues(Frame.empty(), SeatRows.FIRST)[0];
    } catch (EvaluationFault fault) {
      throw new BadInputException(what + " " + fault.getMessage());
    }
    if (Double.isNaN(value)) {
      throw new BadInputException(what + " is not a finite number. Is something divided by 0?");
    }
    return value + 0.0;
  }
}

package umwelt.world.rules.plain;

import static java.lang.Double.NaN;
import static java.lang.Double.isNaN;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * A piece of a rule with the meaning that docs/rules.md gives it. NaN is no value.
 *
 * @param binding how tightly its text holds together, so that it gets only the brackets it needs
 */
record Phrase(String text, int binding, ToDoubleFunction<View> meaning) {
  static final int OR = 0;
  static final int AND = 1;
  static final int NOT = 2;
  static final int COMPARISON = 3;
  static final int SUM = 4;
  static final int PRODUCT = 5;
  static final int POWER = 6;
  static final int OF = 7;
  static final int WORD = 8;

  double in(View view) {
    return meaning.applyAsDouble(view);
  }

  boolean holds(View view) {
    double value = in(view);
    return value != 0 && !isNaN(value);
  }

  /** Its text where something binds at least this tightly. */
  String text(int least) {
    return binding < least ? "(" + text + ")" : text;
  }

  static Phrase fixed(String text, double value) {
    return new Phrase(text, value < 0 ? POWER : WORD, view -> value);
  }

  static Phrase number(double value) {
    return fixed(value == (long) value ? "" + (long) value : "" + value, value);
  }

  static Phrase name(String name) {
    return new Phrase(name, WORD, view -> view.past().value(name, view));
  }

  Phrase op(String sign, Phrase other) {
    int level =
        sign.matches("[-+]")
            ? SUM
            : sign.matches("[*/]|mod") ? PRODUCT : sign.equals("^") ? POWER : COMPARISON;
    String left = text(level == POWER ? OF : Math.max(SUM, level));
    String right = other.text(level == POWER ? POWER : level + 1);
    return new Phrase(
        left + " " + sign + " " + right, level, view -> operate(sign, in(view), other.in(view)));
  }

  private static double operate(String sign, double a, double b) {
    if (isNaN(a) || isNaN(b)) {
      return NaN;
    }
    boolean equal = Math.abs(a - b) <= 1e-9;
    return switch (sign) {
      case "+" -> a + b;
      case "-" -> a - b;
      case "*" -> a * b;
      case "/" -> b == 0 ? NaN : a / b;
      case "mod" -> b == 0 ? NaN : a - b * Math.floor(a / b);
      case "^" -> a == 0 && b < 0 ? NaN : StrictMath.pow(a, b);
      case "min" -> Math.min(a, b);
      case "max" -> Math.max(a, b);
      case "is" -> truth(equal);
      case "is not" -> truth(!equal);
      case "<", "is below" -> truth(!equal && a < b);
      case ">", "is above" -> truth(!equal && a > b);
      case "<=", "is at most" -> truth(equal || a < b);
      case ">=", "is at least" -> truth(equal || a > b);
      default -> throw new IllegalArgumentException(sign);
    };
  }

  Phrase negative() {
    return new Phrase("-" + text(WORD), POWER, view -> -in(view));
  }

  Phrase call(String function) {
    return new Phrase(function + "(" + text + ")", WORD, view -> apply(function, in(view)));
  }

  private static double apply(String function, double x) {
    return switch (function) {
      case "abs" -> Math.abs(x);
      case "sign" -> Math.signum(x);
      case "sqrt" -> Math.sqrt(x);
      case "exp" -> StrictMath.exp(x);
      case "ln" -> x > 0 ? StrictMath.log(x) : NaN;
      case "floor" -> Math.floor(x + 1e-9);
      case "ceil" -> Math.ceil(x - 1e-9);
      case "round" -> Math.floor(x + 0.5);
      case "sigmoid" -> 1 / (1 + StrictMath.exp(-x));
      case "known" -> truth(!isNaN(x));
      default -> throw new IllegalArgumentException(function);
    };
  }

  Phrase call(String function, Phrase other) {
    return new Phrase(
        function + "(" + text + ", " + other.text + ")",
        WORD,
        view -> {
          double a = in(view);
          double b = other.in(view);
          return function.matches("min|max")
              ? operate(function, a, b)
              : draw(function, a, b, view.dice());
        });
  }

  private static double draw(String distribution, double a, double b, Dice dice) {
    double u = dice.next();
    if (distribution.equals("normal")) {
      return a
          + b
              * StrictMath.sqrt(-2 * StrictMath.log(1 - u))
              * StrictMath.cos(2 * Math.PI * dice.next());
    } else if (distribution.equals("uniform")) {
      return b < a ? NaN : a + u * (b - a);
    }
    double wholeNumbers = apply("floor", b) - apply("ceil", a) + 1;
    return wholeNumbers < 1 ? NaN : apply("ceil", a) + Math.floor(u * wholeNumbers);
  }

  Phrase between(double least, double most) {
    return number(most).call("min", number(least).call("max", this));
  }

  Phrase choose(Phrase first, Phrase second) {
    return new Phrase(
        "if(" + text + ", " + first.text + ", " + second.text + ")",
        WORD,
        view -> holds(view) ? first.in(view) : second.in(view));
  }

  Phrase not() {
    return new Phrase("not " + text(NOT), NOT, view -> operate("is", in(view), 0));
  }

  Phrase and(Phrase other) {
    return new Phrase(
        text(AND) + " and " + other.text(NOT),
        AND,
        view -> {
          double first = in(view);
          double second = first == 0 ? 0 : other.in(view);
          return second == 0 ? 0 : isNaN(first) || isNaN(second) ? NaN : 1;
        });
  }

  /** The brackets keep "x is 1 or y" from being a list of alternatives. */
  Phrase or(Phrase other) {
    return new Phrase(
        text(AND) + " or (" + other.text + ")", OR, not().and(other.not()).not().meaning);
  }

  /** The phrase is read once. */
  Phrase isOneOf(List<Phrase> alternatives) {
    String list =
        alternatives.stream().map(each -> each.text(SUM)).collect(Collectors.joining(" or "));
    return new Phrase(
        "(" + text(SUM) + " is " + list + ")",
        WORD,
        view -> {
          double value = in(view);
          double result = 0;
          for (int i = 0; i < alternatives.size() && result != 1; i++) {
            double same = operate("is", value, alternatives.get(i).in(view));
            result = same == 0 ? result : same;
          }
          return result;
        });
  }

  Phrase previous() {
    return new Phrase(
        "previous " + text(WORD),
        WORD,
        view -> view.step() == 1 ? NaN : in(view.when(view.step() - 1, view.moving())));
  }

  Phrase afterMove() {
    return new Phrase("new " + text(WORD), WORD, view -> in(view.when(view.step() + 1, false)));
  }

  Phrase my() {
    return new Phrase("my " + text(WORD), WORD, view -> in(view.at(view.own(), view.weight())));
  }

  /** {@code whom} gives a seat's number, and has the words that follow "of". */
  Phrase of(Phrase whom) {
    return new Phrase(
        text(OF) + " of " + whom.text,
        OF,
        view -> {
          double number = whom.in(view);
          return isNaN(number)
              ? NaN
              : in(
                  view.at(
                      Math.floorMod(Math.round(number) - 1, view.past().seats()), view.weight()));
        });
  }

  Phrase worded(String words) {
    return new Phrase(words, WORD, meaning);
  }

  static double truth(boolean holds) {
    return holds ? 1 : 0;
  }
}

package umwelt.formats.rules.syntax;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Statistic;
import umwelt.formats.rules.syntax.Declarations.Dialect;
import umwelt.model.BadInputException;
import umwelt.model.Names;

/** Parses a call such as max(a, b) or count(neighbours). */
record FunctionParser(ExpressionParser parser) {
  private static final Map<String, DoubleUnaryOperator> OF_ONE =
      new TreeMap<>(
          Map.of(
              "abs",
              Math::abs,
              "sqrt",
              Math::sqrt,
              "exp",
              StrictMath::exp,
              "ln",
              StrictMath::log,
              "floor",
              x -> Math.floor(x + 1e-9),
              "ceil",
              x -> Math.ceil(x - 1e-9),
              "round",
              x -> Math.floor(x + 0.5),
              "sign",
              Math::signum,
              "sigmoid",
              x -> 1 / (1 + StrictMath.exp(-x))));

  private static final List<String> RANDOM = List.of("uniform", "whole", "normal");
  private static final List<String> NAMES =
      Stream.of(
              Arrays.stream(Statistic.values()).map(Names::keyword).toList(),
              List.of("if", "known", "belief"),
              OF_ONE.keySet(),
              RANDOM)
          .flatMap(Collection::stream)
          .toList();

  static boolean isFunction(String name) {
    return Names.find(name, NAMES) >= 0;
  }

  Term call() {
    String name =
        NAMES.get(
            Names.require(parser.sentence.cut(parser.sentence.plainWord()), NAMES, "a function"));
    parser.sentence.takesSign("(");
    return parser.bracketed(() -> arguments(name));
  }

  private Term arguments(String name) {
    if (OF_ONE.containsKey(name)) {
      return Operators.apply(first(), OF_ONE.get(name));
    } else if (RANDOM.contains(name)) {
      return random(name);
    }
    return switch (name) {
      case "if" -> choice(first(), next(), next());
      case "known" -> known(first());
      case "belief" -> new GroupParser(parser).belief();
      case "count", "share" -> new GroupParser(parser).statistic(statistic(name), Term.TRUE);
      default -> overValues(statistic(name));
    };
  }

  /** min and max take either a group or a list of numbers. */
  private Term overValues(Statistic statistic) {
    Term term = first();
    if (parser.sentence.sees(0, ",")
        && (statistic == Statistic.MIN || statistic == Statistic.MAX)) {
      while (parser.sentence.sees(0, ",")) {
        term = Operators.apply(term, next(), statistic == Statistic.MIN ? Math::min : Math::max);
      }
      return term;
    }
    parser.sentence.require(
        "over",
        "\"over\" and a group, as in " + Names.keyword(statistic) + "(wealth over neighbours)");
    return new GroupParser(parser).statistic(statistic, term);
  }

  private Term random(String name) {
    if (parser.declarations.dialect() == Dialect.MODEL) {
      throw new BadInputException(
          "only worlds and scripts draw random numbers. In a model, write \"with probability\"");
    }
    Term one = first().asNumber();
    Term other = next().asNumber();
    boolean normal = name.equals("normal");
    boolean whole = name.equals("whole");
    return Term.number(
        frame -> {
          double a = one.code().value(frame);
          double b = other.code().value(frame);
          double u = frame.random();
          if (normal) {
            return a
                + b
                    * StrictMath.sqrt(-2 * StrictMath.log(1 - u))
                    * StrictMath.cos(2 * Math.PI * frame.random());
          }
          return b < a
              ? Double.NaN
              : whole
                  ? Math.ceil(a) + Math.floor(u * (Math.floor(b) - Math.ceil(a) + 1))
                  : a + u * (b - a);
        },
        one.needs().and(other.needs()).and(Needs.of(Needs.Trait.CHANCE)));
  }

  private static Term choice(Term condition, Term ifTrue, Term ifFalse) {
    Expression test = condition.asNumber().code();
    boolean labelled = ifTrue.labels() != null && ifTrue.labels().equals(ifFalse.labels());
    Expression one = (labelled ? ifTrue : ifTrue.asNumber()).code();
    Expression other = (labelled ? ifFalse : ifFalse.asNumber()).code();
    Term chosen =
        Term.number(
            frame -> (test.holds(frame) ? one : other).value(frame),
            condition.needs().and(ifTrue.needs()).and(ifFalse.needs()));
    return labelled ? ifTrue.like(chosen.code(), chosen.needs()) : chosen;
  }

  private static Term known(Term term) {
    return Term.truth(frame -> Double.isNaN(term.code().value(frame)) ? 0 : 1, term.needs());
  }

  private static Statistic statistic(String name) {
    return Statistic.valueOf(name.toUpperCase(Locale.ROOT));
  }

  private Term first() {
    return parser.condition("a value");
  }

  private Term next() {
    parser.sentence.require(",", "a comma and another value");
    return first();
  }
}

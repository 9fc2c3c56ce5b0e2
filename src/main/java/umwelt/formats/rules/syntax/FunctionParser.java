package umwelt.formats.rules.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.groups.Statistic;
import umwelt.formats.rules.operations.Conditional;
import umwelt.formats.rules.operations.Operator;
import umwelt.formats.rules.operations.RandomNumber;
import umwelt.formats.rules.operations.Read;
import umwelt.formats.rules.operations.Unary;
import umwelt.formats.rules.syntax.Declarations.Dialect;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Names;

/** Parses a call such as max(a, b) or count(neighbours). */
record FunctionParser(ExpressionParser parser) {
  private static final Map<String, Function<FunctionParser, Term>> FUNCTIONS =
      new LinkedHashMap<>();

  static {
    for (Statistic statistic : EnumSet.range(Statistic.COUNT, Statistic.LEAST)) {
      FUNCTIONS.put(Names.keyword(statistic), call -> call.statistic(statistic));
    }
    FUNCTIONS.put("if", call -> choice(call.first(), call.next(), call.next()));
    FUNCTIONS.put("atan2", call -> Operators.apply(call.first(), Operator.ATAN2, call.next()));
    FUNCTIONS.put("known", call -> Term.truth(Expression.of(Unary.KNOWN, call.first().code())));
    FUNCTIONS.put(
        "cell", call -> new SpaceParser(call.parser).at(call.first(), call.next(), Double.NaN));
    FUNCTIONS.put("belief", call -> new GroupParser(call.parser).belief());
    for (Unary function : EnumSet.range(Unary.ABS, Unary.SQRT)) {
      FUNCTIONS.put(Names.keyword(function), call -> Operators.apply(function, call.first()));
    }
    for (RandomNumber distribution : RandomNumber.values()) {
      FUNCTIONS.put(Names.keyword(distribution), call -> call.random(distribution));
    }
  }

  private static final List<String> NAMES = List.copyOf(FUNCTIONS.keySet());

  static boolean isFunction(String name) {
    return Names.find(name, NAMES) >= 0;
  }

  Term call() {
    String name =
        NAMES.get(
            Names.require(parser.sentence.cut(parser.sentence.plainWord()), NAMES, "a function"));
    parser.sentence.takesSign("(");
    return parser.bracketed(() -> Objects.requireNonNull(FUNCTIONS.get(name)).apply(this));
  }

  /** min, max, sum and mean take either a group or a list of numbers. */
  private Term statistic(Statistic statistic) {
    int start = parser.sentence.position();
    Term term = statistic.counts() ? Term.TRUE : first();
    Operator listed =
        statistic == Statistic.MIN
            ? Operator.MIN
            : statistic == Statistic.MAX
                ? Operator.MAX
                : statistic == Statistic.SUM || statistic == Statistic.MEAN ? Operator.ADD : null;
    if (listed != null && parser.sentence.sees(0, ",")) {
      List<Term> terms = list(term);
      Term joined =
          Operators.chain(terms, Collections.nCopies(terms.size() - 1, listed)).asNumber();
      return statistic == Statistic.MEAN
          ? Operators.apply(joined, Operator.DIVIDE, Term.constant(terms.size()))
          : joined;
    } else if (!statistic.counts()) {
      parser.sentence.require(
          "over",
          "\"over\" and a group, as in " + Names.keyword(statistic) + "(wealth over neighbours)");
    }
    return new GroupParser(parser).statistic(statistic, term, start);
  }

  /** A list may end in a comma, so that it can have one item. */
  private List<Term> list(Term first) {
    List<Term> terms = new ArrayList<>(List.of(first));
    String tight = "";
    boolean spaced = false;
    while (parser.sentence.sees(0, ",")) {
      if (parser.sentence.peek(1).startsWith(")")) {
        parser.sentence.takes(",");
        break;
      }
      tight = tight.isEmpty() ? parser.sentence.decimalComma() : tight;
      spaced |= parser.sentence.isSpaceAfterMark();
      terms.add(next());
    }
    if (spaced && !tight.isEmpty()) {
      parser
          .declarations
          .source()
          .note(
              parser.sentence.line(),
              Source.quote(tight)
                  + " is read as two numbers. Write a point if it is one, or else a space after the"
                  + " comma");
    }
    return terms;
  }

  private Term random(RandomNumber distribution) {
    if (parser.declarations.dialect() == Dialect.MODEL) {
      throw new BadInputException(
          "only worlds and scripts draw random numbers. In a model, write \"with probability\"");
    }
    Expression first = first().asNumber().code();
    return Term.number(
        distribution.arguments() == 1
            ? Expression.of(distribution, first)
            : Expression.of(distribution, first, next().asNumber().code()));
  }

  private static Term choice(Term condition, Term ifTrue, Term ifFalse) {
    boolean labelled = ifTrue.labels() != null && ifTrue.labels().equals(ifFalse.labels());
    Expression other = (labelled ? ifFalse : ifFalse.asNumber()).code();
    // Nothing, or a variable as it is, is what one expects where nothing is known. Beliefs are
    // unknown only while a world is tried.
    boolean doubtful =
        !other.is(0)
            && Read.plainly(ifFalse.code()).isEmpty()
            && condition.needs().uses().stream()
                .noneMatch(use -> use.variable().name().startsWith(Inputs.BELIEF));
    Expression chosen =
        Expression.of(
            new Conditional(doubtful),
            condition.asNumber().code(),
            (labelled ? ifTrue : ifTrue.asNumber()).code(),
            other);
    return labelled ? ifTrue.like(chosen) : Term.number(chosen);
  }

  private Term first() {
    return parser.condition("a value");
  }

  private Term next() {
    parser.sentence.require(",", "a comma and another value");
    return first();
  }
}

package umwelt.formats.rules.syntax;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.RuleDraws;
import umwelt.formats.rules.operations.Aggregate;
import umwelt.formats.rules.operations.Aggregate.Span;
import umwelt.formats.rules.operations.AtSeat;
import umwelt.formats.rules.operations.BuiltIn;
import umwelt.formats.rules.operations.ByLabel;
import umwelt.formats.rules.operations.Logic;
import umwelt.formats.rules.operations.Statistic;
import umwelt.formats.rules.operations.Unary;
import umwelt.formats.rules.syntax.Declarations.Dialect;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;

/** Parses what only a world's rules can look at: other seats, populations and beliefs. */
record GroupParser(ExpressionParser parser) {

  private static final int MOST_BELIEFS = 1000;

  /** Reads "GROUP [where CONDITION]". {@code start} is where the brackets' content begins. */
  Term statistic(Statistic statistic, Term value, int start) {
    requireWorld("other agents");
    StatementTokens sentence = parser.sentence;
    int group = sentence.position();
    sentence.takes("all", "the");
    Span span =
        sentence.takesWord("others")
            ? Span.OTHERS
            : sentence.takesWord("neighbours", "neighbors")
                ? Span.NEIGHBOURS
                : sentence.takesWord("followers")
                    ? Span.FOLLOWERS
                    : sentence.takesWord("everyone", "agents") ? Span.EVERYONE : null;
    Term member = Term.TRUE;
    if (span == null) {
      span =
          sentence.takes("other")
              ? Span.OTHERS
              : sentence.takes("neighbouring", "neighboring") ? Span.NEIGHBOURS : Span.EVERYONE;
      member = role("a group", List.of("everyone", "others", "neighbours", "followers"));
    }
    boolean filtered = sentence.takesWord("where", "whose");
    if (statistic == Statistic.SHARE && !filtered) {
      throw sentence.unexpected(
          "\"where\" and a condition, as in share(neighbours where health is ill)");
    }
    Term filter = filtered ? parser.condition("a condition").asNumber() : Term.TRUE;
    if (statistic.givesSeat() || (statistic == Statistic.DRAWN && sentence.sees(0, "by"))) {
      sentence.require(
          "by",
          "\"by\" and what is compared, as in "
              + Names.keyword(statistic)
              + "(seat over neighbours by wealth)");
      Term weight = parser.condition("a number").asNumber();
      Aggregate pick =
          new Aggregate(
              statistic.givesSeat() ? statistic : Statistic.WEIGHTED,
              span,
              RuleDraws.hash(statistic + sentence.lettersSince(group)));
      // A member without the value that is asked for is left out, as in any group.
      Term known =
          value.needs().has(Trait.CHANCE)
              ? filter
              : Operators.join(
                  Logic.AND, List.of(filter, Term.truth(Expression.of(Unary.KNOWN, value.code()))));
      Expression seat = Expression.of(pick, member.code(), known.code(), weight.code());
      return value.like(
          Expression.of(
              new AtSeat(), seat, (value.text() == null ? value : value.asNumber()).code()));
    }
    long subject =
        statistic == Statistic.COMMONEST ? RuleDraws.hash(sentence.lettersSince(start)) : 0;
    Term each = statistic.picks() && value.text() == null ? value : value.asNumber();
    Expression code =
        Expression.of(
            new Aggregate(statistic, span, subject), member.code(), filter.code(), each.code());
    return statistic.picks() ? each.like(code) : Term.number(code);
  }

  /**
   * Reads what follows "of", and gives the seat's number: a partner, a seat by its number, or the
   * first seat of a role.
   */
  Term seat(Supplier<Term> number) {
    requireWorld("other agents");
    StatementTokens sentence = parser.sentence;
    sentence.takes("the", "my");
    boolean next = sentence.takes("next");
    Term seat;
    if (sentence.takesWord("partner")) {
      seat =
          Term.of(
              parser.declarations.internal(
                  next ? Inputs.NEXT_PARTNER : Inputs.PARTNER, Declared.Sort.INPUT));
    } else if (next) {
      throw sentence.unexpected("\"partner\"");
    } else if (sentence.takesWord("seat")) {
      seat = number.get().asNumber();
    } else {
      Term member = role("one agent", List.of("partner", "next partner", "seat N"));
      seat =
          Term.number(
              Expression.of(
                  new Aggregate(Statistic.MIN, Span.EVERYONE, 0),
                  member.code(),
                  Term.TRUE.code(),
                  Expression.of(BuiltIn.SEAT)));
    }
    return seat;
  }

  /** Reads "population is [not] NAME". */
  Term population() {
    StatementTokens sentence = parser.sentence;
    sentence.takes("population");
    sentence.require("is", "\"is\" and a population's name");
    boolean wanted = !sentence.takes("not");
    Term member =
        Term.of(
            parser.declarations.internal(
                Inputs.POPULATION + word("a population's name"), Declared.Sort.FLAG));
    return wanted ? member : Operators.not(member);
  }

  /**
   * Reads "FACTOR is LABEL" or "FACTOR is the VARIABLE". The factor is one of the agent's own
   * model.
   */
  Term belief() {
    requireWorld("beliefs");
    StatementTokens sentence = parser.sentence;
    String factor = word("a factor of the agents' model");
    sentence.require("is", "\"is\", as in belief(" + factor + " is LABEL)");
    if (!sentence.sees(0, "the")) {
      return Term.of(probe(factor, word("a label")));
    }
    Term value = parser.sum("a factor");
    Declared variable = value.labels();
    if (variable == null || variable.size() > MOST_BELIEFS) {
      throw new BadInputException(
          "a belief is about a label, or about something with up to "
              + Numbers.count(MOST_BELIEFS, "label"));
    }
    // Asked for as a group, since the model need not have every one of these labels.
    List<Declared> probes =
        variable.labels().names().stream().map(label -> probe(factor, label + "\n")).toList();
    return Term.number(Expression.of(new ByLabel(probes), value.code()));
  }

  private Declared probe(String factor, String label) {
    parser.declarations.source().reserve(1000);
    return parser.declarations.internal(Inputs.BELIEF + factor + "\n" + label, Declared.Sort.INPUT);
  }

  /** A role's name, which may be in the plural. */
  private Term role(String what, List<String> others) {
    NameIndex roles = parser.declarations.roles();
    String name = word(what);
    int role = Names.findSingular(name, roles.names());
    if (role < 0) {
      throw new BadInputException(
          Source.quote(name)
              + " is not "
              + what
              + ". "
              + Names.advice(
                  name, Stream.concat(others.stream(), roles.names().stream()).toList()));
    }
    return Inputs.hasRole(parser.declarations, role);
  }

  private String word(String expected) {
    StatementTokens sentence = parser.sentence;
    if (sentence.ended() || sentence.seesSign(")")) {
      throw sentence.unexpected(expected);
    }
    return sentence.cut(sentence.plainWord());
  }

  private void requireWorld(String what) {
    if (parser.declarations.dialect() != Dialect.WORLD) {
      throw new BadInputException(
          "only a world's rules can look at "
              + what
              + ". Let the world show the agent a modality, as in \"hunters is count(neighbours"
              + " where choice is stag)\"");
    }
  }
}

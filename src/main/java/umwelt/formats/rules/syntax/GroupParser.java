package umwelt.formats.rules.syntax;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Needs.Trait;
import umwelt.formats.rules.evaluation.Positions;
import umwelt.formats.rules.evaluation.RuleDraws;
import umwelt.formats.rules.groups.Aggregate;
import umwelt.formats.rules.groups.AtLinked;
import umwelt.formats.rules.groups.Membership;
import umwelt.formats.rules.groups.Membership.Reach;
import umwelt.formats.rules.groups.Membership.Span;
import umwelt.formats.rules.groups.Statistic;
import umwelt.formats.rules.operations.AtSeat;
import umwelt.formats.rules.operations.BuiltIn;
import umwelt.formats.rules.operations.ByLabel;
import umwelt.formats.rules.operations.Logic;
import umwelt.formats.rules.operations.Unary;
import umwelt.formats.rules.space.AtCell;
import umwelt.formats.rules.space.CellProperty;
import umwelt.formats.rules.syntax.Declarations.Dialect;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;

/** Parses what only a world's rules can look at: other seats, populations and beliefs. */
record GroupParser(ExpressionParser parser) {

  private static final int MOST_BELIEFS = 1000;

  /** A group as it was read: who can be in it, how far it reaches, and its condition. */
  record Chosen(Membership membership, Term member, Term radius, Term filter) {
    Expression aggregate(Statistic statistic, long subject, Term condition, Term value) {
      if (membership.holdsCells()) {
        Stream.of(condition, value).forEach(SpaceParser::requireOfCells);
      }
      return Expression.of(
          new Aggregate(statistic, membership, subject),
          member.code(),
          condition.code(),
          value.code(),
          radius.code());
    }
  }

  /** Whether a group of seats comes next. */
  boolean seesGroup() {
    StatementTokens sentence = parser.sentence;
    return sentence.sees(
            0,
            "all",
            "others",
            "other",
            "neighbours",
            "neighbors",
            "neighbouring",
            "neighboring",
            "followers",
            "strangers",
            "everyone")
        || (seesRole() && !parser.declarations.isOwnName(sentence.plainWord()));
  }

  boolean seesRole() {
    return Names.findSingular(parser.sentence.plainWord(), parser.declarations.roles().names())
        >= 0;
  }

  /** Reads "GROUP [here | beside | within R] [where CONDITION]". */
  Chosen group(boolean needsCondition) {
    requireWorld("other agents");
    StatementTokens sentence = parser.sentence;
    sentence.takes("all", "the");
    Span span =
        sentence.takesWord("others")
            ? Span.OTHERS
            : sentence.takesWord("neighbours", "neighbors")
                ? Span.NEIGHBOURS
                : sentence.takesWord("followers")
                    ? Span.FOLLOWERS
                    : sentence.takesWord("everyone", "agents")
                        ? Span.EVERYONE
                        : !seesRole() && sentence.takesWord("strangers") ? Span.STRANGERS : null;
    Term member = Term.TRUE;
    if (span == null) {
      span =
          sentence.takes("other")
              ? Span.OTHERS
              : sentence.takes("neighbouring", "neighboring") ? Span.NEIGHBOURS : Span.EVERYONE;
      boolean empty = !seesRole() && sentence.takes("empty");
      if (empty || (!seesRole() && sentence.plainWord().equalsIgnoreCase("cells"))) {
        Positions positions = parser.declarations.requireGrid("a group of cells");
        if (span == Span.NEIGHBOURS || !sentence.takesWord("cells")) {
          throw sentence.unexpected(
              "\"cells\", \"empty cells\" or \"other cells\", as in count(cells beside)");
        }
        span = span == Span.OTHERS ? Span.OTHER_CELLS : Span.CELLS;
        member =
            empty
                ? Term.truth(
                    Expression.of(new CellProperty(positions, CellProperty.Property.EMPTY)))
                : member;
      } else {
        member =
            role("a group", List.of("everyone", "others", "neighbours", "followers", "strangers"));
      }
    }
    Reach reach =
        sentence.takesWord("here")
            ? Reach.HERE
            : sentence.takesWord("beside")
                ? Reach.BESIDE
                : sentence.takesWord("within") ? Reach.WITHIN : Reach.ANYWHERE;
    if (reach == Reach.WITHIN) {
      parser.declarations.requireSpace("\"within\"");
    } else if (reach != Reach.ANYWHERE) {
      parser.declarations.requireGrid(Source.quote(Names.keyword(reach)));
    }
    if (span == Span.OTHER_CELLS && reach != Reach.WITHIN) {
      throw sentence.unexpected("\"within\" and a distance after \"other cells\"");
    }
    Term radius = reach == Reach.WITHIN ? parser.sum("a distance").asNumber() : Term.TRUE;
    boolean filtered = sentence.takesWord("where", "whose");
    if (needsCondition && !filtered) {
      throw sentence.unexpected(
          "\"where\" and a condition, as in share(neighbours where health is ill)");
    }
    return new Chosen(
        new Membership(span, reach, parser.declarations.positions()),
        member,
        radius,
        filtered ? parser.condition("a condition").asNumber() : Term.TRUE);
  }

  /** Reads a group, and what follows it. {@code start} is where the brackets' content begins. */
  Term statistic(Statistic statistic, Term value, int start) {
    StatementTokens sentence = parser.sentence;
    int group = sentence.position();
    Chosen chosen = group(statistic == Statistic.SHARE);
    Term filter = chosen.filter;
    if (statistic.givesSeat() || (statistic == Statistic.DRAWN && sentence.sees(0, "by"))) {
      sentence.require(
          "by",
          "\"by\" and what is compared, as in "
              + Names.keyword(statistic)
              + "(seat over neighbours by wealth)");
      Term weight = parser.condition("a number").asNumber();
      long subject = RuleDraws.hash(statistic + sentence.lettersSince(group));
      // A member without the value that is asked for is left out, as in any group.
      Term known =
          value.needs().has(Trait.CHANCE)
              ? filter
              : Operators.join(
                  Logic.AND, List.of(filter, Term.truth(Expression.of(Unary.KNOWN, value.code()))));
      Expression seat =
          chosen.aggregate(
              statistic.givesSeat() ? statistic : Statistic.WEIGHTED, subject, known, weight);
      return value.like(
          Expression.of(
              chosen.membership.holdsCells()
                  ? new AtCell()
                  : chosen.membership.followsLinks() && value.needs().has(Trait.WEIGHT)
                      ? new AtLinked(chosen.membership.span())
                      : new AtSeat(),
              seat,
              (value.text() == null ? value : value.asNumber()).code()));
    }
    long subject =
        statistic == Statistic.COMMONEST ? RuleDraws.hash(sentence.lettersSince(start)) : 0;
    Term each = statistic.picks() && value.text() == null ? value : value.asNumber();
    Expression code = chosen.aggregate(statistic, subject, filter, each);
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
              new Chosen(Membership.EVERYONE, member, Term.TRUE, Term.TRUE)
                  .aggregate(Statistic.MIN, 0, Term.TRUE, Term.of(BuiltIn.SEAT)));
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

package umwelt.formats.rules.syntax;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import umwelt.formats.rules.evaluation.Aggregate;
import umwelt.formats.rules.evaluation.Aggregate.Span;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Statistic;
import umwelt.formats.rules.syntax.Declarations.Dialect;
import umwelt.formats.rules.syntax.Needs.Trait;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;

/** Parses what only a world's rules can look at: other seats, populations and beliefs. */
record GroupParser(ExpressionParser parser) {
  private static final int DEEPEST = 3;
  private static final int MOST_BELIEFS = 1000;

  /** Reads "GROUP [where CONDITION]". */
  Term statistic(Statistic statistic, Term value) {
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
    return aggregate(
        statistic,
        span,
        member,
        filtered ? parser.condition("a condition").asNumber() : Term.TRUE,
        statistic.picks() && value.text() == null ? value : value.asNumber());
  }

  /** Reads what follows "of": a partner, a seat by its number, or the first seat of a role. */
  Term atSeat(Term term, Supplier<Term> number) {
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
      Term own = Term.number(frame -> frame.seat() + 1, Needs.of(Trait.STATE, Trait.SEAT));
      seat =
          aggregate(
              Statistic.MIN,
              Span.EVERYONE,
              role("one agent", List.of("partner", "next partner", "seat N")),
              Term.TRUE,
              own);
    }
    Expression where = seat.code();
    return term.like(
        frame -> {
          double other = where.value(frame);
          return Double.isNaN(other)
              ? other
              : frame.valueAt(Math.floorMod(Math.round(other) - 1, frame.seats()), term.code());
        },
        term.needs().atOtherSeats(0).and(seat.needs()).and(Needs.of(Trait.STATE)));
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
    int[] probes =
        variable.labels().names().stream()
            .mapToInt(label -> probe(factor, label + "\n").index())
            .toArray();
    return Term.number(
        frame -> {
          double label = value.code().value(frame);
          return Double.isNaN(label) ? label : frame.value(probes[(int) label], frame.seat());
        },
        value.needs().and(Needs.of(Trait.STATE, Trait.SEAT)));
  }

  private Declared probe(String factor, String label) {
    parser.declarations.source().reserve(1000);
    return parser.declarations.internal(Inputs.BELIEF + factor + "\n" + label, Declared.Sort.INPUT);
  }

  private static Term aggregate(
      Statistic statistic, Span span, Term member, Term filter, Term value) {
    Needs inner = member.needs().and(filter.needs()).and(value.needs());
    if (inner.nesting() == DEEPEST) {
      throw new BadInputException(
          "groups are nested more than "
              + DEEPEST
              + " deep here. Keep the inner result in a number");
    }
    Expression test = filter.code();
    Expression each = value.code();
    Aggregate code =
        new Aggregate(
            statistic,
            span,
            member.code(),
            frame -> test.holds(frame) ? each.value(frame) : Double.NaN,
            inner.has(Trait.CHANCE) ? null : inner.own());
    Needs needs = inner.atOtherSeats(1).and(Needs.of(Trait.STATE));
    needs =
        span == Span.EVERYONE
            ? needs
            : needs.and(
                span == Span.OTHERS ? Needs.of(Trait.SEAT) : Needs.of(Trait.SEAT, Trait.LINKS));
    return statistic.picks()
        ? value.like(code, needs.and(Needs.of(Trait.CHANCE)))
        : Term.number(code, needs);
  }

  /** A role's name, which may have a plural s. */
  private Term role(String what, List<String> others) {
    NameIndex roles = parser.declarations.roles();
    String name = word(what);
    int role = roles.find(name) < 0 ? roles.find(name.replaceFirst("s$", "")) : roles.find(name);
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
              + ". Let the world show the agent a modality, as in \"hunters is count(neighbours where choice is stag)\"");
    }
  }
}

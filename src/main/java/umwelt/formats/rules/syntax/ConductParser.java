package umwelt.formats.rules.syntax;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.BirthRule;
import umwelt.formats.rules.evaluation.ChangeRule;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Sort;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.EventRules;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.LinkRule;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Outcomes;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.groups.Statistic;
import umwelt.formats.rules.operations.BuiltIn;
import umwelt.formats.rules.operations.LivingSeats;
import umwelt.formats.rules.space.CellAt;
import umwelt.formats.rules.space.Compass;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Names;

/** Parses the rules about "the agent": what it may do, where it goes, its life and its links. */
public final class ConductParser {
  private static final List<String> VERBS =
      List.of(
          "waits", "leaves", "cannot", "moves", "starts", "dies", "kills", "has", "links",
          "unlinks");

  private final RuleParser rule;
  private final EventRules events;
  private final Declarations declarations;
  private final StatementTokens sentence;
  private final ExpressionParser expressions;

  public ConductParser(RuleParser rule, EventRules events) {
    this.rule = rule;
    this.events = events;
    declarations = rule.declarations;
    sentence = rule.sentence;
    expressions = rule.expressions;
  }

  /** Whether a statement lets agents die, be born or change their roles. */
  public static boolean changesLives(StatementTokens sentence, Declarations declarations) {
    return IntStream.range(0, sentence.remaining())
        .anyMatch(
            at ->
                (sentence.sees(at, "agent")
                        && !isVariable("agent", declarations)
                        && (sentence.sees(at + 1, "dies", "kills", "has")
                            || (sentence.sees(at + 1, "is") && sentence.sees(at + 2, "replaced"))))
                    || (sentence.sees(at, Inputs.ROLE)
                        && sentence.sees(at + 1, "becomes")
                        && declarations.roles().size() > 0
                        && !isVariable(Inputs.ROLE, declarations)
                        && (at == 0
                            || sentence.sees(at - 1, ",", ":", "then", "otherwise", "episodes"))));
  }

  /** Gives a world in which that happens its built-in names. */
  public static void declareLives(Declarations declarations) {
    Declared deaths = declarations.internal(Inputs.DEATHS, Sort.NUMBER);
    declarations.provide("seats", () -> Term.number(Expression.of(new LivingSeats())));
    declarations.provide("alive", () -> Operators.not(Term.of(deaths)));
    declarations.provide(
        "children", () -> Term.of(declarations.internal(Inputs.CHILDREN, Sort.INPUT)));
  }

  public static boolean isVariable(String name, Declarations declarations) {
    return declarations.findState(name) != null || declarations.findModality(name) != null;
  }

  /** Reads what follows "the agent". */
  public void read() {
    boolean is = sentence.takes("is");
    if (!is && sentence.sees(0, "becomes")) {
      throw new BadInputException("say what changes, as in \"role becomes teacher\"");
    } else if (is && !sentence.sees(0, "silent", "replaced")) {
      throw sentence.unexpected("\"silent\" or \"replaced by a child\" after \"the agent is\"");
    } else if (!is && !sentence.sees(0, VERBS.toArray(String[]::new))) {
      throw sentence.unexpected(
          VERBS.stream().map(Source::quote).collect(Collectors.joining(", "))
              + ", \"is silent\" or \"is replaced\" after \"the agent\"");
    }
    String verb = sentence.word("what it does").toLowerCase(Locale.ROOT);
    if (rule.move() == Verb.BETWEEN
        && List.of("waits", "leaves", "cannot", "silent", "starts").contains(verb)) {
      throw new BadInputException(
          "a rule between episodes says what a kept variable becomes, or who dies, is born or is linked");
    } else if (rule.isFallback()
        && List.of("dies", "kills", "has", "replaced", "links", "unlinks").contains(verb)) {
      throw new BadInputException("this kind of rule yields to no other. Leave out \"otherwise\"");
    }
    switch (verb) {
      case "waits" -> rule.raise(flag(Inputs.WAITS));
      case "leaves" -> rule.raise(flag(Inputs.LEAVES));
      case "silent" -> rule.raise(flag(Inputs.SILENT));
      case "cannot" -> readBans();
      case "moves" -> readMove();
      case "starts" -> readStart();
      case "dies" -> readDeath(Term.of(BuiltIn.SEAT));
      case "kills" -> readDeath(victim());
      case "has" -> readBirth(number(), false);
      case "replaced" -> readBirth(parent(), true);
      default -> readLink(verb.equals("unlinks"));
    }
  }

  private void readBans() {
    List<String> known =
        declarations.actions().stream().flatMap(list -> list.labels().stream()).distinct().toList();
    List<Declared> bans = new ArrayList<>();
    do {
      bans.add(
          flag(
              Inputs.CANNOT
                  + known.get(Names.require(sentence.word("an action"), known, "an action"))));
    } while (sentence.takes(",", "or"));
    if (bans.size() > 1 && rule.condition().needs().has(Needs.Trait.CHANCE)) {
      // One draw decides about all the actions.
      Declared drawn =
          flag("ban " + (1 + Declarations.named(declarations.internals(), "ban ").size()));
      rule.raise(drawn);
      bans.forEach(ban -> rule.raise(ban, Term.of(drawn)));
    } else {
      bans.forEach(rule::raise);
    }
  }

  private void readMove() {
    Declared goal = SpaceParser.goal(declarations);
    rule.requireMovable(declarations.requireGrid("a move").cell());
    boolean toCell =
        sentence.takes("to")
            && Compass.named(sentence.peek(sentence.sees(0, "the") ? 1 : 0)).isEmpty();
    SpaceParser space = new SpaceParser(expressions);
    Term cell = toCell ? space.destination() : space.step(CellAt.NOWHERE);
    if (sentence.sees(0, "or", "by")) {
      throw new BadInputException(
          "a move goes one way, and by one cell. To choose, let a factor become a direction and write \"the agent moves new FACTOR\". To jump, write \"moves to cell(x + 2, y)\"");
    }
    OutcomeParser outcomes = outcomes(goal, sentence, rule.move());
    rule.add(goal, rule.move(), rule.condition(), outcomes.perhaps(cell), outcomes.needs());
  }

  private void readStart() {
    Declared cell = declarations.requireGrid("a start on a cell").cell();
    sentence.takes("at", "on", "in");
    OutcomeParser outcomes = outcomes(cell, sentence, Verb.STARTS);
    Outcomes first = outcomes.perhaps(new SpaceParser(expressions).destination());
    if (outcomes.needs().and(rule.condition().needs()).reads(cell)) {
      throw new BadInputException(
          "no agent has a cell yet, so a start cannot ask where one is, or which cells are empty. Write drawn(cell over cells where ...). With world.space.capacity = 1, whoever finds its cell taken draws again");
    }
    rule.add(cell, Verb.STARTS, rule.condition(), first, outcomes.needs());
  }

  /** A role in the singular is its first seat, as it is after "of". */
  private Term victim() {
    String word = sentence.plainWord();
    boolean firstOfRole =
        declarations.roles().find(word) >= 0
            && !sentence.sees(1, "here", "beside", "within", "where");
    if (new GroupParser(expressions).seesGroup() && !firstOfRole && !declarations.isOwnName(word)) {
      throw new BadInputException(
          "a rule kills one agent, not a group. Say which, as in drawn(seat over others here), or give the victims a rule, as in \"when count(wolves here) > 0, the agent dies\"");
    }
    return oneAgent();
  }

  private void readDeath(Term seat) {
    Declared deaths = declarations.internal(Inputs.DEATHS, Sort.NUMBER);
    OutcomeParser outcomes = outcomes(deaths, sentence, rule.move());
    ParsedRule dying =
        rule.ofSeats(outcomes.perhaps(Term.TRUE), outcomes.needs().and(seat.needs()));
    deaths.addChange(
        rule.move(),
        new ChangeRule(
            dying,
            seat.code(),
            dying.needs().isPerSeat() ? ChangeRule.Giver.EACH_SEAT : ChangeRule.Giver.THE_WORLD));
  }

  /** Reads "a child" or "N children". */
  private Term number() {
    Term number =
        (sentence.sees(1, "child") || !declarations.isName(sentence.peek()))
                && sentence.takes("a", "one")
            ? Term.TRUE
            : expressions.sum("\"a child\"").asNumber();
    if (!sentence.takes("child", "children")) {
      throw sentence.unexpected("\"a child\", or a number and \"children\"");
    }
    return number;
  }

  /** Reads "by a child [of SEAT]". */
  private Term parent() {
    Stream.of("by", "a", "child").forEach(word -> sentence.require(word, "\"by a child\""));
    return sentence.takes("of") ? oneAgent() : Term.of(BuiltIn.SEAT);
  }

  private void readBirth(Term given, boolean replaces) {
    OutcomeParser chance =
        outcomes(declarations.internal(Inputs.DEATHS, Sort.NUMBER), sentence, rule.move());
    Outcomes outcomes = chance.perhaps(given);
    Needs needs = chance.needs();
    Map<Declared, Outcomes> values = new LinkedHashMap<>();
    while (!sentence.ended()) {
      int separators = separatorsAt(0);
      if (separators == 0) {
        throw sentence.unexpected("what the child is born with, as in \"with energy = 5\"");
      }
      sentence.first(separators);
      Declared variable = ofChild(sentence.word("a variable"));
      sentence.takes("=");
      int length = 0;
      while (length < sentence.remaining() && separatorsAt(length) == 0) {
        length++;
      }
      if (length == 0) {
        throw sentence.unexpected("the child's " + variable.name());
      }
      OutcomeParser value = outcomes(variable, sentence.first(length), rule.move());
      if (values.put(variable, value.read(sentence.line())) != null) {
        throw new BadInputException("the child is given " + variable.name() + " twice. Keep one");
      }
      needs = needs.and(value.needs());
    }
    events.add(rule.move(), new BirthRule(rule.ofSeats(outcomes, needs), replaces, values));
  }

  /** How many words lead to "NAME =" from some way ahead, as ", with" does. 0 if they do not. */
  private int separatorsAt(int ahead) {
    int comma = sentence.sees(ahead, ",") ? 1 : 0;
    int words = comma + (sentence.sees(ahead + comma, "with", "and") ? 1 : 0);
    int open =
        IntStream.range(0, ahead)
            .mapToObj(sentence::peek)
            .flatMapToInt(String::chars)
            .map(c -> c == '(' ? 1 : c == ')' ? -1 : 0)
            .sum();
    return open == 0 && sentence.sees(ahead + words + 1, "=") ? words : 0;
  }

  private Declared ofChild(String name) {
    boolean builtIn = declarations.findState(name) == null;
    Declared variable =
        builtIn && name.equalsIgnoreCase("cell")
            ? declarations.requireGrid("a child's cell").cell()
            : builtIn && name.equalsIgnoreCase(Inputs.ROLE) && declarations.roles().size() > 0
                ? declarations.internal(Inputs.ROLE, Sort.INPUT)
                : declarations.factor(name);
    if (!variable.isOfSeats()) {
      throw new BadInputException(name + " is no one agent's, so a child cannot be born with it");
    }
    rule.requireMovable(variable);
    return variable;
  }

  private void readLink(boolean cuts) {
    sentence.require(
        cuts ? "from" : "to", (cuts ? "\"from\"" : "\"to\"") + " and a seat or a group");
    GroupParser groups = new GroupParser(expressions);
    GroupParser.Chosen group = groups.seesGroup() ? groups.group(false) : null;
    if (group == null
        ? sentence.sees(0, "cells", "empty") && !declarations.isOwnName(sentence.peek())
        : group.membership().holdsCells()) {
      throw new BadInputException("links join agents, not cells");
    }
    Term other = group == null ? oneAgent() : Term.TRUE;
    Term weight = cuts ? null : weight();
    OutcomeParser chance = outcomes(flag(Inputs.ACTING), sentence, rule.move());
    Outcomes outcomes = chance.perhaps(other);
    weight = weight == null && !cuts ? weight() : weight;
    Term each = weight == null ? Term.TRUE : weight;
    Expression weights =
        group == null ? each.code() : group.aggregate(Statistic.SUM, 0, group.filter(), each);
    Needs needs =
        (group == null ? weights.needs().without(Needs.Trait.WEIGHT) : weights.needs())
            .and(chance.needs());
    events.add(
        rule.move(),
        new LinkRule(rule.ofSeats(outcomes, needs), cuts, group != null, weights, weight != null));
  }

  private @Nullable Term weight() {
    int comma = sentence.sees(0, ",") ? 1 : 0;
    if (!sentence.sees(comma, "with") || !sentence.sees(comma + 1, "weight")) {
      return null;
    }
    sentence.first(comma + 2);
    sentence.takes("=");
    return expressions.sum("a weight").asNumber();
  }

  /** Reads what may follow "of", or else anything that gives a seat's number. */
  private Term oneAgent() {
    int article = sentence.sees(0, "the", "my") ? 1 : 0;
    boolean named =
        sentence.sees(article, "partner", "next")
            || (sentence.sees(article, "seat") && !sentence.sees(article + 1, "+", "-", "of"))
            || Names.findSingular(sentence.peek(article), declarations.roles().names()) >= 0;
    return named && declarations.findState(sentence.peek(article)) == null
        ? new OperandParser(expressions).seat()
        : expressions.sum("a seat").asNumber();
  }

  @SuppressWarnings("ReferenceEquality") // A part of the statement needs a parser of its own.
  private OutcomeParser outcomes(Declared subject, StatementTokens words, Verb verb) {
    return new OutcomeParser(
        words == sentence ? expressions : new ExpressionParser(declarations, words),
        subject,
        verb,
        OutcomeParser.Levels.NONE);
  }

  private Declared flag(String name) {
    return declarations.internal(name, Sort.FLAG);
  }
}

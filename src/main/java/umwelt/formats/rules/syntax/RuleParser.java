package umwelt.formats.rules.syntax;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.ChangeRule;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Sort;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Outcomes;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.rules.operations.BuiltIn;
import umwelt.formats.rules.operations.Literal;
import umwelt.formats.rules.syntax.Declarations.Dialect;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;

/** Parses one rule, such as "when A is a and B is b, M is m", and files it under its subject. */
public final class RuleParser {
  final Declarations declarations;
  final StatementTokens sentence;
  final ExpressionParser expressions;
  private final int role;
  private final int line;
  private final boolean between;
  private final boolean fallback;
  private final Term condition;

  /** Reads as far as the rule's subject. {@code role} is the one that it stands under. */
  public RuleParser(Declarations declarations, StatementTokens sentence, int role) {
    this.declarations = declarations;
    this.sentence = sentence;
    this.role = role;
    expressions =
        new ExpressionParser(declarations, sentence).about(movedFactor(declarations, sentence));
    line = sentence.line();
    between = seesBetweenEpisodes(sentence);
    if (between) {
      sentence.takes("between");
      sentence.takes("episodes");
      sentence.takes(",", ":");
    }
    boolean bare = sentence.seesVerb(1);
    fallback = !bare && sentence.takes("otherwise");
    if (!bare && sentence.takesWord("when", "if")) {
      Term read = expressions.condition("a factor or \"action\"");
      if (read.labels() != null && !sentence.sees(0, ",", "then")) {
        throw sentence.unexpected("\"is\" after " + Source.quote(read.labels().name()));
      } else if (!sentence.sees(0, ",", "then")) {
        throw sentence.unexpected("\"and\", \"or\", or a comma after the conditions");
      }
      condition = read.asNumber();
    } else {
      condition = Term.TRUE;
    }
    sentence.takes(",");
    sentence.takes("then");
  }

  public static boolean seesBetweenEpisodes(StatementTokens sentence) {
    return sentence.sees(0, "between") && sentence.sees(1, "episodes");
  }

  /** What stands after "when". */
  public Term condition() {
    return condition;
  }

  /** Reads the subject and what becomes of it. */
  public void readRule(OutcomeParser.Levels levels) {
    String name = sentence.word("a factor or a modality");
    if (sentence.sees(0, "changes", "of") || new SpaceParser(expressions).seesCell()) {
      readChange(declarations.factor(name));
      return;
    } else if (declarations.dialect() == Dialect.SCRIPT
        && name.equalsIgnoreCase("action")
        && !between
        && sentence.takes("by")) {
      Declared choice = subject(name, Verb.IS);
      OutcomeParser scores = new OutcomeParser(expressions, choice, Verb.IS, levels);
      add(choice, Verb.IS, condition, scores.readSoftmax(), scores.needs());
      return;
    } else if (declarations.dialect() != Dialect.WORLD
        && name.equalsIgnoreCase("the")
        && sentence.sees(0, "agent", "child")) {
      throw new BadInputException(
          "a rule about \"the "
              + sentence.peek()
              + "\" belongs in the rules of a world. An agent only chooses its action, and the world says what follows");
    } else if (name.matches("(?i)cells?") && !sentence.seesVerb(0)) {
      throw new BadInputException(
          "a variable of cells is declared as \"cell number NAME\" or \"cell factor NAME: LABELS\"");
    } else if (!sentence.seesVerb(0)) {
      throw sentence.unexpected("is, becomes, stays or starts after " + Source.quote(name));
    }
    Verb verb =
        sentence.sees(0, "starts")
            ? Verb.STARTS
            : sentence.sees(0, "becomes", "stays") ? Verb.BECOMES : Verb.IS;
    if (between && verb != Verb.BECOMES) {
      throw new BadInputException(
          "a rule between episodes says what a kept variable becomes, as in \""
              + name
              + " becomes ...\"");
    }
    Declared subject = subject(name, verb);
    verb = between ? Verb.BETWEEN : verb;
    sentence.takes("is", "shows", "starts");
    OutcomeParser outcomes = new OutcomeParser(expressions, subject, verb, levels);
    add(subject, verb, condition, outcomes.read(line), outcomes.needs());
  }

  /** Reads "[of SEAT] changes by AMOUNT". For a variable of cells, a cell may be named instead. */
  private void readChange(Declared subject) {
    SpaceParser space = new SpaceParser(expressions);
    boolean here = space.seesHere();
    boolean another = !sentence.sees(0, "changes");
    if (another && space.seesCell() != subject.isOfCells() && !subject.isShared()) {
      throw new BadInputException(
          subject.name()
              + (subject.isOfCells()
                  ? " belongs to cells. Say which, as in \"here\", \"to the north\" or \"of cell(3, 4)\""
                  : " belongs to agents, not to cells. Write \"cell number "
                      + subject.name()
                      + "\" if it should"));
    }
    Term target =
        space.seesCell()
            ? space.cell()
            : sentence.takes("of")
                ? new OperandParser(expressions).seat()
                : subject.isOfCells()
                    ? SpaceParser.ownCell(declarations.requireGrid("a cell"))
                    : subject.isShared() ? Term.TRUE : Term.of(BuiltIn.SEAT);
    if (!sentence.takes("changes") || !sentence.takes("by")) {
      throw sentence.unexpected(
          subject.isOfCells()
              ? "\"changes by\". An agent can only add to a cell's number. For anything else write a rule of the cells, as in \"when count(everyone here) > 0, "
                  + subject.name()
                  + " becomes ...\""
              : "\"changes by\". Another agent's number can only be added to, as in \""
                  + subject.name()
                  + " of partner changes by -1\"");
    } else if (subject.sort() != Sort.NUMBER || fallback) {
      throw new BadInputException(
          fallback
              ? "all changes add up, so none can yield to others. Leave out \"otherwise\""
              : "only a number can change by an amount, and "
                  + subject.name()
                  + " has labels. Write what it becomes");
    } else if (another && subject.isShared()) {
      throw new BadInputException(
          subject.name()
              + " is shared, so it is no one agent's. Write \""
              + subject.name()
              + " changes by ...\"");
    }
    OutcomeParser amount =
        new OutcomeParser(expressions, subject, Verb.IS, OutcomeParser.Levels.NONE);
    Outcomes outcomes = amount.read(line);
    requireMovable(subject);
    ParsedRule rule = ofSeats(outcomes, amount.needs().and(target.needs()));
    if (!another) {
      requireOwn(subject);
    }
    boolean byCells = subject.isOfCells() && !here && !rule.needs().needsASeat();
    subject.addChange(
        move(),
        new ChangeRule(
            byCells ? ofCells(rule) : rule,
            target.code(),
            byCells
                ? ChangeRule.Giver.EACH_CELL
                : rule.needs().isPerSeat() || subject.isOfCells()
                    ? ChangeRule.Giver.EACH_SEAT
                    : ChangeRule.Giver.THE_WORLD));
  }

  /** Whether it is a rule of a move within an episode, or between two. */
  Verb move() {
    return between ? Verb.BETWEEN : Verb.BECOMES;
  }

  boolean isFallback() {
    return fallback;
  }

  /** The statement as a rule of a move, which the seats of its role apply. */
  ParsedRule ofSeats(Outcomes outcomes, Needs ofOutcomes) {
    return rule(null, move(), Inputs.forRole(declarations, role, condition), outcomes, ofOutcomes);
  }

  private static ParsedRule ofCells(ParsedRule rule) {
    return new ParsedRule(
        rule.line(), rule.condition(), rule.outcomes(), rule.needs().inRuleOfCells());
  }

  /** Files the statement as a rule that sets a flag wherever its condition holds. */
  public void raise(Declared flag) {
    raise(flag, condition);
  }

  /** The same where another condition holds. */
  public void raise(Declared flag, Term where) {
    add(flag, Verb.IS, where, Outcomes.of(new Outcomes.Computed(Literal.of(1)), 0), Needs.NOTHING);
  }

  void add(Declared subject, Verb verb, Term where, Outcomes outcomes, Needs ofOutcomes) {
    boolean shared = subject.is(Declared.Modifier.SHARED);
    Term when = subject.isOfSeats() ? Inputs.forRole(declarations, role, where) : where;
    requireMovable(subject);
    ParsedRule rule = rule(subject, verb, when, outcomes, ofOutcomes);
    if (subject.isOfCells() && rule.needs().needsASeat()) {
      throw new BadInputException(
          subject.name()
              + " belongs to cells, so its rules see agents only in groups, as in count(everyone here where ...). An agent can add to a cell's number, with \""
              + subject.name()
              + " here changes by ...\"");
    } else if (shared && rule.needs().isPerSeat()) {
      throw new BadInputException(
          subject.name()
              + " is shared, so its rules belong to no one seat. Say whose value is meant, as in"
              + " count(everyone where ...) or \"X of seat 1\"");
    }
    requireOwn(subject);
    if (subject.isOfCells() && role != Declarations.EVERY_ROLE && verb != Verb.STARTS) {
      declarations
          .source()
          .note(
              line,
              "every cell applies this rule, though it stands under a role. Move it above the roles, or write \""
                  + subject.name()
                  + " here changes by ...\" for what an agent does");
    }
    declarations.source().spend(fallback ? subject.rules(verb).size() / 16 : 0);
    subject.addRule(verb, subject.isOfCells() ? ofCells(rule) : rule, fallback);
  }

  private void requireOwn(Declared subject) {
    if (role != Declarations.EVERY_ROLE && !subject.belongsTo(role)) {
      throw new BadInputException(
          "the role "
              + declarations.roles().names().get(role)
              + " has no "
              + subject.name()
              + ". Move this rule under the role that has, or declare it above the roles");
    }
  }

  void requireMovable(Declared subject) {
    if (subject.is(Declared.Modifier.PHASES)) {
      throw new BadInputException(
          "the phases follow each other by themselves, so phase can have no rule. For another"
              + " order, declare a factor");
    } else if (between
        && !subject.is(Declared.Modifier.KEPT)
        && !Stream.of(Inputs.ROLE, Inputs.GOAL)
            .map(declarations.internals()::get)
            .toList()
            .contains(subject)) {
      throw new BadInputException(
          subject.name()
              + " starts afresh in each episode, so a rule between episodes would be lost. "
              + (declarations.state().contains(subject)
                  ? "Write \"kept\" before its declaration"
                  : subject.isPosition()
                      ? "Add the line \"the agent keeps its cell\""
                      : "Only a kept factor or number carries over"));
    }
  }

  /** {@code subject} is null for a rule that gives no variable its value. */
  private ParsedRule rule(
      @Nullable Declared subject, Verb verb, Term when, Outcomes outcomes, Needs ofOutcomes) {
    Needs needs = when.needs().and(ofOutcomes);
    needs.uses().forEach(use -> requireUsable(use, subject, verb));
    declarations.noteNeeds(needs, line);
    SpaceParser.noteAimlessWay(
        Stream.concat(Stream.of(when.code()), outcomes.expressions().stream()), line, declarations);
    return new ParsedRule(line, when.code(), outcomes, needs);
  }

  private void requireUsable(Use use, @Nullable Declared subject, Verb verb) {
    Declared used = use.variable();
    boolean model = declarations.dialect() == Dialect.MODEL;
    if (verb == Verb.STARTS
        && subject != null
        && model
        && (subject.is(Declared.Modifier.KEPT) || !used.is(Declared.Modifier.KEPT))) {
      throw new BadInputException(
          "factors start independently, so \"starts\" can use parameters only, and kept factors if"
              + " this one is not kept. Name the states themselves");
    } else if (verb == Verb.IS && model && used.sort() == Sort.CONTROL) {
      throw new BadInputException(
          "a modality depends on factors, not on the action. Let a factor become the action");
    } else if (verb == Verb.STARTS
        && subject != null
        && (used.sort() == Sort.CONTROL || used.sort() == Sort.MODALITY)
        && declarations.dialect() == Dialect.WORLD) {
      throw new BadInputException(
          "nothing has been done or seen at the start, so "
              + subject.name()
              + " cannot start from "
              + used.name());
    } else if (use.time() == Use.Time.NEW && !verb.moves()) {
      throw new BadInputException(
          "only a rule with \"becomes\" has new values. Here "
              + used.name()
              + " is its present value already, and \"previous\" gives the one before");
    } else if (use.time() == Use.Time.NEW && used.sort() == Sort.MODALITY) {
      throw new BadInputException(
          "a modality is shown after the move, so a move cannot use the new "
              + used.name()
              + ". Use the factors that it shows");
    } else if (use.time() == Use.Time.PREVIOUS
        && verb == Verb.BECOMES
        && declarations.dialect() == Dialect.SCRIPT
        && declarations.state().contains(used)) {
      declarations
          .source()
          .note(
              line,
              "in a script's rule with \"becomes\", "
                  + used.name()
                  + " is still its value of the step before, so \"previous\" reaches no further"
                  + " back. Keep an earlier value in a number of its own");
    }
  }

  private Declared subject(String name, Verb verb) {
    Declared state = declarations.findState(name);
    Dialect dialect = declarations.dialect();
    if (dialect == Dialect.SCRIPT && name.equalsIgnoreCase("action") && verb == Verb.IS) {
      return declarations.internal(Inputs.CHOICE, Sort.INPUT);
    } else if (verb == Verb.BECOMES
        && state == null
        && name.equalsIgnoreCase(Inputs.ROLE)
        && declarations.roles().size() > 0) {
      return declarations.internal(Inputs.ROLE, Sort.INPUT);
    } else if (verb != Verb.IS && !(dialect == Dialect.SCRIPT && name.equalsIgnoreCase("action"))) {
      return declarations.factor(name);
    } else if (dialect == Dialect.SCRIPT) {
      throw new BadInputException(
          "a script says \"action is ...\", or what a factor or a number of its own becomes");
    } else if (dialect == Dialect.WORLD && declarations.findModality(name) == null) {
      if (state != null && state.sort() == Sort.NUMBER) {
        return state;
      } else if (state == null && name.equalsIgnoreCase(Inputs.REWARD)) {
        return declarations.internal(Inputs.REWARD, Sort.INPUT);
      } else if (state != null && state.isOfCells()) {
        return state;
      } else if (state == null && name.equalsIgnoreCase("payoff")) {
        throw new BadInputException(
            "payoff is not declared. What an agent earns is called reward, as in \"reward is 2\"");
      }
    }
    declarations.requireSettable(name);
    return declarations.modality(name);
  }

  /**
   * What "action" means depends on the factor that the rule moves, which is named after the
   * conditions.
   */
  private static @Nullable Declared movedFactor(
      Declarations declarations, StatementTokens sentence) {
    for (int ahead = 0; ahead < sentence.remaining(); ahead++) {
      if (sentence.sees(ahead + 1, "becomes", "stays")
          && (ahead == 0 || sentence.sees(ahead - 1, ",", "then", "otherwise"))) {
        return declarations.findState(sentence.peek(ahead));
      }
    }
    return null;
  }
}

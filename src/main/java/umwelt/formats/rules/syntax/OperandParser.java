package umwelt.formats.rules.syntax;

import java.util.List;
import java.util.Locale;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.rules.operations.AtAsker;
import umwelt.formats.rules.operations.AtSeat;
import umwelt.formats.rules.operations.Read;
import umwelt.formats.rules.syntax.Declarations.Dialect;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;

/**
 * Parses the smallest parts of an expression: numbers, names, brackets, and whose value is meant.
 */
record OperandParser(ExpressionParser parser) {
  private static final List<String> PREFIXES = List.of("the", "my", "new", "previous", "observed");

  /** Whether an operand comes next. */
  boolean seesOne() {
    StatementTokens sentence = parser.sentence;
    return sentence.seesSign("(")
        || sentence.seesSign("-")
        || !numeral().isEmpty()
        || !sentence.name(parser.declarations::isName).isEmpty()
        || (!sentence.isQuoted(0)
            && PREFIXES.contains(sentence.plainWord().toLowerCase(Locale.ROOT)))
        || (sentence.sees(0, "measured") && sentence.remaining() > 1)
        || seesCall()
        || seesPopulation();
  }

  /** Whether a name stands for a condition. */
  boolean isTruth(String name) {
    Declarations declarations = parser.declarations;
    return declarations.isName(name)
        && !name.equalsIgnoreCase("action")
        && declarations.findModality(name) == null
        && declarations.term(name, parser.sentence.line()).isTruth();
  }

  Term operand(String expected) {
    Term term = single(expected);
    SpaceParser space = new SpaceParser(parser);
    while (space.seesCell() || parser.sentence.sees(0, "of")) {
      term =
          !space.seesCell() && parser.sentence.takes("of")
              ? term.like(Expression.of(new AtSeat(), seat().code(), term.code()))
              : space.atCell(term);
    }
    space.noteOwnWall(term);
    return term;
  }

  /** Reads what follows "of", and gives the seat's number. */
  Term seat() {
    return new GroupParser(parser).seat(() -> single("a seat's number"));
  }

  Term single(String expected) {
    StatementTokens sentence = parser.sentence;
    Declarations declarations = parser.declarations;
    if (sentence.ended() || sentence.sees(0, ",", ":", "=") || sentence.seesSign(")")) {
      throw sentence.unexpected(expected);
    }
    String name = sentence.name(declarations::isName);
    boolean whole = name.equals(sentence.peek());
    String numeral = numeral();
    if (!whole && sentence.takesSign("(")) {
      return parser.bracketed(() -> parser.condition(expected));
    } else if (!numeral.isEmpty() && !(whole && sentence.seesVerb(1))) {
      if (!parser.isInsideList()) {
        sentence.requireNoDecimalComma();
      }
      return Term.constant(Numerals.parse(sentence.cut(numeral)));
    } else if (seesCall()) {
      return new FunctionParser(parser).call();
    } else if (seesPopulation()) {
      return new GroupParser(parser).population();
    } else if (name.isEmpty()) {
      if (!sentence.isQuoted(0) && "<>!&|".indexOf(sentence.peek().charAt(0)) >= 0) {
        throw sentence.unexpected(expected);
      }
      String word = sentence.cut(sentence.plainWord());
      String prefix = word.toLowerCase(Locale.ROOT);
      if (prefix.equals("measured") && !sentence.ended()) {
        String measure = sentence.name(declarations::isName);
        return declarations.measured(
            sentence.cut(measure.isEmpty() ? sentence.plainWord() : measure));
      }
      return PREFIXES.contains(prefix)
          ? parser.nested(() -> prefixed(prefix))
          : declarations.term(word, sentence.line());
    }
    return named(sentence.cut(name));
  }

  private Term named(String name) {
    Declarations declarations = parser.declarations;
    Declared subject = parser.subject();
    if (subject != null
        && subject.sort() == Declared.Sort.MODALITY
        && subject.equals(declarations.findModality(name))
        && (subject.name().equals(name) || !declarations.isExactName(name))) {
      return Term.of(subject);
    } else if (!name.equalsIgnoreCase("action")) {
      return declarations.term(name, parser.sentence.line());
    } else if (subject == null
        && declarations.dialect() == Dialect.MODEL
        && declarations.actions().isEmpty()) {
      throw new BadInputException(
          "a modality depends on factors, not on the action. Declare actions, and let a factor"
              + " become the action");
    } else if (!parser.sentence.takes("for")) {
      return Term.of(declarations.actionsFor(subject));
    }
    return Term.of(declarations.actionsFor(declarations.factor(nameOf("a factor"))));
  }

  private Term prefixed(String prefix) {
    Dialect dialect = parser.declarations.dialect();
    if (dialect == Dialect.MODEL && !prefix.equals("the") && !prefix.equals("new")) {
      throw new BadInputException(
          "a model's rules see its present state only, so they cannot use "
              + Source.quote(prefix)
              + ". Keep what is needed in a factor");
    } else if (prefix.equals("observed")) {
      return Term.of(parser.declarations.modality(nameOf("a modality")));
    }
    Term term = single("a name");
    boolean action =
        Read.plainly(term.code())
            .filter(use -> use.variable().sort() == Declared.Sort.CONTROL)
            .isPresent();
    return switch (prefix) {
      case "my" ->
          term.needs().isPerSeat() ? term.like(Expression.of(new AtAsker(), term.code())) : term;
      case "new" -> action ? term : term.at(Use.Time.NEW);
      // A script runs before its agent chooses, so there the action is always the previous one.
      case "previous" -> action && dialect == Dialect.SCRIPT ? term : term.at(Use.Time.PREVIOUS);
      default -> term;
    };
  }

  private String nameOf(String expected) {
    String name = parser.sentence.name(parser.declarations::isName);
    return name.isEmpty() ? parser.sentence.word(expected) : parser.sentence.cut(name);
  }

  /** A slash is left for division, so that it binds as any other does. */
  private String numeral() {
    return parser.sentence.name(
        text -> !text.contains("/") && Numerals.isNumber(text) && "+-".indexOf(text.charAt(0)) < 0);
  }

  /** A parameter may have a function's name, so that name counts only with a bracket after it. */
  private boolean seesCall() {
    StatementTokens sentence = parser.sentence;
    String word = sentence.plainWord();
    boolean joined =
        sentence.peek().startsWith(word + "(") && !parser.declarations.isOwnName(sentence.peek());
    boolean apart =
        word.equals(sentence.peek())
            && sentence.peek(1).startsWith("(")
            && !parser.declarations.isName(word)
            && FunctionParser.isFunction(word);
    return !sentence.isQuoted(0)
        && word.matches("[A-Za-z]+|(?i)atan2")
        && !PREFIXES.contains(word.toLowerCase(Locale.ROOT))
        && (joined || apart);
  }

  private boolean seesPopulation() {
    return parser.declarations.dialect() == Dialect.WORLD
        && parser.sentence.sees(0, "population")
        && !parser.declarations.isOwnName("population");
  }
}

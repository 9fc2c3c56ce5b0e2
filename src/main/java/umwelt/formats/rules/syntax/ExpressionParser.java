package umwelt.formats.rules.syntax;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.rules.operations.Logic;
import umwelt.formats.rules.operations.Operator;
import umwelt.formats.rules.operations.Unary;
import umwelt.formats.source.Numerals;
import umwelt.model.BadInputException;

/** Parses conditions and arithmetic. {@link OperandParser} reads what they are made of. */
public final class ExpressionParser {
  static final String[] ANY = {"any", "anything", "anywhere", "uniform", "*"};
  static final String[] COMPARISONS = {"is", "becomes", "="};
  private static final int DEEPEST = 60;

  final Declarations declarations;
  final StatementTokens sentence;
  private final OperandParser operands = new OperandParser(this);
  private @Nullable Declared subject;
  private int depth;
  private int brackets;

  public ExpressionParser(Declarations declarations, StatementTokens sentence) {
    this.declarations = declarations;
    this.sentence = sentence;
  }

  /**
   * Names what the statement is about: the factor whose actions "action" means, or a preferred
   * modality.
   */
  public ExpressionParser about(@Nullable Declared variable) {
    subject = variable;
    return this;
  }

  /** For a place where a comma always ends a value. */
  ExpressionParser insideList() {
    brackets++;
    return this;
  }

  @Nullable Declared subject() {
    return subject;
  }

  boolean isInsideList() {
    return brackets > 0;
  }

  /** Any expression. {@code expected} reads "a probability". */
  public Term condition(String expected) {
    List<Term> terms = new ArrayList<>(List.of(conjunction(expected)));
    while (sentence.takesWord("or")) {
      terms.add(conjunction("a condition"));
    }
    return Operators.join(Logic.OR, terms);
  }

  /** Arithmetic, with conditions only in brackets. */
  public Term sum(String expected) {
    List<Term> terms = new ArrayList<>(List.of(product(expected)));
    List<Operator> operators = new ArrayList<>();
    for (boolean plus; (plus = sentence.takesSign("+")) || sentence.takesSign("-"); ) {
      operators.add(plus ? Operator.ADD : Operator.SUBTRACT);
      terms.add(product("a number").asNumber());
    }
    return Operators.chain(terms, operators);
  }

  /** Reads what stands after an opening bracket, and the closing one. */
  <T> T bracketed(Supplier<T> content) {
    brackets++;
    T read = nested(content);
    brackets--;
    if (!sentence.takesSign(")")) {
      throw sentence.unexpected("a closing bracket");
    }
    return read;
  }

  <T> T nested(Supplier<T> content) {
    if (++depth > DEEPEST) {
      throw new BadInputException(
          "this is nested more than " + DEEPEST + " deep. Name a part of it with let");
    }
    T read = declarations.nested(content);
    depth--;
    return read;
  }

  /** Takes one of a variable's labels. It is −1 if what follows is an expression instead. */
  int takeLabel(Declared variable) {
    String word = sentence.peek();
    String label =
        variable.labels().find(word) < 0
                && brackets > 0
                && sentence.plainWord().length() < word.length()
                && word.charAt(sentence.plainWord().length()) == ')'
            ? sentence.plainWord()
            : word;
    int found =
        sentence.ended() || sentence.sees(0, ",", ":", "=") ? -1 : variable.labels().find(label);
    boolean goesOn =
        label.equals(word) && sentence.sees(1, "+", "-", "*", "/", "^", "mod", "of", "here");
    if (variable.size() == 0
        || ((found < 0 || goesOn) && operands.seesOne() && (goesOn || !Numerals.isNumber(label)))) {
      return -1;
    } else if (found < 0 && Numerals.isNumber(label)) {
      found = Declared.matches(List.of(label), variable.labels())[0];
    }
    if (found < 0) {
      sentence.word("a value of " + variable.name());
      return variable.labels().require(label, "a value of " + variable.name());
    }
    sentence.cut(label);
    return found;
  }

  /** A comma goes on with a list only if more of the list, and not the rule's subject, follows. */
  boolean takesComma() {
    return brackets == 0
        && (sentence.sees(1, "or") || sentence.sees(2, ",", "or"))
        && sentence.takes(",");
  }

  private Term conjunction(String expected) {
    List<Term> terms = new ArrayList<>(List.of(negation(expected)));
    while (sentence.takesWord("and")) {
      terms.add(negation("a condition"));
    }
    return Operators.join(Logic.AND, terms);
  }

  private Term negation(String expected) {
    if (!declarations.isOwnName("not") && sentence.takesWord("not")) {
      return Operators.not(nested(() -> negation("a condition")));
    }
    Term left = sum(expected);
    if (sentence.takes("becomes")) {
      return alternatives(left.at(Use.Time.NEW), !sentence.takes("not"));
    } else if (sentence.takes("is", "=")) {
      sentence.takes("=");
      return afterIs(left);
    } else if (sentence.takesSign("≠") || (sentence.takesSign("!") && sentence.takes("="))) {
      return alternatives(left, false);
    }
    boolean below = sentence.seesSign("<") || sentence.seesSign("≤");
    boolean orEqual = sentence.takesSign("≤", "≥");
    return orEqual || sentence.takesSign("<", ">")
        ? ordered(left, below, orEqual || sentence.takes("="))
        : left;
  }

  private Term afterIs(Term left) {
    boolean wanted = !sentence.takes("not");
    boolean label = left.labels() != null && left.labels().labels().find(sentence.peek()) >= 0;
    boolean bound = sentence.sees(0, "at") && sentence.sees(1, "least", "most");
    if (label || left.text() != null || !(bound || sentence.sees(0, "above", "below"))) {
      return alternatives(left, wanted);
    }
    sentence.takes("at");
    boolean below = sentence.sees(0, "below", "most");
    sentence.word("a comparison");
    return ordered(left, below == wanted, bound == wanted);
  }

  private Term ordered(Term left, boolean below, boolean orEqual) {
    Operator comparison =
        below
            ? (orEqual ? Operator.AT_MOST : Operator.BELOW)
            : (orEqual ? Operator.AT_LEAST : Operator.ABOVE);
    return Term.truth(Operators.apply(left, comparison, sum("a number")).code());
  }

  /** "a, b or c", each of which is a label or a value. */
  private Term alternatives(Term left, boolean wanted) {
    Declared variable = left.labels();
    BitSet labels = new BitSet();
    List<Term> computed = new ArrayList<>();
    do {
      int label = -1;
      if (variable != null && sentence.takesUnlessIn(variable.labels(), ANY)) {
        labels.set(0, variable.size());
      } else if (variable != null && (label = takeLabel(variable)) >= 0) {
        labels.set(label);
      } else {
        computed.add(
            left.text() != null && !sentence.sees(0, "the") && !sentence.ended()
                ? Term.text(sentence.cut(sentence.plainWord()))
                : sum("a value"));
      }
    } while (takesAlternative(variable));
    if (computed.isEmpty() && variable != null) {
      declarations.source().spend(variable.size() / 8);
      declarations.source().reserve(variable.size() / 8);
      labels.flip(0, wanted ? 0 : variable.size());
      return Operators.isAmong(left, labels);
    }
    Term any = Operators.isOneOf(left, labels, computed, declarations.source());
    return wanted ? any : Operators.not(any);
  }

  /**
   * An "or" that a whole condition follows joins two conditions, and is left for {@link
   * #condition}.
   */
  private boolean takesAlternative(@Nullable Declared variable) {
    boolean comma = takesComma();
    if (!sentence.sees(0, "or")) {
      return comma;
    }
    String next = sentence.peek(1);
    boolean label = variable != null && variable.labels().find(next) >= 0;
    boolean truth =
        !label
            && (next.startsWith("(")
                || next.startsWith("known(")
                || sentence.sees(1, "not")
                || operands.isTruth(next.replaceAll("\\)+$", "")));
    return !truth
        && !sentence.comesBefore(1, COMPARISONS, "and", "or", ",", "then", "over", "where")
        && sentence.takes("or");
  }

  private Term product(String expected) {
    List<Term> terms = new ArrayList<>(List.of(power(expected)));
    List<Operator> operators = new ArrayList<>();
    while (true) {
      Operator operator =
          sentence.takesSign("*", "×", "·")
              ? Operator.MULTIPLY
              : sentence.takesSign("/")
                  ? Operator.DIVIDE
                  : sentence.takesWord("mod") ? Operator.MOD : null;
      if (operator == null) {
        return Operators.chain(terms, operators);
      }
      operators.add(operator);
      terms.add(power(operator == Operator.DIVIDE ? "a denominator" : "a number").asNumber());
    }
  }

  private Term power(String expected) {
    if (!declarations.isOwnName(sentence.peek())) {
      if (sentence.takesSign("-")) {
        return Operators.apply(Unary.NEGATIVE, nested(() -> power(expected)));
      }
      sentence.takesSign("+");
    }
    Term base = operands.operand(expected);
    if (sentence.takesSign("%")) {
      return Operators.apply(Unary.PERCENT, base);
    }
    return sentence.takesSign("^", "**")
        ? Operators.apply(base, Operator.POWER, nested(() -> power("a power")))
        : base;
  }
}

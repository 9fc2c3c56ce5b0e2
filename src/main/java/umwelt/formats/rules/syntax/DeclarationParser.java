package umwelt.formats.rules.syntax;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Modifier;
import umwelt.formats.rules.evaluation.Declared.Sort;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Outcomes;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.operations.Chain;
import umwelt.formats.rules.operations.Literal;
import umwelt.formats.rules.operations.Operator;
import umwelt.formats.rules.syntax.Declarations.Dialect;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.model.Variable;

/** Parses the statements that bring in names: factors, numbers, modalities, actions and lets. */
public record DeclarationParser(Declarations declarations, StatementTokens sentence, int role) {
  private static final String[] RANGE = {"to"};
  private static final List<String> WORLD_WORDS = List.of("shared", "lasting", "role", "measure");

  /** Reads "let NAME = ...", if the statement is one. */
  public void readLet() {
    if (sentence.sees(0, "let") && !sentence.seesVerb(1)) {
      sentence.takes("let");
      String name = sentence.word("a name");
      if (!sentence.takes("=", ":", "be") || sentence.ended()) {
        throw sentence.unexpected("\"=\" and a value");
      }
      declarations.define(name, sentence.rest());
    }
  }

  /**
   * Reads "factor NAME: LABELS", "modality NAME: LABELS" or "number NAME", if the statement is one.
   */
  public void readVariable(List<String> openers) {
    if (sentence.seesVerb(1)
        || (sentence.sees(1, "changes") && sentence.sees(2, "by"))
        || (sentence.sees(0, "the") && sentence.sees(1, "agent"))) {
      return;
    } else if (seesCell()) {
      declarations.requireGrid("a variable of cells");
    }
    // Checked first, since a misspelt "factor" would otherwise be blamed on the rules that use it.
    if (!seesCell()
        && (sentence.sees(1, ":")
            || sentence.sees(2, ":", "is")
            || sentence.sees(1, "factor", "modality"))) {
      if (WORLD_WORDS.contains(sentence.peek().toLowerCase(Locale.ROOT))
          && !openers.contains(sentence.peek().toLowerCase(Locale.ROOT))) {
        throw new BadInputException(
            Source.quote(sentence.peek())
                + " belongs in the rules of a world. Name those with world { type = rules, file ="
                + " ... }");
      }
      new NameIndex(openers).require(sentence.peek(), "a word that starts a line");
    }
    Set<Modifier> modifiers = EnumSet.noneOf(Modifier.class);
    while ((seesCell() || sentence.sees(0, "shared", "lasting", "unobserved", "kept", "fresh"))
        && !sentence.sees(1, "of")
        && !sentence.sees(1, "measure")) {
      modifiers.add(Modifier.valueOf(sentence.word("").toUpperCase(Locale.ROOT)));
    }
    if (sentence.sees(0, "trait") && !sentence.sees(1, "of")) {
      readTrait(modifiers);
      return;
    } else if (modifiers.isEmpty() && sentence.sees(0, "phases") && sentence.sees(1, ":", "=")) {
      readPhases();
      return;
    }
    boolean model = declarations.dialect() == Dialect.MODEL;
    Sort sort =
        sentence.takes("factor")
            ? Sort.FACTOR
            : sentence.takes("modality")
                ? Sort.MODALITY
                : sentence.takes("number") ? Sort.NUMBER : null;
    if (sort == null && !modifiers.isEmpty()) {
      throw sentence.unexpected("factor, number or modality");
    } else if (sort == Sort.NUMBER && model) {
      throw new BadInputException(
          "an agent's model has factors only. List the values, as in \"factor wealth: 0 to 10\"");
    } else if (sort != null) {
      requireFitting(sort, modifiers);
      do {
        String name = sentence.word("the " + Names.keyword(sort) + "'s name");
        int line = sentence.line();
        declarations.declare(
            name, sort, sort == Sort.NUMBER ? List.of() : labels(name), line, modifiers, role);
      } while (sentence.takes(","));
      sentence.requireEnd(
          "the end of the line. A number has no labels; give its start as \"NAME starts at 10\"");
    }
  }

  /**
   * Reads "trait NAME" or "trait NAME: LABELS". Only a world holds it; to a model or a script it is
   * a parameter.
   */
  private void readTrait(Set<Modifier> modifiers) {
    sentence.takes("trait");
    if (!Set.of(Modifier.KEPT).containsAll(modifiers)) {
      throw new BadInputException(
          "a trait is each agent's own, and is always kept. Write \"trait\" alone");
    }
    do {
      String name = sentence.word("the trait's name");
      int line = sentence.line();
      List<String> labels = sentence.sees(0, ":", "=") ? labels(name) : List.of();
      if (declarations.dialect() == Dialect.WORLD) {
        declarations.declare(
            name,
            labels.isEmpty() ? Sort.NUMBER : Sort.FACTOR,
            labels,
            line,
            Set.of(Modifier.KEPT, Modifier.TRAIT),
            role);
      } else if (!declarations.isParameter(name)) {
        throw new BadInputException(
            "the agents have no trait "
                + name
                + ". Declare it in the world's rules, or give it among the population's parameters"
                + " or in its table of traits");
      }
    } while (sentence.takes(","));
    sentence.requireEnd("the end of the line. Give its start as \"NAME starts at normal(0, 1)\"");
  }

  /**
   * Reads "phases: LABELS", which declares the factor phase. A world moves it with its turns, and
   * elsewhere it moves at each step.
   */
  private void readPhases() {
    sentence.takes("phases");
    int line = sentence.line();
    Dialect dialect = declarations.dialect();
    List<String> labels = labels(Inputs.PHASE);
    Declared phase =
        declarations.declare(
            Inputs.PHASE,
            Sort.FACTOR,
            labels,
            line,
            dialect == Dialect.WORLD
                ? Set.of(Modifier.SHARED, Modifier.PHASES)
                : Set.of(Modifier.PHASES),
            Declarations.EVERY_ROLE);
    // A script's rules are applied once before its first choice.
    Expression first = Literal.of(dialect == Dialect.SCRIPT ? labels.size() - 1 : 0);
    Expression next =
        Expression.of(
            new Chain(List.of(Operator.ADD, Operator.MOD)),
            Term.of(phase).code(),
            Literal.of(1),
            Literal.of(labels.size()));
    phase.addRule(Declared.Verb.STARTS, always(first, phase, line), false);
    if (dialect != Dialect.WORLD) {
      phase.addRule(Declared.Verb.BECOMES, always(next, phase, line), false);
    }
  }

  static ParsedRule always(Expression value, Declared subject, int line) {
    return new ParsedRule(
        line,
        Term.TRUE.code(),
        Outcomes.of(new Outcomes.Computed(value), subject.size()),
        value.needs());
  }

  /** Reads "actions: LABELS" or "actions for FACTOR: LABELS", if the statement is one. */
  public void readActions() {
    if (!sentence.seesVerb(1) && sentence.takes("actions")) {
      Declared factor =
          sentence.takes("for") ? declarations.factor(sentence.word("a factor")) : null;
      int line = sentence.line();
      declarations.declareActions(factor, labels("action"), line, role);
    }
  }

  private boolean seesCell() {
    return sentence.sees(0, "cell")
        && sentence.sees(1, "number", "factor", "modality", "kept", "lasting", "shared");
  }

  private void requireFitting(Sort sort, Set<Modifier> modifiers) {
    if (modifiers.contains(Modifier.CELL)
        && (sort == Sort.MODALITY || modifiers.contains(Modifier.SHARED))) {
      throw new BadInputException(
          "each cell can have a factor or a number of its own, which is neither shared nor observed. To show it, declare a modality, as in \"smell is scent > 1\"");
    }
    Dialect dialect = declarations.dialect();
    if (sort == Sort.MODALITY && dialect == Dialect.SCRIPT) {
      throw new BadInputException(
          "a script has its world's modalities already. Leave this line out");
    }
    if (modifiers.contains(Modifier.KEPT)
        && (sort == Sort.MODALITY || modifiers.contains(Modifier.LASTING))) {
      throw new BadInputException(
          sort == Sort.MODALITY
              ? "only a factor or a number can be kept"
              : "a kept variable starts only once, so it needs no \"lasting\". Leave that out");
    } else if (modifiers.contains(Modifier.FRESH)
        && (sort != Sort.FACTOR || dialect != Dialect.MODEL)) {
      throw new BadInputException(
          "only a factor of an agent's model can be fresh. Elsewhere, write \"NAME becomes any\"");
    }
    for (Modifier modifier : modifiers) {
      boolean fits =
          modifier == Modifier.UNOBSERVED
              ? sort == Sort.MODALITY && dialect == Dialect.MODEL
              : dialect == Dialect.WORLD && (sort != Sort.MODALITY || modifier == Modifier.SHARED);
      if (!fits && modifier != Modifier.KEPT && modifier != Modifier.FRESH) {
        throw new BadInputException(
            modifier == Modifier.UNOBSERVED
                ? "only a modality of an agent's model can be unobserved"
                : "only a factor or a number of a world can be " + Names.keyword(modifier));
      }
    }
  }

  private List<String> labels(String name) {
    int line = sentence.line();
    if (!sentence.takes(":", "=")) {
      throw sentence.unexpected("a colon and then the labels");
    }
    List<String> labels = new ArrayList<>();
    boolean computed = false;
    do {
      if (sentence.comesBefore(0, RANGE, ",")) {
        range(name, labels);
      } else {
        declarations.source().reserveValues(name, 1);
        boolean arithmetic = isComputed();
        labels.add(arithmetic ? label(number("a label")) : sentence.word("a label"));
        computed |= arithmetic;
      }
    } while (sentence.takes(",") && !sentence.ended());
    if (!sentence.ended() && sentence.line() > line) {
      throw sentence.unexpected("a comma, since a line that ends in a comma goes on in the next");
    }
    sentence.requireEnd("a comma between labels, or quotes around a label with spaces");
    Source.requireFewValues(name, labels.size());
    // A parameter may happen to equal another label.
    return new Variable(name, computed ? labels.stream().distinct().toList() : labels).values();
  }

  /**
   * A label in brackets that names a parameter is arithmetic. Any other is taken as it is spelt.
   */
  private boolean isComputed() {
    for (int ahead = 0;
        sentence.seesSign("(") && ahead < sentence.remaining() && !sentence.sees(ahead, ",");
        ahead++) {
      String word = sentence.peek(ahead);
      if (Stream.concat(
              Stream.of(word.split("[()+*/^]", -1)), Stream.of(word.split("[-()+*/^]", -1)))
          .anyMatch(declarations::isConstantName)) {
        return true;
      }
    }
    return false;
  }

  private void range(String name, List<String> labels) {
    double first = number("a whole number");
    sentence.require("to", "\"to\"");
    double last =
        new ExpressionParser(declarations, sentence)
            .insideList()
            .sum("a whole number")
            .constantValue("a range");
    boolean stepped = sentence.takes("by");
    double step = stepped ? number("a step") : 1;
    if (last < first || step <= 0 || (!stepped && (first != (int) first || last != (int) last))) {
      throw new BadInputException(
          "a range runs upwards between whole numbers, as in 1 to 10, or in steps, as in 0 to 1 by"
              + " 0.25");
    }
    long count = (long) Math.min(1e15, (last - first) / step + 1e-9) + 1;
    declarations.source().reserveValues(name, count);
    for (int i = 0; i < count; i++) {
      labels.add(label(first + i * step));
    }
  }

  private double number(String what) {
    return new ExpressionParser(declarations, sentence).sum(what).constantValue(what);
  }

  static String label(double number) {
    return Math.abs(number - (long) number) < 1e-12
        ? Long.toString((long) number)
        : Numbers.brief(number, 12);
  }
}

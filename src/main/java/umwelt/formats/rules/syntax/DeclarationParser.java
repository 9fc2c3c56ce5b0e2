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
    if (sentence.seesVerb(1)) {
      return;
    }
    // Checked first, since a misspelt "factor" would otherwise be blamed on the rules that use it.
    if (sentence.sees(1, ":")
        || sentence.sees(2, ":", "is")
        || sentence.sees(1, "factor", "modality")) {
      if (WORLD_WORDS.contains(sentence.peek().toLowerCase(Locale.ROOT))
          && !openers.contains(sentence.peek().toLowerCase(Locale.ROOT))) {
        throw new BadInputException(
            Source.quote(sentence.peek())
                + " belongs in the rules of a world. Name those with world { type = rules, file = ... }");
      }
      new NameIndex(openers).require(sentence.peek(), "a word that starts a line");
    }
    Set<Modifier> modifiers = EnumSet.noneOf(Modifier.class);
    while (sentence.sees(0, "shared", "lasting", "unobserved") && !sentence.sees(1, "measure")) {
      modifiers.add(Modifier.valueOf(sentence.word("").toUpperCase(Locale.ROOT)));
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

  /** Reads "actions: LABELS" or "actions for FACTOR: LABELS", if the statement is one. */
  public void readActions() {
    if (!sentence.seesVerb(1) && sentence.takes("actions")) {
      Declared factor =
          sentence.takes("for") ? declarations.factor(sentence.word("a factor")) : null;
      int line = sentence.line();
      declarations.declareActions(factor, labels("action"), line, role);
    }
  }

  private void requireFitting(Sort sort, Set<Modifier> modifiers) {
    Dialect dialect = declarations.dialect();
    if (sort == Sort.MODALITY && dialect == Dialect.SCRIPT) {
      throw new BadInputException(
          "a script has its world's modalities already. Leave this line out");
    }
    for (Modifier modifier : modifiers) {
      boolean fits =
          modifier == Modifier.UNOBSERVED
              ? sort == Sort.MODALITY && dialect == Dialect.MODEL
              : dialect == Dialect.WORLD && (sort != Sort.MODALITY || modifier == Modifier.SHARED);
      if (!fits) {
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
          "a range runs upwards between whole numbers, as in 1 to 10, or in steps, as in 0 to 1 by 0.25");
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

  private static String label(double number) {
    return Math.abs(number - (long) number) < 1e-12
        ? Long.toString((long) number)
        : Numbers.brief(number, 12);
  }
}

package umwelt.formats.rules.syntax;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Outcomes;
import umwelt.formats.rules.evaluation.Outcomes.Choice;
import umwelt.formats.rules.evaluation.Outcomes.Share;
import umwelt.formats.rules.operations.Literal;
import umwelt.formats.rules.syntax.Declarations.Dialect;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Rounding;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;

/** Parses what a rule gives, such as "a or b with probability 0.7, otherwise stays". */
public final class OutcomeParser {
  /** Works out what another agent would do, for "the action at level N". */
  public interface Levels {
    Levels NONE =
        (subject, level) -> {
          throw new BadInputException(
              "only an agent's model can reason about the level of another agent");
        };

    /** The probability of each of the subject's values, and what working it out reads. */
    Prediction predict(Declared subject, Term level);
  }

  /** Another agent's action, as a distribution over a factor's values. */
  public record Prediction(Outcomes.Weighted choice, Needs needs) {}

  private final ExpressionParser expressions;
  private final StatementTokens sentence;
  private final Declared subject;
  private final Verb verb;
  private final Levels levels;
  private final BitSet named = new BitSet();
  private Needs needs = Needs.NOTHING;

  OutcomeParser(ExpressionParser expressions, Declared subject, Verb verb, Levels levels) {
    this.expressions = expressions;
    this.subject = subject;
    this.verb = verb;
    this.levels = levels;
    sentence = expressions.sentence;
  }

  /** Of all that has been read. */
  Needs needs() {
    return needs;
  }

  Outcomes read(int line) {
    List<Share> shares = new ArrayList<>();
    double sum = 0;
    int decimals = 0;
    boolean constant = true;
    while (shares.isEmpty() || !sentence.ended()) {
      boolean rest =
          !shares.isEmpty() && sentence.takesUnlessIn(subject.labels(), "otherwise", "else");
      List<Choice> choices = new ArrayList<>();
      do {
        choices.add(choice());
      } while (takesSeparator());
      if (sentence.sees(0, "if", "when", "unless")) {
        throw new BadInputException(
            "a condition goes first, as in \"when CONDITION, "
                + subject.name()
                + " "
                + Names.keyword(verb)
                + " ...\"");
      }
      if (rest || !sentence.takes("with")) {
        sentence.requireEnd(
            rest ? "the end of the rule" : "\"or\", \"with probability\" or the end of the rule");
        if (sum < 1 + Rounding.EXACT) {
          shares.add(new Share(choices, null));
          return new Outcomes(shares, subject.size());
        }
        break;
      }
      Term probability = probability();
      shares.add(new Share(choices, probability.code()));
      constant &= probability.needs().isConstant();
      if (constant) {
        double value =
            probability.constantValue(
                "a probability", expressions.declarations.drawn().typicalFrame());
        sum += value;
        decimals = Math.max(decimals, Rounding.decimals(value));
      }
      sentence.takes(",");
      sentence.takesUnlessIn(subject.labels(), "and", "or");
    }
    return new Outcomes(constant ? settle(shares, sum, decimals, line) : shares, subject.size());
  }

  /** One value, and any "with probability" that follows. The rest of that gives none. */
  Outcomes perhaps(Term value) {
    List<Choice> only = List.of(new Outcomes.Computed(needing(value).code()));
    int comma = sentence.sees(0, ",") ? 1 : 0;
    if (!sentence.sees(comma, "with")
        || sentence.sees(comma + 1, "weight")
        || sentence.sees(comma + 2, "=")) {
      return new Outcomes(List.of(new Share(only, null)), 0);
    }
    sentence.takes(",");
    sentence.takes("with");
    return new Outcomes(List.of(new Share(only, probability().code())), 0);
  }

  private boolean takesSeparator() {
    boolean comma = expressions.takesComma();
    return sentence.takes("or") || comma;
  }

  /** Normalises probabilities that leave too little over, or leave it nowhere to go. */
  private List<Share> settle(List<Share> shares, double sum, int decimals, int line) {
    if (Math.abs(sum - 1) <= Rounding.EXACT
        || (sum < 1 && (subject.size() == 0 || named.cardinality() < subject.size()))) {
      return shares;
    }
    String name = "the rule for " + subject.name();
    if (!Rounding.explains(sum, shares.size(), decimals)) {
      throw new BadInputException(Rounding.sumsTo(name, sum) + ", not 1");
    } else if (Rounding.worthANote(Math.abs(sum - 1))) {
      expressions.declarations.source().note(line, Rounding.note(name, sum, 1));
    }
    return shares.stream()
        .map(
            share ->
                new Share(
                    share.choices(),
                    Literal.of(
                        Objects.requireNonNull(share.probability()).value(Frame.empty()) / sum)))
        .toList();
  }

  private Term probability() {
    sentence.takes("probability");
    // A label such as -1 may follow a probability without a comma.
    boolean beforeLabel =
        Numerals.isNumber(sentence.peek())
            && subject.labels().find(sentence.peek(1)) >= 0
            && sentence.sees(2, "with");
    Term term =
        (beforeLabel
                ? Term.constant(Numerals.parse(sentence.word("")))
                : expressions.sum("a probability"))
            .asNumber();
    if (term.needs().isConstant()) {
      requireProbability(
          term.constantValue("a probability", expressions.declarations.drawn().typicalFrame()));
      if (term.needs().has(Needs.Trait.DRAWN_PARAMETER)) {
        expressions.declarations.checkWhenBound(term.code(), sentence.line());
      }
    }
    return needing(term);
  }

  static double requireProbability(double value) {
    if (value < -Rounding.EXACT || value > 1 + Rounding.EXACT) {
      throw new BadInputException(
          "a probability lies between 0 and 1, not " + Numbers.brief(value));
    }
    return value;
  }

  /** Reads "softmax(LABEL: VALUE, ...)". A label that is not named gets no probability. */
  Outcomes readSoftmax() {
    if (!sentence.takesWord("softmax") || !sentence.takesSign("(")) {
      throw sentence.unexpected("softmax(" + subject.label(0) + ": VALUE, ...)");
    }
    Map<Integer, Expression> scores = new LinkedHashMap<>();
    expressions.bracketed(
        () -> {
          do {
            String label = sentence.word("an action");
            sentence.require(":", "a colon, as in softmax(" + subject.label(0) + ": VALUE, ...)");
            if (scores.put(
                    subject.labels().require(label, "an action"),
                    needing(expressions.condition("a value").asNumber()).code())
                != null) {
              throw new BadInputException(label + " is named twice. Give it one value");
            }
          } while (sentence.takes(","));
          return scores;
        });
    sentence.requireEnd("the end of the rule");
    int[] labels = scores.keySet().stream().mapToInt(label -> label).toArray();
    int size = subject.size();
    return Outcomes.of(
        new Outcomes.Weighted(
            List.copyOf(scores.values()), values -> softmax(values, labels, size)),
        size);
  }

  private static double[] softmax(double[] scores, int[] labels, int size) {
    double highest = Double.NEGATIVE_INFINITY;
    for (double score : scores) {
      highest = Math.max(highest, score);
    }
    double[] probabilities = new double[size];
    double sum = 0;
    for (int i = 0; i < scores.length; i++) {
      probabilities[labels[i]] = StrictMath.exp(scores[i] - highest);
      sum += probabilities[labels[i]];
    }
    for (int label : labels) {
      probabilities[label] /= sum;
    }
    return probabilities;
  }

  private Choice choice() {
    NameIndex labels = subject.labels();
    boolean ownWord =
        verb.moves()
            && sentence.takes("becomes")
            && (labels.find("stays") >= 0 || expressions.declarations.isOwnName("stays"));
    if (verb.moves() && !ownWord && sentence.takes("stays")) {
      return new Outcomes.Computed(needing(Term.of(subject)).code());
    } else if (verb == Verb.STARTS) {
      sentence.takesUnlessIn(labels, "at", "in", "as");
    }
    if (subject.size() > 0
        && !sentence.peek(1).startsWith("(")
        && sentence.takesUnlessIn(labels, ExpressionParser.ANY)) {
      return new Outcomes.Any();
    } else if (subject.sort() == Declared.Sort.MODALITY
        && sentence.takesUnlessIn(labels, "unseen")) {
      if (expressions.declarations.dialect() != Dialect.WORLD) {
        throw new BadInputException(
            "the world decides when a modality is unseen. In a model, say what it shows when it is"
                + " seen");
      }
      return new Outcomes.Computed(Literal.of(Outcomes.UNSEEN));
    } else if (sentence.sees(0, "the") && sentence.sees(1, "action") && sentence.sees(2, "at")) {
      Stream.of("the", "action", "at", "level")
          .forEach(word -> sentence.require(word, Source.quote(word)));
      Prediction prediction = levels.predict(subject, expressions.sum("a level").asNumber());
      needs = needs.and(prediction.needs);
      return prediction.choice;
    }
    int label = expressions.takeLabel(subject);
    if (label >= 0) {
      named.set(label);
      return new Outcomes.Computed(Literal.of(label));
    }
    // In "x is a is b or c" the or belongs to the comparison, and in "x is 1 or 2" to the rule.
    boolean compares = sentence.comesBefore(0, ExpressionParser.COMPARISONS, ",", "with", "or");
    Term term =
        compares
            ? expressions.condition("a value")
            : expressions.sum("a value of " + subject.name());
    return new Outcomes.Computed(
        Operators.into(subject, needing(term), expressions.declarations.source()));
  }

  private Term needing(Term term) {
    // Literal numbers are left out, so that a rule may list any number of them.
    needs = term.needs().traits().isEmpty() ? needs : needs.and(term.needs());
    return term;
  }
}

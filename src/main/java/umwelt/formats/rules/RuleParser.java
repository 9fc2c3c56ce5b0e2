package umwelt.formats.rules;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Rounding;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;

/** Parses one rule of a .model file, such as "when A is a and B is b, M is m". */
final class RuleParser {
  static final String[] VERBS = {"is", "shows", "becomes", "stays", "starts"};

  private static final String[] ANY = {"any", "anything", "anywhere", "uniform", "*"};

  /** A condition as typed. What "action" means is known only once the rule's subject is. */
  private record Clause(
      String name, boolean wanted, List<String> labels, @Nullable String like, int line) {}

  private final Source source;
  private final Declarations declarations;
  private final StatementTokens sentence;
  private final List<Clause> clauses = new ArrayList<>();
  private final int line;
  private final boolean fallback;
  private final boolean starts;
  private final boolean moves;
  private final Declared subject;

  /** Reads as far as the rule's subject. */
  RuleParser(Source source, Declarations declarations, StatementTokens sentence) {
    this.source = source;
    this.declarations = declarations;
    this.sentence = sentence;
    line = sentence.line();
    boolean bare = sentence.sees(1, VERBS);
    fallback = !bare && sentence.takes("otherwise");
    if (!bare && sentence.takes("when", "if")) {
      do {
        clauses.add(clause(sentence));
      } while (sentence.takes("and"));
      if (!sentence.sees(0, ",", "then")) {
        throw sentence.unexpected("\"and\", \"or\", or a comma after the conditions");
      }
    }
    sentence.takes(",");
    sentence.takes("then");
    String name = sentence.word("a factor or a modality");
    if (!sentence.sees(0, VERBS)) {
      throw sentence.unexpected("is, becomes, stays or starts after " + Source.quote(name));
    }
    starts = sentence.sees(0, "starts");
    moves = sentence.sees(0, "becomes", "stays");
    subject = starts || moves ? declarations.factor(name) : declarations.modality(name);
  }

  /** Reads the rest, and files the rule under its subject, or in {@code startRules}. */
  void addTo(Map<Declared, TableRule> startRules) {
    if (starts && !clauses.isEmpty()) {
      throw new BadInputException("factors start independently, so \"starts\" takes no \"when\"");
    }
    List<TableRule.Among> among = new ArrayList<>();
    List<TableRule.Alike> alike = new ArrayList<>();
    for (Clause clause : clauses) {
      Declared variable = source.at(clause.line(), () -> given(clause.name()));
      if (clause.like() == null) {
        among.add(source.at(clause.line(), () -> among(variable, clause)));
      } else {
        Declared other = given(clause.like());
        alike.add(
            new TableRule.Alike(
                variable, other, variable.namesakesIn(other, source), clause.wanted()));
      }
    }
    sentence.takes("is", "shows", "starts");
    TableRule rule = new TableRule(line, among, alike, shares());
    if (!starts) {
      source.spend(fallback ? subject.rules.size() / 16 : 0);
      subject.rules.add(fallback ? 0 : subject.rules.size(), rule);
    } else if (startRules.put(subject, rule) != null) {
      source.note(
          line, "the start of " + subject.name() + " is given twice; this later one is used");
    }
  }

  private static Clause clause(StatementTokens sentence) {
    String name = sentence.word("a factor or \"action\"");
    int line = sentence.line();
    if (!sentence.takes("is", "=")) {
      throw sentence.unexpected("\"is\" after " + Source.quote(name));
    }
    boolean wanted = !sentence.takes("not");
    if (sentence.takes("the")) {
      return new Clause(name, wanted, List.of(), sentence.word("a factor or \"action\""), line);
    }
    List<String> labels = new ArrayList<>();
    do {
      if (!labels.isEmpty() && sentence.sees(1, "is")) {
        throw new BadInputException("\"or\" joins labels, not conditions. Write two rules");
      }
      labels.add(sentence.word("a label of " + name));
    } while (takesSeparator(sentence));
    return new Clause(name, wanted, labels, null, line);
  }

  /** A comma goes on with the list only if more of the list, and not the subject, follows. */
  private static boolean takesSeparator(StatementTokens sentence) {
    boolean listGoesOn = sentence.sees(1, "or") || sentence.sees(2, ",", "or");
    boolean comma = listGoesOn && sentence.takes(",");
    return sentence.takes("or") || comma;
  }

  private TableRule.Among among(Declared variable, Clause clause) {
    source.spend(variable.size() / 8);
    BitSet values = new BitSet();
    for (String label : clause.labels()) {
      if (variable.labels.find(label) < 0 && Names.find(label, List.of(ANY)) >= 0) {
        values.set(0, variable.size());
      } else {
        values.set(value(variable, label));
      }
    }
    if (!clause.wanted()) {
      values.flip(0, variable.size());
    }
    source.reserve(values.size() / 8);
    return new TableRule.Among(variable, values);
  }

  private Declared given(String name) {
    if (starts) {
      throw new BadInputException("factors start independently; name the states themselves");
    } else if (!name.equalsIgnoreCase("action")) {
      return declarations.factor(name);
    } else if (!moves) {
      throw new BadInputException(
          "a modality depends on factors, not on the action. Let a factor become the action");
    }
    return declarations.actionsFor(subject);
  }

  private int value(Declared variable, String label) {
    boolean namesVariable =
        variable.labels.find(label) < 0
            && (label.equalsIgnoreCase("action")
                || declarations.factors.stream().anyMatch(factor -> factor.name().equals(label)));
    if (namesVariable) {
      throw new BadInputException(
          Source.quote(label)
              + " is not a value of "
              + variable.name()
              + ". Did you mean \"the "
              + label
              + "\"?");
    }
    return variable.labels.require(label, "a value of " + variable.name());
  }

  private List<TableRule.Share> shares() {
    List<TableRule.Share> shares = new ArrayList<>();
    double sum = 0;
    int decimals = 0;
    while (true) {
      boolean rest =
          !shares.isEmpty() && sentence.takesUnlessIn(subject.labels, "otherwise", "else");
      List<TableRule.Choice> choices = new ArrayList<>();
      do {
        choices.add(choice());
      } while (takesSeparator(sentence));
      if (rest || !sentence.takes("with")) {
        sentence.requireEnd(
            rest ? "the end of the rule" : "\"or\", \"with probability\" or the end of the rule");
        if (sum < 1 + Rounding.EXACT) {
          shares.add(new TableRule.Share(choices, sum > 1 - Rounding.EXACT ? 0 : 1 - sum));
          return shares;
        }
        break;
      }
      double probability = probability();
      shares.add(new TableRule.Share(choices, probability));
      sum += probability;
      decimals = Math.max(decimals, Rounding.decimals(probability));
      sentence.takes(",");
      sentence.takesUnlessIn(subject.labels, "and", "or");
      if (sentence.ended()) {
        break;
      }
    }
    return settle(shares, sum, decimals);
  }

  /** Normalises probabilities that leave too little over, or leave it nowhere to go. */
  private List<TableRule.Share> settle(List<TableRule.Share> shares, double sum, int decimals) {
    long named =
        shares.stream()
            .flatMap(share -> share.choices().stream())
            .filter(TableRule.Value.class::isInstance)
            .distinct()
            .count();
    if (Math.abs(sum - 1) <= Rounding.EXACT || (sum < 1 && named < subject.size())) {
      return shares;
    }
    String name = "the rule for " + subject.name();
    if (!Rounding.explains(sum, shares.size(), decimals)) {
      throw new BadInputException(Rounding.sumsTo(name, sum) + ", not 1");
    } else if (Rounding.worthANote(Math.abs(sum - 1))) {
      source.note(line, Rounding.note(name, sum, 1));
    }
    return shares.stream()
        .map(share -> new TableRule.Share(share.choices(), share.probability() / sum))
        .toList();
  }

  private double probability() {
    sentence.takes("probability");
    double probability = sentence.number("a probability");
    if (probability < 0 || probability > 1) {
      throw new BadInputException(
          "a probability lies between 0 and 1, not " + Numbers.brief(probability));
    }
    return probability;
  }

  private TableRule.Choice choice() {
    NameIndex labels = subject.labels;
    if (moves && !sentence.takes("becomes") && sentence.takes("stays")) {
      return new TableRule.Namesake(subject, subject.namesakesIn(subject, source));
    } else if (starts) {
      sentence.takesUnlessIn(labels, "at", "in", "as");
    }
    if (sentence.takesUnlessIn(labels, ANY)) {
      return new TableRule.Any();
    } else if (sentence.takesUnlessIn(labels, "the")) {
      Declared other = given(sentence.word("a factor or \"action\""));
      return new TableRule.Namesake(other, other.namesakesIn(subject, source));
    }
    return new TableRule.Value(value(subject, sentence.word("a value of " + subject.name())));
  }
}

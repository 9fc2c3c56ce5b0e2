package umwelt.formats.rules;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Numbers;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.TableBuilder;
import umwelt.model.Variable;

/** Reads a .model file: declarations and rules, with names in place of arrays. */
public final class RuleFileReader {
  private static final List<String> OPENERS =
      List.of("factor", "modality", "actions", "when", "if", "otherwise", "prefer");

  private final Source source;
  private final Declarations declarations;
  private final RulePreferences preferences;
  private final Map<Declared, TableRule> startRules = new HashMap<>();

  private RuleFileReader(Source source) {
    this.source = source;
    declarations = new Declarations(source);
    preferences = new RulePreferences(source);
  }

  public static GenerativeModel read(Source source, String text) {
    return new RuleFileReader(source).model(StatementTokens.split(source, text));
  }

  /** Three passes, so that a name may be used above the line that declares it. */
  private GenerativeModel model(List<StatementTokens> sentences) {
    pass(sentences, this::readVariable);
    if (declarations.factors.isEmpty() || declarations.modalities.isEmpty()) {
      String kind = declarations.factors.isEmpty() ? "factor" : "modality";
      throw new BadInputException(
          "a model needs at least one "
              + kind
              + ", declared as in \""
              + kind
              + " light: off, on\"");
    }
    pass(
        sentences,
        sentence -> {
          if (!sentence.sees(1, RuleParser.VERBS)) {
            declarations.readActions(sentence);
          }
        });
    pass(sentences, this::readRule);
    return preferences.applyTo(tables());
  }

  private void pass(List<StatementTokens> sentences, Consumer<StatementTokens> reader) {
    for (StatementTokens sentence : sentences) {
      try {
        if (!sentence.ended()) {
          reader.accept(sentence);
        }
      } catch (BadInputException fault) {
        throw source.locate(sentence.line(), fault);
      }
    }
  }

  private void readVariable(StatementTokens sentence) {
    if (sentence.sees(1, RuleParser.VERBS)) {
      return;
    }
    // Checked first, since a misspelt "factor" would otherwise be blamed on the rules that use it.
    if (sentence.sees(1, ":") || sentence.sees(2, ":", "is")) {
      new NameIndex(OPENERS).require(sentence.peek(), "a word that starts a line");
    }
    declarations.readVariable(sentence);
  }

  private void readRule(StatementTokens sentence) {
    if (!sentence.sees(1, RuleParser.VERBS) && sentence.takes("prefer")) {
      preferences.read(sentence, declarations);
    } else {
      new RuleParser(source, declarations, sentence).addTo(startRules);
    }
  }

  private GenerativeModel tables() {
    List<Declared> factors = declarations.factors;
    List<Declared> modalities = declarations.modalities;
    List<Declared> controls = factors.stream().map(declarations::controlsOf).toList();
    Structure structure =
        source.at(
            controls.stream()
                .mapToInt(actions -> actions.size() > 1 ? actions.line : 1)
                .max()
                .orElse(1),
            () ->
                new Structure(
                    variables(factors),
                    variables(controls),
                    variables(modalities),
                    modalities.stream().map(this::dependencies).toList(),
                    factors.stream().map(this::dependencies).toList()));
    Table[] tables = new Table[structure.slots()];
    for (int slot = 0; slot < tables.length; slot++) {
      char kind = structure.kind(slot);
      Declared subject = (kind == 'A' ? modalities : factors).get(structure.owner(slot));
      List<Declared> axes = new ArrayList<>();
      Arrays.stream(structure.given(slot).factors()).forEach(f -> axes.add(factors.get(f)));
      if (kind == 'B') {
        axes.add(controls.get(structure.owner(slot)));
      }
      RuleTable table = new RuleTable(source, structure, slot, subject, axes);
      tables[slot] =
          source.at(
              subject.line,
              () -> table.fill(kind == 'D' ? List.of() : subject.rules, fallback(kind, subject)));
    }
    return GenerativeModel.of(structure, tables);
  }

  /** Until told otherwise a factor starts anywhere, and stays. */
  private @Nullable TableRule fallback(char kind, Declared subject) {
    return switch (kind) {
      case 'B' ->
          always(
              subject,
              new TableRule.Namesake(subject, IntStream.range(0, subject.size()).toArray()));
      case 'D' -> startRules.getOrDefault(subject, always(subject, new TableRule.Any()));
      default -> null;
    };
  }

  private static TableRule always(Declared subject, TableRule.Choice choice) {
    return new TableRule(
        subject.line, List.of(), List.of(), List.of(new TableRule.Share(List.of(choice), 1)));
  }

  /** The factors that the subject's rules mention, and a factor itself, in the order declared. */
  private int[] dependencies(Declared subject) {
    Set<Declared> mentioned = new HashSet<>(List.of(subject));
    subject.rules.forEach(rule -> mentioned.addAll(rule.mentions()));
    List<Declared> factors = declarations.factors;
    int[] members =
        IntStream.range(0, factors.size())
            .filter(f -> mentioned.contains(factors.get(f)))
            .toArray();
    double columns =
        Arrays.stream(members).mapToDouble(f -> factors.get(f).size()).reduce(1, (a, b) -> a * b);
    if (columns > TableBuilder.MOST_ENTRIES) {
      throw source.fault(
          subject.line,
          "the rules for "
              + subject.name()
              + " mention factors with "
              + Numbers.count(columns)
              + " joint states, which is too many. Let it depend on fewer factors");
    }
    return members;
  }

  private static List<Variable> variables(List<Declared> declared) {
    return declared.stream().map(each -> each.variable).toList();
  }
}

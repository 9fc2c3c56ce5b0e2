package umwelt.formats.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;
import umwelt.model.Variable;

/** The factors, modalities and actions of a .model file. */
final class Declarations {
  final List<Declared> factors = new ArrayList<>();
  final List<Declared> modalities = new ArrayList<>();

  private final Source source;
  private final NameIndex factorNames = new NameIndex(List.of());
  private final NameIndex modalityNames = new NameIndex(List.of());
  private final Map<Declared, Declared> controls = new HashMap<>();

  /** Actions declared without "for". They go to the first factor whose rules mention them. */
  private @Nullable Declared unclaimed;

  Declarations(Source source) {
    this.source = source;
  }

  /** Reads "factor NAME: LABELS" or "modality NAME: LABELS", if the sentence is one. */
  void readVariable(StatementTokens sentence) {
    boolean factor = sentence.takes("factor");
    if (!factor && !sentence.takes("modality")) {
      return;
    }
    String kind = factor ? "factor" : "modality";
    NameIndex names = factor ? factorNames : modalityNames;
    String name = sentence.word("the " + kind + "'s name");
    if (names.names().contains(name)) {
      throw new BadInputException("the " + kind + " " + name + " is declared twice");
    } else if (factor && name.equalsIgnoreCase("action")) {
      throw new BadInputException("rules use the word action, so give this factor another name");
    } else if (names.size() == Source.MOST_VARIABLES) {
      throw new BadInputException(
          "this " + kind + " is past the limit of " + Numbers.count(names.size()));
    }
    names.add(name);
    (factor ? factors : modalities).add(labels(name, sentence));
  }

  /** Reads "actions: LABELS" or "actions for FACTOR: LABELS", if the sentence is one. */
  void readActions(StatementTokens sentence) {
    if (!sentence.takes("actions")) {
      return;
    }
    if (sentence.takes("for")) {
      Declared factor = factor(sentence.word("a factor"));
      if (controls.put(factor, labels("action", sentence)) != null) {
        throw new BadInputException("the actions for " + factor.name() + " are declared twice");
      }
    } else if (unclaimed == null) {
      unclaimed = labels("action", sentence);
    } else {
      throw new BadInputException(
          "actions are declared twice. To control several factors, write \"actions for FACTOR:\"");
    }
  }

  Declared factor(String name) {
    if (factorNames.find(name) < 0 && modalityNames.find(name) >= 0) {
      throw new BadInputException(
          name
              + " is a modality, but a factor is needed here. A modality's rule reads \""
              + name
              + " is ...\"");
    }
    return factors.get(factorNames.require(name, "a factor"));
  }

  Declared modality(String name) {
    if (modalityNames.find(name) < 0 && factorNames.find(name) >= 0) {
      throw new BadInputException(
          name
              + " is a factor, but a modality is needed here. A factor's rule reads \""
              + name
              + " becomes ...\"");
    }
    return modalities.get(modalityNames.require(name, "a modality"));
  }

  /** The actions that a rule for this factor means by the word action. */
  Declared actionsFor(Declared factor) {
    if (!controls.containsKey(factor) && unclaimed != null) {
      controls.put(factor, unclaimed);
      unclaimed = null;
    }
    Declared actions = controls.get(factor);
    if (actions == null) {
      throw new BadInputException(
          factor.name()
              + " has no actions. Each factor has its own, so declare \"actions for "
              + factor.name()
              + ": ...\", or merge the factors that one action moves");
    }
    return actions;
  }

  /** The factor's actions, once all rules are read; a single one if it has none. */
  Declared controlsOf(Declared factor) {
    if (unclaimed != null) {
      throw source.fault(
          unclaimed.line,
          "no rule uses these actions. Add one such as \"when action is "
              + unclaimed.variable.label(0)
              + ", "
              + factor.name()
              + " becomes ...\"");
    }
    return controls.computeIfAbsent(
        factor, key -> new Declared(Variable.of("action", "wait"), key.line));
  }

  private Declared labels(String name, StatementTokens sentence) {
    int line = sentence.line();
    if (!sentence.takes(":", "=")) {
      throw sentence.unexpected("a colon and then the labels");
    }
    List<String> labels = new ArrayList<>();
    do {
      if (sentence.sees(1, "to")) {
        range(name, sentence, labels);
      } else {
        source.reserveValues(name, 1);
        labels.add(sentence.word("a label"));
      }
    } while (sentence.takes(",") && !sentence.ended());
    if (!sentence.ended() && sentence.line() > line) {
      throw sentence.unexpected("a comma, since a line that ends in a comma goes on in the next");
    }
    sentence.requireEnd("a comma between labels, or quotes around a label with spaces");
    Source.requireFewValues(name, labels.size());
    return new Declared(new Variable(name, labels), line);
  }

  private void range(String name, StatementTokens sentence, List<String> labels) {
    double first = sentence.number("a whole number");
    sentence.takes("to");
    double last = Numerals.parse(sentence.word("a whole number"));
    if (first != (int) first || last != (int) last || last < first) {
      throw new BadInputException("a range runs upwards between whole numbers, as in 1 to 10");
    }
    source.reserveValues(name, (long) (last - first) + 1);
    IntStream.rangeClosed((int) first, (int) last).forEach(i -> labels.add(Integer.toString(i)));
  }
}

package umwelt.formats.rules;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Variable;

/** A factor, a modality or a list of actions, as a .model file declares it. */
final class Declared {
  final Variable variable;
  final NameIndex labels;
  final int line;

  /** The rules for a factor's B or a modality's A, from the weakest to the strongest. */
  final List<TableRule> rules = new ArrayList<>();

  private final Map<Declared, int[]> namesakes = new HashMap<>();

  Declared(Variable variable, int line) {
    this.variable = variable;
    this.labels = new NameIndex(variable.values());
    this.line = line;
  }

  String name() {
    return variable.name();
  }

  int size() {
    return variable.size();
  }

  /** For each value, the other's value with the same label, or -1. */
  int[] namesakesIn(Declared other, Source source) {
    return namesakes.computeIfAbsent(
        other,
        key -> {
          source.spend(10L * size());
          int[] same = variable.values().stream().mapToInt(other.labels::find).toArray();
          if (Arrays.stream(same).allMatch(value -> value < 0)) {
            throw new BadInputException(
                name() + " and " + other.name() + " have no label in common");
          }
          return same;
        });
  }
}

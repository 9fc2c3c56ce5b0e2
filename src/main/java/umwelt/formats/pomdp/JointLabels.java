package umwelt.formats.pomdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Variable;

/**
 * The actions or the observations of a file: one list for each agent, and all their combinations.
 */
final class JointLabels {
  final List<Variable> parts;
  final Variable joint;
  private final List<NameIndex> names;
  private final String what;

  /** {@code what} reads "an action". */
  JointLabels(Source source, List<Variable> parts, String what) {
    this.parts = parts;
    this.what = what;
    names = parts.stream().map(part -> new NameIndex(part.values())).toList();
    String name = parts.get(0).name();
    Source.requireFewValues(
        "joint " + name,
        (long) parts.stream().mapToDouble(Variable::size).reduce(1, (a, b) -> a * b));
    List<String> labels = parts.get(0).values();
    for (Variable part : parts.subList(1, parts.size())) {
      labels =
          labels.stream()
              .flatMap(first -> part.values().stream().map(label -> first + " " + label))
              .toList();
    }
    joint = parts.size() == 1 ? parts.get(0) : source.variable(name, labels);
  }

  /** Reads which are meant: {@link PomdpTable#ANY} alone for all, or else each one's number. */
  int[] read(Source source, PomdpWords words) {
    if (parts.size() == 1) {
      return new int[] {
        words.takes("*") ? PomdpTable.ANY : names.get(0).requireLabelOrIndex(words.word(what), what)
      };
    }
    List<String> given = new ArrayList<>();
    do {
      given.add(words.word(what));
    } while (given.size() < parts.size() && words.lineGoesOn() && !words.peek().equals(":"));
    if (given.stream().allMatch("*"::equals)) {
      return new int[] {PomdpTable.ANY};
    } else if (given.size() == 1 && Numerals.isNumber(given.get(0))) {
      return new int[] {index(given.get(0))};
    } else if (given.size() < parts.size()) {
      throw new BadInputException(
          "expected "
              + what
              + " for each of the "
              + parts.size()
              + " agents, but found "
              + Source.quote(String.join(" ", given)));
    }
    int[] chosen = {0};
    for (int agent = 0; agent < parts.size(); agent++) {
      int size = parts.get(agent).size();
      int own =
          given.get(agent).equals("*")
              ? PomdpTable.ANY
              : names
                  .get(agent)
                  .requireLabelOrIndex(given.get(agent), what + " of agent " + (agent + 1));
      chosen =
          Arrays.stream(chosen)
              .flatMap(
                  before ->
                      own == PomdpTable.ANY
                          ? IntStream.range(before * size, (before + 1) * size)
                          : IntStream.of(before * size + own))
              .toArray();
    }
    source.spend(5L * chosen.length);
    return chosen;
  }

  private int index(String number) {
    long index = Numerals.parseWhole(number);
    if (index < 0 || index >= joint.size()) {
      throw new BadInputException(
          number
              + " is not the index of "
              + what
              + " of all the agents; indices run from 0 to "
              + (joint.size() - 1));
    }
    return (int) index;
  }
}

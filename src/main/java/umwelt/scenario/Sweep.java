package umwelt.scenario;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;
import umwelt.scenario.text.Numerals;
import umwelt.scenario.text.Tree;
import umwelt.scenario.text.Tree.Kind;
import umwelt.scenario.text.TreeWriter;

/** The swept keys, by name. Conditions are their combinations, with the last changing fastest. */
final class Sweep {
  private static final int MOST_CONDITIONS = 10_000;
  private static final int MOST_KEYS = 100;
  private static final int DEEPEST = 16;

  private record Axis(List<String> path, Tree values) {}

  private final List<Axis> axes = new ArrayList<>();

  /** A key that an override sets is not swept. */
  Sweep(Section sweep, Tree overrides) {
    if (sweep.tree().is(Kind.LIST)) {
      throw new BadInputException(
          sweep.tree().origin() + ": sweep: must be a section: sweep { KEY = [1, 2, 4] }");
    }
    collect(sweep, List.of(), overrides);
    // The order must not depend on how the paths were spelt, for scenario.conf nests them.
    axes.sort(Comparator.comparing(axis -> String.join("\0", axis.path)));
    double conditions = 1;
    for (Axis axis : axes) {
      conditions *= axis.values.children().size();
    }
    if (conditions > MOST_CONDITIONS) {
      throw new BadInputException(
          sweep.tree().origin()
              + ": sweep: its values make "
              + Numbers.count(conditions, "condition")
              + ", and the limit is "
              + Numbers.count(MOST_CONDITIONS)
              + ". Sweep fewer keys or values");
    }
  }

  int conditions() {
    return axes.stream().mapToInt(axis -> axis.values.children().size()).reduce(1, (a, b) -> a * b);
  }

  List<String> keys() {
    return axes.stream().map(axis -> String.join(".", axis.path)).toList();
  }

  boolean changesWorldType() {
    return keys().stream().anyMatch(key -> key.matches("(?i)world(\\.type)?"));
  }

  /** The scenario of one condition. */
  Tree apply(Tree base, int condition) {
    Tree tree = base;
    for (int i = 0; i < axes.size(); i++) {
      tree = tree.overlaid(value(i, condition).at(axes.get(i).path));
    }
    return tree;
  }

  /** Each key's value in a condition, as conditions.csv shows it. */
  List<String> labels(int condition) {
    List<String> labels = new ArrayList<>();
    for (int i = 0; i < axes.size(); i++) {
      Tree value = value(i, condition);
      String text = value.is(Kind.TEXT) ? value.unquoted() : TreeWriter.inline(value);
      double number = Numerals.parseOrNaN(text);
      labels.add(
          Double.isNaN(number) || text.matches("-?[0-9]+") ? text : Numbers.brief(number, 15));
    }
    return labels;
  }

  /** What is still swept. */
  Tree tree() {
    Tree tree = Tree.section(Map.of(), "sweep");
    for (Axis axis : axes) {
      tree = tree.overlaid(axis.values.at(axis.path));
    }
    return tree;
  }

  private Tree value(int axis, int condition) {
    int left = condition;
    for (int later = axes.size() - 1; later > axis; later--) {
      left /= axes.get(later).values.children().size();
    }
    Tree values = axes.get(axis).values;
    return values.get(Integer.toString(left % values.children().size()));
  }

  private void collect(Section section, List<String> parent, Tree overrides) {
    for (String key : section.keys()) {
      List<String> path = new ArrayList<>(parent);
      // "a.b" = [...] is how JSON spells a path.
      path.addAll(parent.isEmpty() ? List.of(key.split("\\.", -1)) : List.of(key));
      if (path.size() > DEEPEST) {
        throw section.fault(key, "no key of a scenario lies this deep");
      }
      if (path.get(0).matches("(?i)sweep|summary|name")) {
        throw section.fault(key, "belongs to the whole experiment, and cannot be swept");
      }
      if (section.isSection(key)) {
        collect(section.inside(key), path, overrides);
      } else if (!section.isList(key) || section.inside(key).keys().isEmpty()) {
        throw section.fault(key, "must be a list of the values to try, such as [1, 2, 4]");
      } else if (axes.stream().anyMatch(axis -> overlap(axis.path, path))) {
        throw section.fault(
            key, "is swept twice, also under another spelling or as part of a section. Keep one");
      } else if (axes.size() == MOST_KEYS) {
        throw section.fault(key, "a sweep may have " + MOST_KEYS + " keys at most");
      } else if (!sets(overrides, path)) {
        axes.add(new Axis(path, section.tree().get(key)));
      }
    }
  }

  private static boolean sets(Tree overrides, List<String> path) {
    Tree tree = overrides;
    for (String key : path) {
      if (tree.children().keySet().stream().noneMatch(key::equalsIgnoreCase)) {
        return false;
      }
      tree = tree.get(key);
      if (!tree.is(Kind.SECTION)) {
        return true;
      }
    }
    return true;
  }

  private static boolean overlap(List<String> one, List<String> other) {
    return IntStream.range(0, Math.min(one.size(), other.size()))
        .allMatch(i -> one.get(i).equalsIgnoreCase(other.get(i)));
  }
}

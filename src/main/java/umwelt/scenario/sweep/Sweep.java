package umwelt.scenario.sweep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.Numerals;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;
import umwelt.scenario.files.Section;
import umwelt.scenario.text.Tree;
import umwelt.scenario.text.Tree.Kind;
import umwelt.scenario.text.TreeWriter;

/**
 * The conditions of an experiment. A section gives every combination of its keys' values, with the
 * last key changing fastest. A list gives one condition for each entry.
 */
public final class Sweep {
  private static final int MOST_CONDITIONS = 10_000;
  private static final int MOST_KEYS = 100;
  private static final int DEEPEST = 16;

  /** The order must not depend on how the paths were spelt, for scenario.conf nests them. */
  private static final Comparator<List<String>> BY_NAME =
      Comparator.comparing(path -> String.join("\0", path));

  private record Axis(List<String> path, Tree values) {}

  private final List<Axis> axes = new ArrayList<>();

  /** What each entry of a list sets. They change more slowly than any axis. */
  private final List<Tree> entries = new ArrayList<>();

  private final List<List<String>> paths;

  /**
   * A key that an override sets is not swept. One that {@code --set} sweeps is crossed with a list.
   */
  Sweep(Section written, Tree overrides) {
    Tree added = overrides.get("sweep");
    boolean crossed = written.tree().is(Kind.LIST) && added.is(Kind.SECTION);
    boolean replaced = overrides.children().keySet().stream().anyMatch("sweep"::equalsIgnoreCase);
    Section sweep =
        new Section(
                Tree.section(
                    Map.of("sweep", replaced ? written.tree().overlaid(added) : written.tree()),
                    ""),
                "",
                written.attachments())
            .inside("sweep");
    if (!sweep.tree().is(Kind.LIST)) {
      collect(sweep, List.of(), overrides);
    }
    if (crossed || sweep.tree().is(Kind.LIST)) {
      readEntries(crossed ? written : sweep, overrides);
    }
    axes.sort(Comparator.comparing(Axis::path, BY_NAME));
    paths = sweptPaths();
    double conditions = Math.max(1, entries.size());
    for (Axis axis : axes) {
      conditions *= axis.values.children().size();
    }
    if (conditions > MOST_CONDITIONS || paths.size() > MOST_KEYS) {
      throw new BadInputException(
          sweep.tree().origin()
              + ": sweep: "
              + (conditions > MOST_CONDITIONS
                  ? "its values make "
                      + Numbers.count(conditions, "condition")
                      + ", and the limit is "
                      + Numbers.count(MOST_CONDITIONS)
                  : "it may have " + MOST_KEYS + " keys at most")
              + ". Sweep fewer keys or values");
    }
  }

  public int conditions() {
    return Math.max(1, entries.size()) * combinations(0);
  }

  /** The swept keys, by name. */
  public List<List<String>> paths() {
    return paths;
  }

  public List<String> keys() {
    return paths.stream().map(path -> String.join(".", path)).toList();
  }

  public boolean changes(List<String> path) {
    return paths.stream().anyMatch(swept -> Tree.overlap(swept, path));
  }

  /** All that a condition sets, as one section. */
  public Tree assignments(int condition) {
    Tree tree =
        entries.isEmpty()
            ? Tree.section(Map.of(), "sweep")
            : entries.get(condition / combinations(0));
    for (int i = 0; i < axes.size(); i++) {
      Tree values = axes.get(i).values;
      tree =
          tree.overlaid(
              values
                  .get(Integer.toString(condition / combinations(i + 1) % values.children().size()))
                  .at(axes.get(i).path));
    }
    return tree;
  }

  /**
   * Each key's value in a condition, as conditions.csv shows it. Where an entry leaves a key out,
   * {@code scenario} gives the value that holds.
   */
  public List<String> labels(int condition, Supplier<Tree> scenario) {
    Tree assigned = assignments(condition);
    Set<List<String>> set = entries.isEmpty() ? Set.of() : assigned.leaves().keySet();
    @Nullable Tree whole = null;
    List<String> labels = new ArrayList<>();
    for (List<String> path : paths) {
      boolean left =
          !entries.isEmpty()
              && set.stream().noneMatch(leaf -> !leaf.isEmpty() && Tree.overlap(leaf, path));
      whole = left && whole == null ? scenario.get() : whole;
      Tree value = (left ? Objects.requireNonNull(whole) : assigned).get(path);
      String text = value.is(Kind.TEXT) ? value.unquoted() : TreeWriter.inline(value);
      double number = Numerals.parseOrNaN(text);
      labels.add(
          Double.isNaN(number) || text.matches("-?[0-9]+") ? text : Numbers.brief(number, 15));
    }
    return labels;
  }

  /** What is still swept. */
  Tree tree() {
    if (!entries.isEmpty()) {
      return Tree.list(
          IntStream.range(0, conditions()).mapToObj(this::assignments).toList(), "sweep");
    }
    Tree tree = Tree.section(Map.of(), "sweep");
    for (Axis axis : axes) {
      tree = tree.overlaid(axis.values.at(axis.path));
    }
    return tree;
  }

  /** How many combinations the axes from this one on make. */
  private int combinations(int from) {
    return axes.stream()
        .skip(from)
        .mapToInt(axis -> axis.values.children().size())
        .reduce(1, (a, b) -> a * b);
  }

  /** Where one entry sets a whole key and another sets part of it, the whole is the swept key. */
  private List<List<String>> sweptPaths() {
    Set<List<String>> all = new TreeSet<>(BY_NAME);
    axes.forEach(axis -> all.add(axis.path));
    entries.forEach(
        entry ->
            entry.leaves().keySet().stream().filter(path -> !path.isEmpty()).forEach(all::add));
    List<List<String>> whole = new ArrayList<>();
    for (List<String> path : all) {
      if (whole.size() <= MOST_KEYS && whole.stream().noneMatch(kept -> Tree.overlap(kept, path))) {
        whole.add(path);
      }
    }
    return whole;
  }

  private void readEntries(Section list, Tree overrides) {
    for (String position : list.keys()) {
      if (!list.isSection(position)) {
        throw list.fault(
            position,
            "must be a section with one condition's keys, as in sweep = [ { seed = 1 }, { seed = 2 } ]");
      }
      Section entry = list.inside(position);
      Tree kept = Tree.section(Map.of(), entry.tree().origin());
      for (String key : entry.keysWithNulls()) {
        List<String> start = split(key);
        // An entry's name is only a label, in a column of its own.
        requireSweepable(entry, key, start.equals(List.of("name")) ? List.of("label") : start);
        for (Map.Entry<List<String>, Tree> leaf :
            entry.tree().get(key).at(start).leaves().entrySet()) {
          boolean taken =
              sets(overrides, leaf.getKey())
                  || axes.stream().anyMatch(axis -> Tree.overlap(axis.path, leaf.getKey()));
          kept = taken ? kept : kept.overlaid(leaf.getValue().at(leaf.getKey()));
        }
      }
      entries.add(kept);
    }
    if (entries.stream().allMatch(entry -> entry.children().isEmpty())) {
      entries.clear();
    }
  }

  private void collect(Section section, List<String> parent, Tree overrides) {
    for (String key : section.keys()) {
      List<String> path = new ArrayList<>(parent);
      path.addAll(parent.isEmpty() ? split(key) : List.of(key));
      requireSweepable(section, key, path);
      if (section.isSection(key)) {
        collect(section.inside(key), path, overrides);
      } else if (!section.isList(key) || section.inside(key).keys().isEmpty()) {
        throw section.fault(key, "must be a list of the values to try, such as [1, 2, 4]");
      } else if (axes.stream().anyMatch(axis -> Tree.overlap(axis.path, path))) {
        throw section.fault(
            key, "is swept twice, also under another spelling or as part of a section. Keep one");
      } else if (axes.size() == MOST_KEYS) {
        throw section.fault(key, "a sweep may have " + MOST_KEYS + " keys at most");
      } else if (!sets(overrides, path)) {
        axes.add(new Axis(path, section.tree().get(key)));
      }
    }
  }

  /** "a.b" = [...] is how JSON spells a path. */
  private static List<String> split(String key) {
    return List.of(key.split("\\.", -1));
  }

  private static void requireSweepable(Section section, String key, List<String> path) {
    if (path.size() > DEEPEST) {
      throw section.fault(key, "no key of a scenario lies this deep");
    }
    if (path.get(0).matches("(?i)sweep|summary|name")) {
      throw section.fault(key, "belongs to the whole experiment, and cannot be swept");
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
}

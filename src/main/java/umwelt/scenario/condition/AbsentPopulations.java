package umwelt.scenario.condition;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import umwelt.scenario.files.Section;
import umwelt.scenario.text.Tree;

/** The populations of size 0. A condition is read as if its file did not name them. */
public final class AbsentPopulations {
  private static final String POPULATIONS = "populations";

  private final Section populations;
  private final List<String> names;

  public AbsentPopulations(Section root) {
    populations = root.inside(POPULATIONS);
    names =
        populations.keys().stream()
            .filter(name -> PopulationReader.size(populations, name) == 0)
            .toList();
  }

  public List<String> names() {
    return names;
  }

  Section section(String name) {
    return populations.inside(name);
  }

  /** The scenario without them, in its populations and in its worlds. */
  Section removedFrom(Section root) {
    if (!names.isEmpty() && names.size() == populations.keys().size()) {
      throw section(names.get(0))
          .fault("size", "must be at least 1, since there are no other agents");
    }
    return changed(root, population -> null, null);
  }

  /** The same under changed parameters, which may not bring one of them back. */
  Section removedAfter(Section changed, Section first) {
    for (String name : names) {
      if (PopulationReader.size(changed.inside(POPULATIONS), name) > 0) {
        throw first
            .inside("world")
            .fault(
                "changes",
                "a change would alter the size of "
                    + name
                    + ". To compare different shapes, use sweep");
      }
    }
    return removedFrom(changed);
  }

  /** The scenario with one agent of each, to find what they would read. */
  public Section presentIn(Section root) {
    Tree one = Tree.text("1", root.tree().origin());
    return changed(root, population -> population.with("size", one), one);
  }

  private Section changed(
      Section root, Function<Tree, @Nullable Tree> change, @Nullable Tree perWorld) {
    if (names.isEmpty()) {
      return root;
    }
    Tree all = root.tree().get(POPULATIONS);
    for (String name : names) {
      all = all.with(name, change.apply(all.get(name)));
    }
    Section world = root.inside("world");
    Tree agents = world.tree().get("agents");
    if (world.isSection("agents")) {
      agents = changedGroup(world.inside("agents"), perWorld);
    } else if (world.isList("agents")) {
      Section groups = world.inside("agents");
      agents =
          Tree.list(
              groups.keys().stream()
                  .map(key -> changedGroup(groups.inside(key), perWorld))
                  .toList(),
              agents.origin());
    }
    return new Section(
        root.tree().with(POPULATIONS, all).with("world", world.tree().with("agents", agents)),
        root.path(),
        root.attachments());
  }

  private Tree changedGroup(Section group, @Nullable Tree perWorld) {
    Tree changed = group.tree();
    for (String name : names) {
      if (group.has(name)) {
        // Reading it finds its mistakes, and counts its parameters as used.
        group.integer(name, 0, PopulationReader.MOST_AGENTS);
        changed = changed.with(name, perWorld);
      }
    }
    return changed;
  }
}

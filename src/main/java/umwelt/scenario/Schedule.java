package umwelt.scenario;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import umwelt.model.Structure;
import umwelt.scenario.text.Tree;
import umwelt.scenario.text.TreeWriter;
import umwelt.world.World;
import umwelt.world.WorldKind;

/** The world's rules from episode to episode. */
public record Schedule(List<Phase> phases) {
  /** The world from one episode on, and the change that began it, in words. */
  public record Phase(int firstEpisode, World world, String change) {}

  static Schedule read(Section world, Defaults defaults) {
    WorldKind kind = defaults.kind(world);
    Tree known = defaults.ofWorld(kind);
    List<String> changeable = new ArrayList<>(known.children().keySet());
    changeable.removeAll(Defaults.commonWorldKeys());
    changeable.add("episode");
    if (!world.isList("changes")) {
      throw world.fault("changes", "must be a list: [ { episode = 33, KEY = VALUE } ]");
    }
    Section changes = world.inside("changes");
    List<String> entries = new ArrayList<>(changes.keys());
    entries.forEach(entry -> changes.inside(entry).allowOnly(changeable));
    entries.forEach(entry -> episodeOf(changes, entry));
    entries.sort(Comparator.comparingInt(entry -> episodeOf(changes, entry)));

    List<Phase> phases = new ArrayList<>(List.of(new Phase(1, configure(kind, world), "")));
    Tree rules = world.tree();
    for (String entry : entries) {
      Tree change = changes.tree().get(entry).without("episode");
      rules = rules.overlaid(change);
      Tree filled = Defaults.fill(new Section(rules, world.path(), world.attachments()), known);
      World changed =
          configure(kind, new Section(filled, changes.pathOf(entry), world.attachments()));
      int episode = episodeOf(changes, entry);
      if (episode > 1 && !hasSameInterface(phases.get(0).world, changed)) {
        throw changes.fault(
            entry, "a change must keep the world's states, outcomes, actions and measures");
      }
      if (phases.get(phases.size() - 1).firstEpisode == episode) {
        phases.remove(phases.size() - 1);
      }
      phases.add(new Phase(episode, changed, describe(change)));
    }
    return new Schedule(List.copyOf(phases));
  }

  public World first() {
    return phases.get(0).world;
  }

  /** The number of the phase that an episode falls in. */
  public int phaseOf(int episode) {
    int phase = phases.size() - 1;
    while (phase > 0 && phases.get(phase).firstEpisode > episode) {
      phase--;
    }
    return phase;
  }

  public World at(int episode) {
    return phases.get(phaseOf(episode)).world;
  }

  private static World configure(WorldKind kind, Section section) {
    return section.placed("type", () -> kind.configure(section));
  }

  private static int episodeOf(Section changes, String entry) {
    return changes.inside(entry).integer("episode", 1, Integer.MAX_VALUE);
  }

  private static boolean hasSameInterface(World one, World other) {
    Structure first = one.model().structure();
    Structure second = other.model().structure();
    return first.modalities().equals(second.modalities())
        && first.factors().equals(second.factors())
        && first.actionLabels().equals(second.actionLabels())
        && one.measures().equals(other.measures());
  }

  private static String describe(Tree change) {
    return change.children().entrySet().stream()
        .map(
            field -> {
              String value = TreeWriter.inline(field.getValue());
              return value.length() > 30 ? "new " + field.getKey() : field.getKey() + " = " + value;
            })
        .collect(Collectors.joining(", "));
  }
}

package umwelt.scenario.condition;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.HeapBudget;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.model.Space;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.scenario.files.Defaults;
import umwelt.scenario.files.ScenarioParameters;
import umwelt.scenario.files.Section;
import umwelt.scenario.text.Tree;
import umwelt.scenario.text.TreeWriter;
import umwelt.world.World;
import umwelt.world.WorldKind;
import umwelt.world.shared.Role;
import umwelt.world.shared.SharedWorld;

/** The world's rules from episode to episode. */
public record Schedule(List<Phase> phases) {
  private static final int MOST_CHANGES = 10_000;

  /**
   * The world from one episode on, and the change that began it, in words.
   *
   * @param parameters those that the changes so far have set
   */
  public record Phase(int firstEpisode, World world, String change, Tree parameters) {}

  static final Tree UNCHANGED = Tree.section(Map.of(), "");

  /** {@code scenario} gives the scenario with some of its parameters changed. */
  static Schedule read(Section root, Function<Tree, Section> scenario, Defaults defaults) {
    Section world = root.inside("world");
    WorldKind kind = defaults.kind(world);
    Tree known = defaults.ofWorld(kind);
    List<String> entries = inOrder(world, known);
    Section changes = world.inside("changes");
    World first = configure(kind, world);
    long different =
        entries.stream()
            .map(entry -> changes.tree().get(entry).without("episode").plain())
            .distinct()
            .count();
    requireRoom(world, (double) different, first);

    List<Phase> phases = new ArrayList<>(List.of(new Phase(1, first, "", UNCHANGED)));
    // Rules that come back, as in a series of reversals, share one world.
    Map<Object, World> built = new HashMap<>(Map.of(key(world.tree(), root), first));
    Tree rules = world.tree();
    Tree parameters = UNCHANGED;
    Section current = root;
    List<Tree> earlier = new ArrayList<>();
    for (String entry : entries) {
      Tree change = changes.tree().get(entry).without("episode");
      if (changes.inside(entry).has(ScenarioParameters.KEY)) {
        parameters = parameters.overlaid(changedParameters(changes.inside(entry), root));
        current = scenario.apply(parameters);
        rules = earlier.stream().reduce(current.tree().get("world"), Tree::overlaid);
      }
      earlier.add(change.without(ScenarioParameters.KEY));
      rules = rules.overlaid(change.without(ScenarioParameters.KEY));
      Section given = new Section(rules, changes.pathOf(entry), current.attachments());
      Tree filled = Defaults.fill(given, known);
      World changed =
          built.computeIfAbsent(
              key(filled, current),
              unseen -> configure(kind, new Section(filled, given.path(), given.attachments())));
      requireRoom(world, built.size() - 1, changed);
      int episode = episodeOf(changes, entry);
      if (episode > 1 && !hasSameInterface(phases.get(0).world, changed)) {
        throw changes.fault(
            entry,
            "a change must keep the world's states, outcomes, actions and measures, and its space if"
                + " anything carries over. To compare"
                + " different worlds, use sweep");
      }
      if (phases.get(phases.size() - 1).firstEpisode == episode) {
        phases.remove(phases.size() - 1);
      }
      phases.add(new Phase(episode, changed, describe(change), parameters));
    }
    return new Schedule(List.copyOf(phases));
  }

  public World first() {
    return phases.get(0).world;
  }

  /** The number of the phase that an episode falls in. */
  public int phaseOf(int episode) {
    int low = 0;
    int high = phases.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) / 2;
      if (phases.get(middle).firstEpisode <= episode) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  public World at(int episode) {
    return phases.get(phaseOf(episode)).world;
  }

  /** The positions of the changes, by episode. */
  private static List<String> inOrder(Section world, Tree known) {
    if (!world.isList("changes")) {
      throw world.fault("changes", "must be a list: [ { episode = 33, KEY = VALUE } ]");
    }
    Section changes = world.inside("changes");
    if (changes.keys().size() > MOST_CHANGES) {
      throw world.fault("changes", "may be " + Numbers.count(MOST_CHANGES) + " at most");
    }
    List<String> changeable = new ArrayList<>(known.children().keySet());
    changeable.removeAll(Defaults.commonWorldKeys());
    changeable.add("episode");
    changeable.add(ScenarioParameters.KEY);
    Map<String, Integer> episodes = new HashMap<>();
    for (String entry : changes.keys()) {
      changes.inside(entry).allowOnly(changeable);
      episodes.put(entry, episodeOf(changes, entry));
    }
    return changes.keys().stream().sorted(Comparator.comparing(episodes::get)).toList();
  }

  /** Equal for worlds that are made from the same keys and parameters. */
  private static Object key(Tree world, Section root) {
    return List.of(
        world.without("changes").plain(), root.tree().get(ScenarioParameters.KEY).plain());
  }

  private static Tree changedParameters(Section change, Section root) {
    Section parameters = change.inside(ScenarioParameters.KEY);
    if (!change.isSection(ScenarioParameters.KEY)) {
      throw change.fault(
          ScenarioParameters.KEY, "must be a section, as in parameters.NAME = VALUE");
    }
    parameters
        .keys()
        .forEach(
            name ->
                parameters.placed(
                    name, () -> Names.require(name, root.parameters().names(), "a parameter")));
    return parameters.tree();
  }

  /** Each different change makes a world with a model of its own. */
  private static void requireRoom(Section world, double different, World typical) {
    try {
      HeapBudget.requireRoomForWorld(
          different * bytes(typical.model()),
          Numbers.count(different, "different change") + " to a world of this size");
    } catch (BadInputException fault) {
      throw world.fault("changes", String.valueOf(fault.getMessage()));
    }
  }

  /** About how much memory a model's tables take. */
  static double bytes(GenerativeModel model) {
    double bytes = 0;
    for (int slot = 0; slot < model.structure().slots(); slot++) {
      Table table = model.table(slot);
      bytes += 12.0 * table.listed() + 20.0 * table.columns() + 30.0 * table.rows();
    }
    return bytes;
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
        && one.measures().equals(other.measures())
        && (!(one instanceof SharedWorld shared)
            || (other instanceof SharedWorld later && hasSameSeats(shared, later)));
  }

  private static boolean hasSameSeats(SharedWorld one, SharedWorld other) {
    Function<Role, List<Object>> shape =
        role -> List.of(role.name(), role.modalities(), role.actions());
    return one.roles().stream()
            .map(shape)
            .toList()
            .equals(other.roles().stream().map(shape).toList())
        && one.probes().equals(other.probes())
        && one.traits().equals(other.traits())
        && one.hasLives() == other.hasLives()
        && one.changesLinks() == other.changesLinks()
        && one.space().map(Space::isGrid).equals(other.space().map(Space::isGrid))
        && (!one.remembers()
            || one.space().map(Schedule::outline).equals(other.space().map(Schedule::outline)));
  }

  /** What the cells and positions that a world keeps rest on. */
  private static List<Object> outline(Space space) {
    return List.of(space.width(), space.height(), space.walls());
  }

  private static String describe(Tree change) {
    return Stream.concat(
            change.without(ScenarioParameters.KEY).children().entrySet().stream(),
            change.get(ScenarioParameters.KEY).children().entrySet().stream())
        .map(
            field -> {
              String value = TreeWriter.inline(field.getValue());
              return value.length() > 30 ? "new " + field.getKey() : field.getKey() + " = " + value;
            })
        .collect(Collectors.joining(", "));
  }
}

package umwelt.scenario.files;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import umwelt.formats.source.Text;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.scenario.text.Hocon;
import umwelt.scenario.text.Tree;
import umwelt.scenario.text.Tree.Kind;
import umwelt.world.WorldKind;

/** Fills a scenario in from conf/defaults.conf, and refuses the keys that are not there. */
public final class Defaults {
  private static final int MOST_POPULATIONS = 1000;
  private static final Tree FILE =
      Hocon.read("defaults", Text.decode(InputFiles.bundled("conf/defaults.conf").orElseThrow()));

  private final Map<String, WorldKind> kinds = new TreeMap<>();
  private final Map<String, Tree> ownDefaults = new ConcurrentHashMap<>();

  /** The extra kinds of world come before those found by {@link ServiceLoader}. */
  public Defaults(List<WorldKind> extra) {
    ServiceLoader.load(WorldKind.class).forEach(kind -> kinds.put(kind.type(), kind));
    extra.forEach(kind -> kinds.put(kind.type(), kind));
  }

  public static List<String> topLevelKeys() {
    return List.copyOf(FILE.get("scenario").children().keySet());
  }

  public static List<String> commonWorldKeys() {
    return List.copyOf(FILE.get("world").children().keySet());
  }

  /** The default at a path from the top of a scenario with this kind of world. */
  public Tree at(List<String> path, WorldKind kind) {
    return switch (path.get(0)) {
      case "populations" -> FILE.get("population").get(path.subList(2, path.size()));
      case "world" -> ofWorld(kind).get(path.subList(1, path.size()));
      default -> FILE.get("scenario").get(path);
    };
  }

  public WorldKind kind(Section world) {
    List<String> types = List.copyOf(kinds.keySet());
    if (!world.has("type")) {
      for (String key : world.keys()) {
        if (Names.advice(key, List.of("type")).startsWith("Did")) {
          throw world.fault(key, "unknown key. Did you mean type?");
        }
      }
      throw world.fault("type", "is missing. Choose from " + Names.list(types));
    }
    String typed = world.tree().get("type").unquoted().replaceAll("[_ ]", "-");
    String type =
        Names.find(typed, types) >= 0 ? typed : world.text("type").replaceAll("[_ ]", "-");
    int found = world.placed("type", () -> Names.require(type, types, "a type of world"));
    return List.copyOf(kinds.values()).get(found);
  }

  /** {@code worldToo} is false where a sweep changes the world's type, and with it its keys. */
  public Section complete(Section scenario, boolean worldToo) {
    Tree tree = fill(scenario, FILE.get("scenario"));
    Section filled = new Section(tree, "", scenario.attachments());
    if (worldToo) {
      Section world = filled.inside("world");
      tree = tree.with("world", fill(world, ofWorld(kind(world))));
    }
    Section populations = filled.inside("populations");
    if (populations.keys().size() > MOST_POPULATIONS) {
      throw filled.fault("populations", "may be " + Numbers.count(MOST_POPULATIONS) + " at most");
    }
    Map<String, Tree> complete = new HashMap<>();
    for (String name : populations.keys()) {
      if (!populations.isSection(name)) {
        throw populations.fault(name, "must be a section: populations.NAME { size = 100 }");
      }
      complete.put(name, fill(populations.inside(name), FILE.get("population")));
    }
    tree = tree.with("populations", Tree.section(complete, populations.tree().origin()));
    return new Section(tree, "", scenario.attachments());
  }

  public Tree ofWorld(WorldKind kind) {
    Tree own = ownDefaults.computeIfAbsent(kind.type(), type -> Hocon.read(type, kind.defaults()));
    Tree bundled = FILE.get("worlds").get(kind.type());
    return FILE.get("world").overlaid(bundled.is(Kind.NULL) ? own : bundled.overlaid(own));
  }

  public static Tree fill(Section given, Tree defaults) {
    List<String> known = List.copyOf(defaults.children().keySet());
    Map<String, Tree> filled = new HashMap<>();
    for (String key : given.tree().children().keySet()) {
      int found = Names.find(key, known);
      if (found < 0) {
        throw unknown(given, key, defaults);
      }
      if (filled.put(known.get(found), given.tree().get(key)) != null) {
        throw given.fault(key, "is given twice, in different letter cases. Keep one");
      }
    }
    for (String key : known) {
      Tree fallback = defaults.get(key);
      if (fallback.is(Kind.SECTION) && given.has(key) && !given.isSection(key)) {
        throw given.fault(key, "must be a section, with its keys inside { }");
      }
      if (fallback.is(Kind.SECTION) && !fallback.children().isEmpty()) {
        filled.put(key, fill(given.inside(key), fallback));
      } else if (!given.has(key)) {
        Tree here =
            new Tree(fallback.kind(), fallback.text(), fallback.children(), given.tree().origin());
        filled.compute(key, (name, old) -> fallback.is(Kind.NULL) ? null : here);
      }
    }
    return Tree.section(filled, given.tree().origin());
  }

  private static BadInputException unknown(Section given, String key, Tree defaults) {
    String close = Names.advice(key, defaults.children().keySet());
    Optional<String> misspelt = Optional.of(close).filter(advice -> advice.startsWith("Did"));
    String advice =
        pathTo(key, defaults)
            .map(path -> "Did you mean " + given.pathOf(path) + "?")
            .or(
                () ->
                    ForeignNames.advice(key)
                        .filter(known -> !given.path().isEmpty() || misspelt.isEmpty()))
            .or(() -> misspelt)
            .or(() -> elsewhere(key))
            .orElse(close);
    return given.fault(key, "unknown key. " + advice);
  }

  private static Optional<String> elsewhere(String key) {
    return pathTo(key, FILE.get("population"))
        .map(path -> "populations.NAME." + path)
        .or(() -> pathTo(key, FILE.get("scenario")).map(path -> path + ", at the top level"))
        .or(() -> pathTo(key, FILE.get("world")).map(path -> "world." + path))
        .or(
            () ->
                pathTo(key, FILE.get("worlds"))
                    .map(
                        path ->
                            path.replaceFirst("(.*?)\\.(.*)", "world.$2, with world.type = $1")))
        .map(place -> "Did you mean " + place + "?");
  }

  /** Finds a key that was put at the wrong depth. */
  private static Optional<String> pathTo(String key, Tree defaults) {
    List<String> paths = new ArrayList<>();
    defaults
        .children()
        .forEach(
            (name, child) -> {
              if (name.equals(key)) {
                paths.add(0, name);
              } else if (child.is(Kind.SECTION)) {
                pathTo(key, child).ifPresent(path -> paths.add(name + "." + path));
              }
            });
    return paths.stream().findFirst();
  }
}

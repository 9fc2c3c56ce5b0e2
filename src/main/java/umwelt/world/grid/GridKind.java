package umwelt.world.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import umwelt.model.BadInputException;
import umwelt.world.Settings;
import umwelt.world.World;
import umwelt.world.WorldKind;

/** {@code world.type = grid}. */
public final class GridKind implements WorldKind {
  private static final int MOST_MAPS = 1000;

  @Override
  public String type() {
    return "grid";
  }

  @Override
  public World configure(Settings settings) {
    Terrain terrain = terrain(settings);
    boolean drawn = settings.text("layout").equalsIgnoreCase("drawn");
    Settings expect = settings.inside("expect");
    int most = Integer.MAX_VALUE;
    return new Grid(
        new GridRules(
            terrain,
            new Cues(terrain),
            drawn ? GridRules.DRAWN : settings.choice("layout", terrain.names, "the name of a map"),
            settings.flag("absorbing"),
            settings.probability("slip"),
            settings.probability("location-noise"),
            settings.has("capacity") ? settings.integer("capacity", 1, most) : GridRules.UNLIMITED,
            settings.probability("regrowth"),
            settings.flag("neighbours"),
            settings.integer("marks", 0, most),
            expect.probability("blocked"),
            expect.probability("food")));
  }

  private static Terrain terrain(Settings settings) {
    boolean several = !settings.inside("maps").keys().isEmpty();
    if (several == settings.has("map")) {
      throw settings.fault(
          "map",
          several ? "give either map or maps, not both" : "is missing; give the grid's rows");
    }
    Settings holder = several ? settings.inside("maps") : settings;
    List<String> names = several ? holder.keys() : List.of("map");
    if (names.size() > MOST_MAPS) {
      throw settings.fault("maps", "may be " + MOST_MAPS + " at most");
    }
    List<List<String>> maps = new ArrayList<>();
    for (String name : names) {
      List<String> rows =
          placed(settings, "goal", 'G', placed(settings, "start", 'S', rows(holder, name)));
      if (!maps.isEmpty()
          && (rows.size() != maps.get(0).size()
              || rows.get(0).length() != maps.get(0).get(0).length())) {
        throw holder.fault(name, "must have as many rows and columns as " + names.get(0));
      }
      if (rows.stream().noneMatch(row -> row.contains("S") || row.contains("."))) {
        throw holder.fault(name, "has nowhere to start. Mark a cell with S");
      }
      maps.add(rows);
    }
    return new Terrain(names, maps);
  }

  private static List<String> rows(Settings settings, String key) {
    String file = "";
    String text;
    if (settings.isList(key)) {
      Settings list = settings.inside(key);
      text = list.keys().stream().map(list::text).collect(Collectors.joining("\n"));
    } else if (settings.text(key).toLowerCase(Locale.ROOT).matches(".*\\.(map|txt)")) {
      file = settings.text(key) + ", ";
      text = settings.fileText(key);
    } else {
      text = settings.text(key);
    }
    try {
      return MapText.read(text);
    } catch (BadInputException fault) {
      throw settings.fault(key, file + fault.getMessage());
    }
  }

  /** Puts a letter where a key says. A start given so is the only one. */
  private static List<String> placed(
      Settings settings, String key, char letter, List<String> rows) {
    if (!settings.has(key)) {
      return rows;
    }
    Settings at = settings.inside(key);
    if (!settings.isList(key) || at.keys().size() != 2) {
      throw settings.fault(key, "must be [row, column], counting from 0");
    }
    int row = at.integer("0", 0, rows.size() - 1);
    int column = at.integer("1", 0, rows.get(0).length() - 1);
    if (rows.get(row).charAt(column) == '#') {
      throw settings.fault(key, "that cell is a wall");
    }
    List<String> changed = new ArrayList<>(rows);
    changed.replaceAll(line -> letter == 'S' ? line.replace('S', '.') : line);
    changed.set(
        row,
        changed.get(row).substring(0, column) + letter + changed.get(row).substring(column + 1));
    return changed;
  }
}

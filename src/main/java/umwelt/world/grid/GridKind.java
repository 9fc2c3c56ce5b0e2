package umwelt.world.grid;

import java.util.ArrayList;
import java.util.List;
import umwelt.model.BadInputException;
import umwelt.model.HeapBudget;
import umwelt.model.Numbers;
import umwelt.world.Settings;
import umwelt.world.World;
import umwelt.world.WorldKind;
import umwelt.world.map.MapKey;
import umwelt.world.map.MapLegend;
import umwelt.world.map.MapText;

/** {@code world.type = grid}. */
public final class GridKind implements WorldKind {
  private static final int MOST_MAPS = 1000;

  /** A place's label and its columns of the model, at their peak while the tables are built. */
  private static final int BYTES_PER_PLACE = 900;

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
      List<String> rows = placed(settings, "start", 'S', MapKey.rows(holder, name, MapLegend.GRID));
      boolean marked = has(rows, "S");
      rows = placed(settings, "goal", 'G', rows);
      if (marked && !has(rows, "S")) {
        throw settings.fault("goal", "that cell is the start. Choose another");
      }
      if (!maps.isEmpty()
          && (rows.size() != maps.get(0).size()
              || rows.get(0).length() != maps.get(0).get(0).length())) {
        throw holder.fault(name, "must have as many rows and columns as " + names.get(0));
      }
      if (!has(rows, "S") && !has(rows, ".")) {
        throw holder.fault(name, "has nowhere to start. Mark a cell with S");
      }
      if (maps.isEmpty()) {
        requireRoom(settings, several ? "maps" : "map", rows, names.size());
      }
      maps.add(rows);
    }
    return new Terrain(names, maps);
  }

  private static void requireRoom(Settings settings, String key, List<String> rows, int maps) {
    double cells = (double) rows.size() * rows.get(0).length() * maps;
    if (cells > MapText.MOST_CELLS) {
      throw settings.fault(
          key,
          "may have "
              + Numbers.count(MapText.MOST_CELLS, "cell")
              + " in all. Use fewer or smaller maps");
    }
    // Several maps may be open in different cells.
    double open =
        maps > 1
            ? cells
            : (double) rows.stream().flatMapToInt(String::chars).filter(c -> c != '#').count();
    try {
      HeapBudget.requireRoomForWorld(
          open * BYTES_PER_PLACE, "a grid of " + Numbers.count(open, "open cell"));
    } catch (BadInputException fault) {
      throw settings.fault(key, String.valueOf(fault.getMessage()));
    }
  }

  private static boolean has(List<String> rows, String letter) {
    return rows.stream().anyMatch(row -> row.contains(letter));
  }

  /** Puts a letter where a key says. A start given so is the only one. */
  private static List<String> placed(
      Settings settings, String key, char letter, List<String> rows) {
    if (!settings.has(key)) {
      return rows;
    }
    if (!settings.isList(key) || settings.inside(key).keys().size() != 2) {
      throw settings.fault(key, "must be [row, column], counting from 0");
    }
    Settings at = settings.inside(key);
    int row = at.integer("0", 0, rows.size() - 1);
    int column = at.integer("1", 0, rows.get(0).length() - 1);
    if (rows.get(row).charAt(column) == '#') {
      throw settings.fault(key, "that cell is a wall. Rows and columns count from 0 here");
    }
    List<String> changed = new ArrayList<>(rows);
    changed.replaceAll(line -> letter == 'S' ? line.replace('S', '.') : line);
    changed.set(
        row,
        changed.get(row).substring(0, column) + letter + changed.get(row).substring(column + 1));
    return changed;
  }
}

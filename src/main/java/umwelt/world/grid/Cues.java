package umwelt.world.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import umwelt.model.Variable;

/** What cue cells show. A cue points to the cell with the next number; the last names the map. */
final class Cues {
  private final Terrain terrain;
  private final List<String> outcomes = new ArrayList<>(List.of("none"));
  private final int[][] shown;

  Cues(Terrain terrain) {
    this.terrain = terrain;
    shown = new int[terrain.layouts()][10];
    for (int cue = 1; cue <= 9; cue++) {
      for (int layout = 0; layout < shown.length; layout++) {
        if (terrain.placesWith(layout, (char) ('0' + cue)).length > 0) {
          int[] next = terrain.placesWith(layout, (char) ('0' + cue + 1));
          String label =
              next.length > 0 ? "go-" + terrain.label(next[0]) : "map-" + terrain.names.get(layout);
          if (!outcomes.contains(label)) {
            outcomes.add(label);
          }
          shown[layout][cue] = outcomes.indexOf(label);
        }
      }
    }
  }

  /** Digits that were probably not meant as cues. */
  List<String> doubts() {
    List<String> doubts = new ArrayList<>();
    for (int layout = 0; layout < terrain.layouts() && exist(); layout++) {
      List<String> rows = terrain.maps.get(layout);
      String key = terrain.layouts() == 1 ? "world.map" : "world.maps." + terrain.names.get(layout);
      String firstColumn =
          rows.stream().map(row -> row.substring(0, 1)).collect(Collectors.joining());
      if (isNumbering(rows.get(0)) || isNumbering(firstColumn)) {
        doubts.add(
            key
                + ": its first "
                + (isNumbering(rows.get(0)) ? "row" : "column")
                + " is read as cue cells, since digits are cues. If it is a header, delete it");
      } else if (terrain.layouts() == 1) {
        doubts.add(
            key
                + ": its digits are read as cue cells, and with one map a cue tells nothing. If they stand for walls, write # in their place; for cues, give several world.maps");
      } else if (terrain.placesWith(layout, '1').length > 2
          && rows.stream().noneMatch(row -> row.contains("#"))) {
        doubts.add(
            key
                + ": each 1 is read as a cue cell, since digits are cues. If they stand for walls, write # in their place");
      }
    }
    return doubts;
  }

  private static boolean isNumbering(String line) {
    return line.length() > 1
        && line.matches(".?[0-9]{2,}")
        && "123456789".contains(line.substring(1));
  }

  boolean exist() {
    return outcomes.size() > 1;
  }

  Variable modality() {
    return new Variable("cue", outcomes);
  }

  /** The number of the cue at a place, or 0. */
  int numberAt(int layout, int place) {
    return Math.max(0, Character.digit(terrain.letter(layout, place), 10));
  }

  int outcomeAt(int layout, int place) {
    return shown[layout][numberAt(layout, place)];
  }
}

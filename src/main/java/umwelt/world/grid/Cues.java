package umwelt.world.grid;

import java.util.ArrayList;
import java.util.List;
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

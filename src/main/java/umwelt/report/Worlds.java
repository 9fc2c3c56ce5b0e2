package umwelt.report;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.RunPlan;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;

/** The worlds' places, and how often each place was visited. */
final class Worlds {
  private static final int MOST_CELLS = 20_000;
  private static final int ALL_VISITS = 100_000;

  private Worlds() {}

  /** By their numbers in the plan. A map too large to draw is left out. */
  static Map<Integer, Object> describe(ShownSeries selection) {
    Map<Integer, Object> worlds = new LinkedHashMap<>();
    for (Series series : selection.series) {
      RunPlan.WorldView world = of(selection, series);
      boolean drawn = isDrawn(world);
      worlds.put(
          series.condition().world(),
          PageJson.object(
              "places",
              drawn ? world.factors().get(0).labels() : List.of(),
              "cells",
              drawn ? world.cells() : List.of()));
    }
    return worlds;
  }

  static List<Object> visits(RunFolder folder, ShownSeries selection) throws IOException {
    List<Object> entries = new ArrayList<>();
    if (!Files.exists(folder.path(ResultTable.VISITS.file()))) {
      return entries;
    }
    try (CsvCursor rows = new CsvCursor(folder.path(ResultTable.VISITS.file()))) {

      int room = ALL_VISITS;
      for (Series series : selection.series) {
        RunPlan.WorldView world = of(selection, series);
        ToIntFunction<CsvCursor> order = series.rows();
        if (isDrawn(world) && world.cells().size() <= room && rows.seek(order)) {
          room -= world.cells().size();
          List<Double> visits = new ArrayList<>();
          do {
            visits.add(rows.number(Columns.VISITS));
          } while (rows.nextOf(order));
          Map<String, Object> entry = series.entry();
          entry.put("map", commonMap(world, series.condition()));
          entry.put("visits", visits);
          entries.add(entry);
        }
      }
    }
    return entries;
  }

  /** Visits are summed over layouts and changes, so only what all their maps share is marked. */
  private static List<String> commonMap(RunPlan.WorldView world, RunPlan.Condition condition) {
    List<List<String>> maps = new ArrayList<>(world.maps());
    condition.changes().forEach(change -> maps.addAll(change.maps()));
    List<String> common = new ArrayList<>();
    for (int row = 0; row < maps.get(0).size(); row++) {
      char[] letters = maps.get(0).get(row).toCharArray();
      for (List<String> map : maps) {
        for (int column = 0; column < letters.length; column++) {
          letters[column] = map.get(row).charAt(column) == letters[column] ? letters[column] : '.';
        }
      }
      common.add(new String(letters));
    }
    return common;
  }

  private static RunPlan.WorldView of(ShownSeries selection, Series series) {
    return selection.plan.worlds().get(series.condition().world());
  }

  private static boolean isDrawn(RunPlan.WorldView world) {
    return !world.cells().isEmpty()
        && world.maps().get(0).size() * world.maps().get(0).get(0).length() <= MOST_CELLS;
  }
}

package umwelt.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import umwelt.model.Numbers;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.RunFolder;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Population;
import umwelt.scenario.files.ScenarioParameters;

/**
 * Groups a run's agents by one column of agents.csv. Words and a few numbers make a group each.
 * Other numbers are cut into thirds of all the run's agents, so a group means the same everywhere.
 */
public final class TraitGroups {
  private static final int FEW = 8;
  private static final Pattern NUMBER = Pattern.compile("-?[0-9]+(\\.[0-9]+)?(E-?[0-9]+)?");
  private static final List<String> THIRDS = List.of("low", "middle", "high");

  private final Path file;
  private final String column;
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> words = new TreeMap<>();

  /** The greatest number of each group; none for words. */
  private double[] ends = {};

  /** {@code trait} is as the user typed it. */
  public TraitGroups(RunFolder folder, String trait) throws IOException {
    file = folder.path(ResultTable.AGENTS.file());
    List<String> columns = List.of();
    if (Files.exists(file)) {
      try (CsvCursor rows = new CsvCursor(file)) {
        columns = rows.ownColumns(ResultTable.AGENTS);
      }
    }
    column = Experiment.traitAmong(columns, trait);
    if (!groupNumbers()) {
      try (CsvCursor rows = new CsvCursor(file)) {
        while (rows.next()) {
          words.put(rows.text(column), 0);
        }
      }
      words.remove("");
      names.addAll(words.keySet());
      names.forEach(name -> words.put(name, Collections.binarySearch(names, name)));
    }
  }

  public String trait() {
    return column.replaceFirst("^" + ScenarioParameters.KEY + "\\.", "");
  }

  public List<String> names() {
    return names;
  }

  /** Whether the groups are numbers, in rising order. */
  public boolean areOrdered() {
    return ends.length > 0;
  }

  /** By replicate and agent, the position of its group, or −1 if it has no such trait. */
  int[][] of(int condition, int replicates, String population, int size) throws IOException {
    int[][] groups = new int[replicates][size];
    try (CsvCursor rows = new CsvCursor(file)) {
      for (int r = 0; r < replicates; r++) {
        Arrays.fill(groups[r], -1);
        int replicate = r;
        ToIntFunction<CsvCursor> order =
            row -> {
              int side = row.whole(Columns.CONDITION) - condition;
              side = side != 0 ? side : row.whole(Columns.REPLICATE) - replicate;
              return side != 0 ? side : row.text(Columns.POPULATION).compareTo(population);
            };
        for (boolean more = rows.seek(order); more; more = rows.nextOf(order)) {
          groups[r][rows.whole(Columns.AGENT)] = groupOf(rows.text(column));
        }
      }
    }
    return groups;
  }

  private int groupOf(String cell) {
    if (!areOrdered() || cell.isEmpty()) {
      return words.getOrDefault(cell, -1);
    }
    int found = Arrays.binarySearch(ends, Double.parseDouble(cell));
    return found >= 0 ? found : -found - 1;
  }

  /** False if the column holds a word, or ids. */
  private boolean groupNumbers() throws IOException {
    DoubleStream.Builder all = DoubleStream.builder();
    try (CsvCursor rows = new CsvCursor(file)) {
      while (rows.next()) {
        String cell = rows.text(column);
        if (isNumber(cell) && !column.equals(Population.ID)) {
          all.add(Double.parseDouble(cell));
        } else if (!cell.isEmpty()) {
          return false;
        }
      }
    }
    double[] sorted = all.build().sorted().toArray();
    ends = Arrays.stream(sorted).distinct().limit(FEW + 1).toArray();
    if (ends.length <= FEW) {
      Arrays.stream(ends).forEach(value -> names.add(ScenarioParameters.spelt(value)));
      return true;
    }
    // Equal values stay together, so a third may be left empty.
    DoubleStream.Builder cuts = DoubleStream.builder();
    for (int third = 0, from = 0; third < THIRDS.size(); third++) {
      int to = (int) (((third + 1L) * sorted.length + 2) / 3);
      while (to < sorted.length && sorted[to] == sorted[to - 1]) {
        to++;
      }
      if (to > from) {
        cuts.add(sorted[to - 1]);
        names.add(
            "%s (%s to %s)"
                .formatted(
                    THIRDS.get(third),
                    Numbers.brief(sorted[from], 3),
                    Numbers.brief(sorted[to - 1], 3)));
        from = to;
      }
    }
    ends = cuts.build().toArray();
    return true;
  }

  /** Whether a cell of agents.csv is a number, as Umwelt writes one. */
  public static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }
}

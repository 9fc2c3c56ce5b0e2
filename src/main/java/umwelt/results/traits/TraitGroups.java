package umwelt.results.traits;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.ChildIds;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;

/**
 * Groups a run's agents by one column of agents.csv. Words and a few numbers make a group each.
 * Other numbers are cut into thirds of all the run's agents, so a group means the same everywhere.
 * Where agents are born, each has the trait that lives.csv lists, and its founder's settings.
 */
public final class TraitGroups {
  /** The column of agents.csv that holds the ids from a table of traits. */
  public static final String ID = "id";

  /** It begins the column of a drawn parameter, and of a trait whose name another column has. */
  public static final String OF_PARAMETER = "parameters.";

  private static final int FEW = 8;
  private static final Pattern NUMBER = Pattern.compile("-?[0-9]+(\\.[0-9]+)?(E-?[0-9]+)?");
  private static final List<String> THIRDS = List.of("low", "middle", "high");

  private final Path file;
  private final Path lives;
  private final RunPlan plan;
  private final String column;

  /** The name by which a world that is living may hold it. */
  private final String held;

  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> words = new TreeMap<>();

  /** The greatest number of each group; none for words. */
  private double[] ends = {};

  public TraitGroups(RunFolder folder, RunPlan plan, String column) throws IOException {
    this.plan = plan;
    lives = folder.path(ResultTable.LIVES.file());
    held = asTrait(column, columns(folder));
    file = folder.path(ResultTable.AGENTS.file());
    this.column = column;
    if (!groupNumbers()) {
      readCells(cell -> words.put(cell, 0));
      words.remove("");
      names.addAll(words.keySet());
      names.forEach(name -> words.put(name, Collections.binarySearch(names, name)));
    }
  }

  /** The own columns of a run's agents.csv; none if it has no such file. */
  public static List<String> columns(RunFolder folder) throws IOException {
    Path file = folder.path(ResultTable.AGENTS.file());
    if (!Files.exists(file)) {
      return List.of();
    }
    try (CsvCursor rows = new CsvCursor(file)) {
      return rows.ownColumns(ResultTable.AGENTS);
    }
  }

  /** The name by which a user knows each of these columns. */
  public static List<String> traits(List<String> columns) {
    return columns.stream()
        .map(column -> columns.contains(trait(column)) ? column : trait(column))
        .toList();
  }

  private static String trait(String column) {
    return column.startsWith(OF_PARAMETER) ? column.substring(OF_PARAMETER.length()) : column;
  }

  /** The name as {@link #traits} has it, also if the column's was typed. */
  public static String asTrait(String typed, List<String> columns) {
    return columns.contains(typed) ? traits(columns).get(columns.indexOf(typed)) : typed;
  }

  public String trait() {
    return trait(column);
  }

  public List<String> names() {
    return names;
  }

  /** Whether the groups are numbers, in rising order. */
  public boolean areOrdered() {
    return ends.length > 0;
  }

  /** By replicate, the position of each agent's group. */
  GroupMembers[] of(int condition, int replicates, String population, int size) throws IOException {
    GroupMembers[] groups = new GroupMembers[replicates];
    try (CsvCursor rows = new CsvCursor(file)) {
      for (int r = 0; r < replicates; r++) {
        groups[r] = new GroupMembers(size);
        int replicate = r;
        ToIntFunction<CsvCursor> order =
            row -> {
              int side = row.whole(Columns.CONDITION) - condition;
              side = side != 0 ? side : row.whole(Columns.REPLICATE) - replicate;
              return side != 0 ? side : row.text(Columns.POPULATION).compareTo(population);
            };
        for (boolean more = rows.seek(order); more; more = rows.nextOf(order)) {
          groups[r].put(rows.agent(), isInLives(condition) ? -1 : groupOf(rows.text(column)));
        }
      }
    }
    for (int r = 0; r < replicates && plan.worldOf(new Job(condition, 0)).living(); r++) {
      addLives(new Job(condition, r), population, groups[r]);
    }
    return groups;
  }

  private void addLives(Job job, String population, GroupMembers members) throws IOException {
    boolean own = isInLives(job.condition());
    try (CsvCursor rows = new CsvCursor(lives)) {
      int trait = traitColumn(rows);
      ToIntFunction<CsvCursor> order = CsvCursor.inJob(job.condition(), job.replicate());
      for (boolean more = rows.seek(order); more; more = rows.nextOf(order)) {
        if (!rows.text(Columns.POPULATION).equals(population)) {
          continue;
        }
        if (own) {
          members.put(rows.agent(), groupOf(rows.text(trait)));
        } else if (ChildIds.isChild(rows.agent())) {
          members.putWithParent(rows.agent(), (long) rows.number(Columns.PARENT));
        }
      }
    }
    members.resolveParents();
  }

  private boolean isInLives(int condition) {
    return plan.worldOf(new Job(condition, 0)).traits().stream()
        .anyMatch(trait -> trait.name().equals(held));
  }

  private int traitColumn(CsvCursor ofLives) {
    List<String> traits = plan.traitsOfLives();
    return ofLives.header().size() - traits.size() + traits.indexOf(held);
  }

  /** The values of all the run's agents. */
  private void readCells(Consumer<String> cells) throws IOException {
    boolean[] inLives = new boolean[plan.conditions().size()];
    for (int c = 0; c < inLives.length; c++) {
      inLives[c] = isInLives(c);
    }
    try (CsvCursor rows = new CsvCursor(file)) {
      while (rows.next()) {
        if (!inLives[rows.whole(Columns.CONDITION)]) {
          cells.accept(rows.text(column));
        }
      }
    }
    if (plan.traitsOfLives().contains(held)) {
      try (CsvCursor rows = new CsvCursor(lives)) {
        for (int trait = traitColumn(rows); rows.next(); ) {
          cells.accept(rows.text(trait));
        }
      }
    }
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
    boolean[] hasWord = {false};
    readCells(
        cell -> {
          if (isNumber(cell) && !column.equals(ID)) {
            all.add(Double.parseDouble(cell));
          } else {
            hasWord[0] |= !cell.isEmpty();
          }
        });
    if (hasWord[0]) {
      return false;
    }
    double[] sorted = all.build().sorted().toArray();
    ends = Arrays.stream(sorted).distinct().limit(FEW + 1).toArray();
    if (ends.length <= FEW) {
      Arrays.stream(ends)
          .forEach(value -> names.add(plain(new BigDecimal(NumberOutput.toString(value, true)))));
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
                .formatted(THIRDS.get(third), brief(sorted[from]), brief(sorted[to - 1])));
        from = to;
      }
    }
    ends = cuts.build().toArray();
    return true;
  }

  private static String brief(double value) {
    return plain(new BigDecimal(value).round(new MathContext(3)));
  }

  private static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }

  /** Whether a cell of agents.csv is a number, as Umwelt writes one. */
  public static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }
}

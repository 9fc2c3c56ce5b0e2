package umwelt.results.traits;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.FileSink;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.CsvBuffer;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.results.schema.Columns;
import umwelt.results.statistics.Estimate;
import umwelt.results.statistics.Moments;

/** The learning curves of each group of agents, from episodes.csv. */
public record SplitCurves(RunFolder folder, RunPlan plan, TraitGroups groups) {
  public static final String FILE = "split-curves.csv";
  public static final String TRAIT = "trait";
  public static final String GROUP = "group";

  /** The episodes are read in stretches of about so many points, which bounds the memory. */
  private static final int POINTS_AT_ONCE = 50_000;

  /** Takes the points by episode, group and measure. The last two are positions. */
  @FunctionalInterface
  public interface PointSink {
    void accept(int episode, int group, int measure, Moments point) throws IOException;
  }

  /** Writes the file, for one of the columns of agents.csv. */
  public static void write(RunFolder folder, RunPlan plan, String column, FileSink files)
      throws IOException {
    files.replace(
        FILE, new SplitCurves(folder, plan, new TraitGroups(folder, plan, column))::write);
  }

  /** One population's points, for the groups in which it has agents. */
  public void read(int condition, RunPlan.Group population, List<String> measures, PointSink sink)
      throws IOException {
    RunPlan.Condition shape = plan.conditions().get(condition);
    boolean living = plan.worldOf(new Job(condition, 0)).living();
    GroupMembers[] groupOf =
        groups.of(condition, shape.replicates(), population.name(), population.size());
    int stretch = 1 + POINTS_AT_ONCE / Math.max(1, groups.names().size() * measures.size());
    try (CsvCursor rows = new CsvCursor(folder.path(Log.EPISODES))) {
      int[] columns = measures.stream().mapToInt(rows::column).toArray();
      for (int first = 1; first <= shape.episodes(); first += stretch) {
        Sums[] byEpisode = new Sums[Math.min(stretch, shape.episodes() - first + 1)];
        Arrays.setAll(byEpisode, episode -> new Sums(columns));
        for (int r = 0; r < groupOf.length; r++) {
          ToIntFunction<CsvCursor> order = among(condition, r, first, first + byEpisode.length);
          Sums open = byEpisode[0];
          for (boolean more = rows.seek(order); more; more = rows.nextOf(order)) {
            if (rows.text(Columns.POPULATION).equals(population.name())) {
              int world = population.unit().equals("replicate") ? 0 : rows.whole(Columns.WORLD);
              Sums sums = byEpisode[rows.whole(Columns.EPISODE) - first];
              // Children come after the founders of all worlds, so there a unit's rows are apart.
              if (!sums.equals(open) || (!living && !open.units.containsKey(world))) {
                open.endUnits();
              }
              open = sums;
              sums.add(groupOf[r].of(rows.agent()), world, rows);
            }
          }
          open.endUnits();
        }
        for (int e = 0; e < byEpisode.length; e++) {
          byEpisode[e].drainTo(sink, first + e);
        }
      }
    }
  }

  private void write(OutputStream out) throws IOException {
    CsvBuffer row = new CsvBuffer(512);
    row.texts(List.of(Columns.CONDITION, Columns.POPULATION, Columns.EPISODE, TRAIT, GROUP))
        .texts(List.of(Columns.MEASURE, "n", "mean", "sd", "ci_low", "ci_high"))
        .endRow();
    row.drainTo(out);
    byte[] trait = CsvBuffer.cell(groups.trait());
    List<byte[]> names = groups.names().stream().map(CsvBuffer::cell).toList();
    List<byte[]> measures = plan.measures().stream().map(CsvBuffer::cell).toList();
    for (int c = 0; c < plan.conditions().size(); c++) {
      for (RunPlan.Group population : plan.conditions().get(c).populations()) {
        int condition = c;
        byte[] name = CsvBuffer.cell(population.name());
        read(
            c,
            population,
            plan.measures(),
            (episode, group, measure, point) -> {
              Estimate mean = point.estimate();
              row.whole(condition).encoded(name).whole(episode).encoded(trait);
              row.encoded(names.get(group)).encoded(measures.get(measure)).whole(point.count());
              row.real(mean.mean()).real(point.sd()).real(mean.low()).real(mean.high()).endRow();
              row.drainTo(out);
            });
      }
    }
  }

  /** The rows of some episodes of a replicate, without that of {@code end}. */
  private static ToIntFunction<CsvCursor> among(int condition, int replicate, int first, int end) {
    return row -> {
      int side = row.whole(Columns.CONDITION) - condition;
      side = side != 0 ? side : row.whole(Columns.REPLICATE) - replicate;
      int episode = row.whole(Columns.EPISODE);
      return side != 0 ? side : episode < first ? -1 : episode < end ? 0 : 1;
    };
  }

  /** One episode's points. */
  private static final class Sums {
    private final int[] columns;

    /** By group and measure. */
    private final Map<Integer, Moments[]> all = new TreeMap<>();

    /** The same for each independent unit that may have more rows. */
    private final Map<Integer, Map<Integer, Moments[]>> units = new TreeMap<>();

    Sums(int[] columns) {
      this.columns = columns;
    }

    void add(int group, int unit, CsvCursor row) {
      Map<Integer, Moments[]> ofUnit = units.computeIfAbsent(unit, first -> new TreeMap<>());
      for (int m = 0; m < columns.length && group >= 0; m++) {
        of(ofUnit, group)[m].addToUnit(row.number(columns[m]));
      }
    }

    void drainTo(PointSink sink, int episode) throws IOException {
      for (Map.Entry<Integer, Moments[]> group : all.entrySet()) {
        for (int m = 0; m < columns.length; m++) {
          sink.accept(episode, group.getKey(), m, group.getValue()[m]);
        }
      }
    }

    void endUnits() {
      for (Map<Integer, Moments[]> ofUnit : units.values()) {
        ofUnit.forEach(
            (group, points) -> {
              for (int m = 0; m < points.length; m++) {
                of(all, group)[m].add(points[m]);
              }
            });
      }
      units.clear();
    }

    private Moments[] of(Map<Integer, Moments[]> sums, int group) {
      return sums.computeIfAbsent(
          group,
          unseen -> Stream.generate(Moments::new).limit(columns.length).toArray(Moments[]::new));
    }
  }
}

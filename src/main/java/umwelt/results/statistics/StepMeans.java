package umwelt.results.statistics;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import umwelt.results.folder.CsvCursor;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.results.schema.Columns;

/**
 * Means over the agents in steps.csv at each step of an episode, with the population's units for
 * intervals.
 */
public final class StepMeans {
  private StepMeans() {}

  /** The exact number in a column, or NaN where it is empty. */
  public static ToDoubleFunction<CsvCursor> column(CsvCursor steps, String name) {
    int column = steps.column(name);
    return row -> row.text(column).isEmpty() ? Double.NaN : Double.parseDouble(row.text(column));
  }

  /** By step and then value, over all replicates. */
  public static List<Moments> of(
      CsvCursor steps,
      RunPlan plan,
      int condition,
      RunPlan.Group group,
      int episode,
      List<ToDoubleFunction<CsvCursor>> values)
      throws IOException {
    List<Moments> all = new ArrayList<>();
    boolean living = plan.worldOf(new Job(condition, 0)).living();
    // Children come after the founders of all worlds, so there a unit's rows are apart.
    Map<Integer, List<Moments>> units = new TreeMap<>();

    int replicates = group.traced() > 0 ? plan.conditions().get(condition).replicates() : 0;
    for (int replicate = 0; replicate < replicates; replicate++) {
      ToIntFunction<CsvCursor> order =
          CsvCursor.inEpisode(condition, replicate, episode, group.name());
      for (boolean more = steps.seek(order); more; more = steps.nextOf(order)) {
        int step = steps.whole(Columns.STEP);
        int number =
            living ? steps.whole(Columns.WORLD) : steps.whole(Columns.AGENT) / group.unitSize();
        if (!living && !units.containsKey(number)) {
          pool(units, all);
        }
        List<Moments> unit = units.computeIfAbsent(number, first -> new ArrayList<>());
        for (int v = 0; v < values.size(); v++) {
          at((step - 1) * values.size() + v, unit).addToUnit(values.get(v).applyAsDouble(steps));
        }
      }
      pool(units, all);
    }
    return all;
  }

  private static void pool(Map<Integer, List<Moments>> units, List<Moments> all) {
    for (List<Moments> unit : units.values()) {
      for (int position = 0; position < unit.size(); position++) {
        at(position, all).add(unit.get(position));
      }
    }
    units.clear();
  }

  static Moments at(int position, List<Moments> points) {
    while (points.size() <= position) {
      points.add(new Moments());
    }
    return points.get(position);
  }
}

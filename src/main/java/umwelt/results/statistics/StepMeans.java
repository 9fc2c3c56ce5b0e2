package umwelt.results.statistics;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import umwelt.results.folder.CsvCursor;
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
    List<Moments> unit = new ArrayList<>();
    int replicates = group.traced() > 0 ? plan.conditions().get(condition).replicates() : 0;
    for (int replicate = 0; replicate < replicates; replicate++) {
      ToIntFunction<CsvCursor> order =
          CsvCursor.inEpisode(condition, replicate, episode, group.name());
      for (boolean more = steps.seek(order); more; more = steps.nextOf(order)) {
        int step = steps.whole(Columns.STEP);
        if (step == 1 && steps.whole(Columns.AGENT) % group.unitSize() == 0) {
          pool(unit, all);
        }
        for (int v = 0; v < values.size(); v++) {
          at((step - 1) * values.size() + v, unit).addToUnit(values.get(v).applyAsDouble(steps));
        }
      }
    }
    pool(unit, all);
    return all;
  }

  private static void pool(List<Moments> unit, List<Moments> all) {
    for (int position = 0; position < unit.size(); position++) {
      at(position, all).add(unit.get(position));
    }
    unit.clear();
  }

  static Moments at(int position, List<Moments> points) {
    while (points.size() <= position) {
      points.add(new Moments());
    }
    return points.get(position);
  }
}

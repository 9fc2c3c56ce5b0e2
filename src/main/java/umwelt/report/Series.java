package umwelt.report;

import java.util.Map;
import java.util.function.ToIntFunction;
import umwelt.results.rows.RunPlan;

/** One population of one condition: a line in a chart. */
record Series(int number, RunPlan.Condition condition, RunPlan.Group group) {
  /** Where it lies in a file that is ordered by condition and population. */
  ToIntFunction<Rows> rows() {
    return row -> row.whole(0) != number ? row.whole(0) - number : byName(row, 1);
  }

  /** Where one of its replicates lies in agents.csv. */
  ToIntFunction<Rows> rows(int replicate) {
    return row -> byJob(row, replicate) != 0 ? byJob(row, replicate) : byName(row, 2);
  }

  /** Where one of its episodes lies in episodes.csv or steps.csv. */
  ToIntFunction<Rows> rows(int replicate, int episode) {
    return row -> {
      int side = byJob(row, replicate) != 0 ? byJob(row, replicate) : row.whole(2) - episode;
      return side != 0 ? side : byName(row, 3);
    };
  }

  /** A JSON object that names it, to which more can be added. */
  Map<String, Object> entry() {
    return PageJson.object("condition", number, "population", group.name());
  }

  private int byJob(Rows row, int replicate) {
    return row.whole(0) != number ? row.whole(0) - number : row.whole(1) - replicate;
  }

  private int byName(Rows row, int column) {
    return row.text(column).compareTo(group.name());
  }
}

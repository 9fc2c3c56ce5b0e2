package umwelt.report;

import java.util.Map;
import java.util.function.ToIntFunction;
import umwelt.results.folder.CsvCursor;
import umwelt.results.rows.RunPlan;
import umwelt.results.schema.Columns;

/** One population of one condition: a line in a chart. */
record Series(int number, RunPlan.Condition condition, RunPlan.Group group) {
  /** Where it lies in a file that is ordered by condition and population. */
  ToIntFunction<CsvCursor> rows() {
    return row ->
        row.whole(Columns.CONDITION) != number
            ? row.whole(Columns.CONDITION) - number
            : byName(row);
  }

  /** Where one of its replicates lies in agents.csv. */
  ToIntFunction<CsvCursor> rows(int replicate) {
    return row -> byJob(row, replicate) != 0 ? byJob(row, replicate) : byName(row);
  }

  /** Where one of its episodes lies in episodes.csv or steps.csv. */
  ToIntFunction<CsvCursor> rows(int replicate, int episode) {
    return CsvCursor.inEpisode(number, replicate, episode, group.name());
  }

  /** A JSON object that names it, to which more can be added. */
  Map<String, Object> entry() {
    return PageJson.object("condition", number, "population", group.name());
  }

  private int byJob(CsvCursor row, int replicate) {
    return row.whole(Columns.CONDITION) != number
        ? row.whole(Columns.CONDITION) - number
        : row.whole(Columns.REPLICATE) - replicate;
  }

  private int byName(CsvCursor row) {
    return row.text(Columns.POPULATION).compareTo(group.name());
  }
}

package umwelt.store;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import umwelt.engine.protocol.BlockAgents;
import umwelt.engine.protocol.BlockRows;
import umwelt.engine.protocol.Order;
import umwelt.formats.source.Numerals;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.Log;
import umwelt.results.rows.Job;
import umwelt.results.rows.Trace;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.condition.WorldAssignment;

/** Compares replayed episodes with the rows in a run's folder. */
final class StoredRows implements Closeable {
  private final StoredRun run;
  private final CsvCursor episodes;

  StoredRows(StoredRun run) throws IOException {
    this.run = run;
    episodes = new CsvCursor(run.folder().path(Log.EPISODES));
  }

  /** The cells of an agent's measures, if episodes.csv has its row. */
  Optional<List<String>> measures(StoredRun.Subjects subjects, long number, int episode)
      throws IOException {
    List<String> measures = run.plan().measures();
    boolean found =
        episodes.header().containsAll(ResultTable.EPISODES.order())
            && episodes.header().containsAll(measures)
            && episodes.seek(order(subjects, number, episode));
    return found ? Optional.of(measures.stream().map(episodes::text).toList()) : Optional.empty();
  }

  /**
   * Whether episodes.csv and steps.csv have what a block gave in an episode, as far as it is
   * written.
   */
  boolean hold(Order.Block block, int episode, BlockRows rows) throws IOException {
    Scenario scenario = run.experiment().condition(block.job().condition());
    WorldAssignment assignment = scenario.assignment();
    List<String> measures = run.plan().measures();
    if (!episodes.header().containsAll(measures)) {
      return false;
    }
    int[] agents = BlockAgents.of(assignment, block);
    for (int i = 0; i < agents.length; i++) {
      StoredRun.Subjects subjects =
          new StoredRun.Subjects(block.job(), scenario, assignment.populationOf(agents[i]));
      int number = agents[i] - subjects.agent(0);
      double[] values =
          Arrays.copyOfRange(rows.values(), i * measures.size(), (i + 1) * measures.size());
      if (number < scenario.writtenAgents()
          && !(moveTo(order(subjects, number, episode))
              && difference(measures, values, measures.stream().map(episodes::text).toList())
                  .isEmpty())) {
        return false;
      }
    }
    return rows.traces().isEmpty() || holdSteps(block.job(), scenario, rows.traces());
  }

  /** A correction may show only in what a step paid or measured. */
  private boolean holdSteps(Job job, Scenario scenario, List<Trace> traces) throws IOException {
    List<String> measures = run.plan().worldOf(job).stepMeasures();
    try (CsvCursor steps = new CsvCursor(run.folder().path(Log.STEPS))) {
      for (Trace trace : traces) {
        StoredRun.Subjects subjects = new StoredRun.Subjects(job, scenario, trace.population());
        ToIntFunction<CsvCursor> order = order(subjects, trace.number(), trace.episode());
        for (int t = 0; t < trace.steps().size(); t++) {
          boolean same =
              (t == 0 ? steps.seek(order) : steps.nextOf(order))
                  && isSame(steps.text(Columns.PAYOFF), trace.steps().get(t).reward());
          for (int m = 0; m < measures.size() && same; m++) {
            same = isSame(steps.text(Columns.OF_MEASURE + measures.get(m)), trace.measures()[t][m]);
          }
          if (!same) {
            return false;
          }
        }
      }
    }
    return true;
  }

  /** The first measure that is not as in its cell, in words. */
  static Optional<String> difference(List<String> measures, double[] values, List<String> cells) {
    for (int m = 0; m < values.length; m++) {
      if (!isSame(cells.get(m), values[m])) {
        return Optional.of(
            measures.get(m)
                + " is "
                + (Double.isNaN(values[m]) ? "empty" : values[m])
                + ", but episodes.csv has "
                + (cells.get(m).isEmpty() ? "none" : cells.get(m)));
      }
    }
    return Optional.empty();
  }

  @Override
  public void close() throws IOException {
    episodes.close();
  }

  /** The last digits may differ, since another release may have written the cell. */
  private static boolean isSame(String cell, double value) {
    return Double.isFinite(value)
        ? Math.abs(Numerals.parseOrNaN(cell) - value) <= 1e-9 * Math.max(1, Math.abs(value))
        : cell.equals(Double.isNaN(value) ? "" : Double.toString(value));
  }

  /** The next row is usually the one, which saves a search. */
  private boolean moveTo(ToIntFunction<CsvCursor> order) throws IOException {
    return episodes.nextOf(order) || episodes.seek(order);
  }

  private static ToIntFunction<CsvCursor> order(
      StoredRun.Subjects subjects, long number, int episode) {
    Job job = subjects.job();
    ToIntFunction<CsvCursor> inEpisode =
        CsvCursor.inEpisode(
            job.condition(), job.replicate(), episode, subjects.population().name());
    return row -> {
      int side = inEpisode.applyAsInt(row);
      return side != 0 ? side : Long.compare(row.agent(), number);
    };
  }
}

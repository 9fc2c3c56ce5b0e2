package umwelt.engine.rounds;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import umwelt.engine.protocol.BlockRows;
import umwelt.engine.protocol.Order;
import umwelt.engine.protocol.WorldRowsBuilder;
import umwelt.results.rows.Batch;
import umwelt.results.rows.Job;
import umwelt.results.rows.RowRun;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.SortedRows;
import umwelt.results.rows.Trace;
import umwelt.results.rows.WorldSnapshot;
import umwelt.scenario.condition.Scenario;

/** Some episodes that all of a job's blocks run, and the batch that their rows are sorted into. */
final class Round {
  final int firstEpisode;
  final int episodes;
  final boolean saves;
  final long startedAt = System.nanoTime();
  final SortedRows sorted;

  private final Job job;
  private final boolean living;
  private final int width;
  private final double[][] values;
  private final int[][] worlds;
  private final List<Trace> traces = new ArrayList<>();
  private final long[] visits;
  private final WorldRowsBuilder worldRows;
  private final WorldSnapshot.Joiner saved;
  private long unconverged;
  private int missing;

  Round(
      RunPlan plan,
      Job job,
      Scenario scenario,
      int firstEpisode,
      int episodes,
      boolean saves,
      Path directory) {
    sorted = new SortedRows(directory);
    this.job = job;
    this.firstEpisode = firstEpisode;
    this.episodes = episodes;
    this.saves = saves;
    RunPlan.Condition condition = plan.conditionOf(job);
    missing = condition.agents();
    width = plan.measures().size();
    living = scenario.hasLives();
    values = new double[episodes][living ? 0 : missing * width];
    worlds = new int[episodes][living ? 0 : missing];
    visits = new long[condition.populations().size() * plan.worldOf(job).cells().size()];
    int worldCount = scenario.assignment().worlds();
    worldRows =
        new WorldRowsBuilder(scenario, new Order.Block(job, 0, worldCount), firstEpisode, episodes);
    saved = new WorldSnapshot.Joiner(saves ? missing : 0, worldCount);
  }

  void add(Order.Block block, int[] agents, BlockRows rows) throws IOException {
    for (RowRun run : rows.runs()) {
      sorted.add(block, run);
    }
    for (int e = 0, row = 0; e < episodes && !living; e++) {
      for (int agent : agents) {
        System.arraycopy(rows.values(), row * width, values[e], agent * width, width);
        worlds[e][agent] = rows.worlds()[row++];
      }
    }
    worldRows.add(block, rows.worldRows());
    if (rows.snapshot() != null) {
      saved.add(rows.snapshot());
    }
    for (int i = 0; i < rows.visited().length; i++) {
      visits[rows.visited()[i]] += (long) rows.visits()[i];
    }
    traces.addAll(rows.traces());
    unconverged += rows.unconverged();
    missing -= agents.length;
  }

  boolean isComplete() {
    return missing == 0;
  }

  Batch batch() {
    traces.sort(Trace.ORDER);
    return new Batch(
        job,
        firstEpisode,
        values,
        worlds,
        traces,
        visits,
        unconverged,
        worldRows.whole(),
        sorted,
        saves ? saved.after(firstEpisode + episodes - 1) : null,
        false);
  }
}

package umwelt.engine.protocol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import umwelt.episode.AgentOutcome;
import umwelt.episode.JobContext;
import umwelt.episode.WorldOutcome;
import umwelt.model.Accumulator;
import umwelt.model.Sparse;
import umwelt.results.rows.SharedSteps;
import umwelt.results.rows.Trace;
import umwelt.results.schema.AgentMeasure;

/** Gathers the rows that one order asks for. Episodes before its first are not recorded. */
public final class BlockRowsBuilder {
  private static final AgentMeasure[] MEASURES = AgentMeasure.values();

  private final JobContext jobContext;
  private final int[] agents;
  private final int firstEpisode;
  private final double[] values;
  private final int[] worlds;
  private final List<Trace> traces = new ArrayList<>();

  /**
   * By position in the block: each agent's seat in the present episode, and its measures at each
   * step.
   */
  private final int[] seatOf;

  private final Map<Integer, double[][]> recorded = new HashMap<>();
  private final Accumulator visits = new Accumulator();
  private final byte[][] states;
  private final WorldRowsBuilder worldRows;
  private long unconverged;

  public BlockRowsBuilder(JobContext jobContext, int[] agents, Order order) {
    this.jobContext = jobContext;
    this.agents = agents;
    firstEpisode = order.firstEpisode();
    seatOf = new int[agents.length];
    worlds = new int[order.episodes() * agents.length];
    values = new double[worlds.length * jobContext.width];
    Arrays.fill(values, Double.NaN);
    states = new byte[order.save() ? agents.length : 0][];
    worldRows =
        new WorldRowsBuilder(jobContext.scenario, order.block(), firstEpisode, order.episodes());
  }

  /** Whether the worlds must keep their shared measures step by step. */
  public boolean wantsSharedSteps(int episode) {
    return episode >= firstEpisode
        && worldRows.hasSharedMeasures()
        && SharedSteps.areKept(episode, jobContext.scenario.episodes());
  }

  /** {@code seats} holds, for each seat, its agent's position in the block. */
  public void addWorld(int episode, int world, int[] seats, WorldOutcome ended) {
    if (episode < firstEpisode) {
      return;
    }
    worldRows.add(episode, world, ended);
    int steps = ended.path().length / seats.length;
    for (int seat = 0; seat < seats.length; seat++) {
      int row = row(episode, seats[seat]);
      worlds[row] = world;
      seatOf[seats[seat]] = seat;
      if (ended.recorded().length > 0 && ended.recorded()[seat].length > 0) {
        recorded.put(seats[seat], ended.recorded()[seat]);
      }
      for (int m = 0; m < jobContext.worldColumns.length; m++) {
        values[row * jobContext.width + jobContext.worldColumns[m]] = ended.measures()[seat][m];
      }
      int offset =
          jobContext.scenario.assignment().populationOf(agents[seats[seat]]) * jobContext.places;
      for (int at = seat * steps; at < (seat + 1) * steps; at++) {
        if (ended.path()[at] >= 0) {
          visits.add(offset + ended.path()[at], 1);
        }
      }
    }
  }

  public void addAgent(int episode, int agent, AgentOutcome learned) {
    if (episode < firstEpisode) {
      return;
    }

    int at = row(episode, agent) * jobContext.width;
    for (int m = 0; m < MEASURES.length; m++) {
      if (jobContext.agentColumns[m] >= 0) {
        values[at + jobContext.agentColumns[m]] = learned.value(MEASURES[m]);
      }
    }
    for (int m = 0; m < learned.scripted().length; m++) {
      values[at + jobContext.scriptColumns[m]] = learned.scripted()[m];
    }
    unconverged += learned.experience().unconverged();
    if (!learned.trace().isEmpty()) {
      traces.add(
          new Trace(
              episode,
              agents[agent],
              seatOf[agent],
              learned.trace(),
              learned.end().name(),
              stepMeasures(
                  Objects.requireNonNullElse(recorded.remove(agent), new double[0][]), learned)));
    }
  }

  /** At each step, the world's measures and then the scripts'. */
  private static double[][] stepMeasures(double[][] ofWorld, AgentOutcome learned) {
    if (learned.scripted().length == 0) {
      return ofWorld;
    }
    return IntStream.range(0, learned.trace().size())
        .mapToObj(
            step ->
                DoubleStream.concat(
                        step < ofWorld.length ? Arrays.stream(ofWorld[step]) : DoubleStream.empty(),
                        Arrays.stream(learned.scriptedSteps().get(step)))
                    .toArray())
        .toArray(double[][]::new);
  }

  public void addState(int agent, byte[] state) {
    states[agent] = state;
  }

  public BlockRows rows(int episode, BlockTables tables) {
    Sparse counted = new Sparse();
    visits.drain(counted);
    int[] visited = new int[counted.size()];
    double[] counts = new double[counted.size()];
    Arrays.setAll(visited, counted::index);
    Arrays.setAll(counts, counted::value);
    return new BlockRows(
        values,
        worlds,
        traces,
        visited,
        counts,
        unconverged,
        worldRows.part(),
        states.length == 0 ? null : tables.snapshot(episode, states));
  }

  private int row(int episode, int agent) {
    return (episode - firstEpisode) * agents.length + agent;
  }
}

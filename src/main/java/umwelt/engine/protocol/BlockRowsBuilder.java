package umwelt.engine.protocol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.episode.AgentOutcome;
import umwelt.episode.JobContext;
import umwelt.episode.Turnover;
import umwelt.episode.WorldOutcome;
import umwelt.model.Accumulator;
import umwelt.model.Sparse;
import umwelt.results.rows.LifeRow;
import umwelt.results.rows.RowRun;
import umwelt.results.rows.SharedSteps;
import umwelt.results.rows.Trace;
import umwelt.results.rows.WorldSnapshot;
import umwelt.results.schema.AgentMeasure;
import umwelt.scenario.condition.WorldAssignment;
import umwelt.world.shared.Lives;
import umwelt.world.shared.SharedWorld;

/** Gathers the rows that one order asks for. Episodes before its first are not recorded. */
public final class BlockRowsBuilder {
  private static final AgentMeasure[] MEASURES = AgentMeasure.values();

  private final JobContext jobContext;

  /** Those that have a row in every episode. */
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
  private final RowRun.Gatherer links =
      new RowRun.Gatherer(RowRun.RowKind.LINKS, RowRun.LINK_WIDTH);
  private final RowRun.Gatherer lives;
  private final double[] lifeRow;
  private final WorldRowsBuilder worldRows;
  private long unconverged;

  public BlockRowsBuilder(JobContext jobContext, int[] founders, Order order) {
    this.jobContext = jobContext;
    boolean living = jobContext.scenario.hasLives();
    agents = living ? new int[0] : founders;
    int traits =
        living && jobContext.scenario.schedule().first() instanceof SharedWorld shared
            ? shared.traits().size()
            : 0;
    lifeRow = new double[LifeRow.TRAITS + traits + jobContext.width];
    lives = new RowRun.Gatherer(RowRun.RowKind.LIVES, lifeRow.length);
    firstEpisode = order.firstEpisode();
    seatOf = new int[agents.length];
    worlds = new int[order.episodes() * agents.length];
    values = new double[worlds.length * jobContext.width];
    Arrays.fill(values, Double.NaN);

    worldRows =
        new WorldRowsBuilder(jobContext.scenario, order.block(), firstEpisode, order.episodes());
  }

  /** Whether the worlds must keep their shared measures step by step. */
  public boolean wantsSharedSteps(int episode) {
    return episode >= firstEpisode
        && worldRows.hasSharedMeasures()
        && SharedSteps.areKept(episode, jobContext.scenario.episodes());
  }

  /**
   * Whether a world must keep the changes of its links: the first does, and any that is recorded.
   */
  public boolean wantsLinks(int episode, int world) {
    return episode >= firstEpisode
        && jobContext.scenario.schedule().first() instanceof SharedWorld shared
        && shared.changesLinks()
        && (jobContext.scenario.isRecorded(world)
            || jobContext.scenario.assignment().rankInGroup(world) == 0);
  }

  /** Takes what {@link umwelt.world.shared.SharedEpisode#takeLinkChanges} gave. */
  public void addLinks(int episode, int world, double[] changes) {
    for (int at = 0; at < changes.length; at += 4) {
      links.add(
          new double[] {
            episode, world, changes[at], changes[at + 1], changes[at + 2], changes[at + 3]
          });
    }
  }

  /** The runs that are long enough to be sent ahead. */
  public List<RowRun> takeFullRuns() {
    return links.isFull() || lives.isFull() ? takeRuns() : List.of();
  }

  private List<RowRun> takeRuns() {
    return Stream.of(lives, links)
        .filter(rows -> !rows.isEmpty())
        .map(RowRun.Gatherer::take)
        .toList();
  }

  /** Adds the row of one whose episode is complete, in a world whose agents come and go. */
  public void addLife(
      int episode,
      Lineage lineage,
      Turnover turnover,
      int seat,
      LifeRow.Fate fate,
      AgentOutcome learned) {
    if (episode < firstEpisode) {
      return;
    }
    Lives all = turnover.lives();
    int complete = seat - turnover.first();
    int population = lineage.population(all, seat);
    long number = lineage.number(all.serials()[seat]);
    Arrays.fill(lifeRow, Double.NaN);
    lifeRow[LifeRow.EPISODE] = episode;
    lifeRow[LifeRow.POPULATION] = population;
    lifeRow[LifeRow.AGENT] = (double) number;
    lifeRow[LifeRow.WORLD] = lineage.world();
    lifeRow[LifeRow.PARENT] =
        Double.isNaN(all.parents()[seat])
            ? Double.NaN
            : (double) lineage.number(all.parents()[seat]);
    lifeRow[LifeRow.SEAT] = all.seats()[seat];
    lifeRow[LifeRow.BORN_IN_EPISODE] = all.bornInEpisode()[seat];
    lifeRow[LifeRow.BORN_AT_STEP] = all.bornAtStep()[seat];
    lifeRow[LifeRow.LAST_STEP] = turnover.step();
    lifeRow[LifeRow.FATE] = fate.code;
    double[] traits = turnover.traits()[complete];
    System.arraycopy(traits, 0, lifeRow, LifeRow.TRAITS, traits.length);
    put(turnover.measures()[complete], lifeRow, LifeRow.TRAITS + traits.length);
    put(learned, lifeRow, LifeRow.TRAITS + traits.length);
    lives.add(lifeRow);
    if (!learned.trace().isEmpty()) {
      int firstStep = all.bornInEpisode()[seat] == episode ? (int) all.bornAtStep()[seat] : 1;
      traces.add(
          new Trace(
              episode,
              population,
              number,
              (int) lineage.number(all.founders()[seat]),
              lineage.world(),
              (int) all.seats()[seat] - 1,
              firstStep,
              learned.trace(),
              learned.end().name(),
              stepMeasures(turnover.recorded()[complete], learned),
              learned.start()));
    }
  }

  /** {@code seats} holds, for each seat, its agent's position in the block. */
  public void addWorld(int episode, int world, int[] seats, WorldOutcome ended) {
    if (episode < firstEpisode) {
      return;
    }
    worldRows.add(episode, world, ended);
    addLinks(episode, world, ended.linkChanges());
    int steps = ended.path().length / seats.length;
    for (int seat = 0; seat < ended.measures().length; seat++) {
      int row = row(episode, seats[seat]);
      worlds[row] = world;
      seatOf[seats[seat]] = seat;
      if (ended.recorded().length > 0 && ended.recorded()[seat].length > 0) {
        recorded.put(seats[seat], ended.recorded()[seat]);
      }
      put(ended.measures()[seat], values, row * jobContext.width);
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

    put(learned, values, row(episode, agent) * jobContext.width);
    if (!learned.trace().isEmpty()) {
      WorldAssignment assignment = jobContext.scenario.assignment();
      int population = assignment.populationOf(agents[agent]);
      int number = agents[agent] - assignment.firstAgent(population);
      traces.add(
          new Trace(
              episode,
              population,
              number,
              number,
              worlds[row(episode, agent)],
              seatOf[agent],
              1,
              learned.trace(),
              learned.end().name(),
              stepMeasures(
                  Objects.requireNonNullElse(recorded.remove(agent), new double[0][]), learned),
              learned.start()));
    }
  }

  private void put(double[] ofWorld, double[] row, int at) {
    for (int m = 0; m < jobContext.worldColumns.length; m++) {
      row[at + jobContext.worldColumns[m]] = ofWorld[m];
    }
  }

  private void put(AgentOutcome learned, double[] row, int at) {
    for (int m = 0; m < MEASURES.length; m++) {
      if (jobContext.agentColumns[m] >= 0) {
        row[at + jobContext.agentColumns[m]] = learned.value(MEASURES[m]);
      }
    }
    for (int m = 0; m < learned.scripted().length; m++) {
      row[at + jobContext.scriptColumns[m]] = learned.scripted()[m];
    }
    unconverged += learned.experience().unconverged();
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

  public BlockRows rows(@Nullable WorldSnapshot snapshot) {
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
        takeRuns(),
        snapshot);
  }

  private int row(int episode, int agent) {
    return (episode - firstEpisode) * agents.length + agent;
  }
}

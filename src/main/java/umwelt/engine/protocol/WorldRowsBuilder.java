package umwelt.engine.protocol;

import java.util.Arrays;
import java.util.stream.IntStream;
import umwelt.episode.Turnover;
import umwelt.episode.WorldOutcome;
import umwelt.results.rows.SharedSteps;
import umwelt.results.rows.WorldRows;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.condition.WorldAssignment;
import umwelt.world.World;
import umwelt.world.shared.SharedWorld;

/** Gathers the rows of some consecutive worlds, and their shared measures by step. */
public final class WorldRowsBuilder {
  private final WorldAssignment assignment;
  private final int firstWorld;
  private final int firstEpisode;

  /** How many measures are shared. */
  private final int shared;

  private final int width;
  private final double[][] values;
  private final SharedSteps.Pool steps = new SharedSteps.Pool();
  private int limitReached;

  public WorldRowsBuilder(Scenario scenario, Order.Block block, int firstEpisode, int episodes) {
    this.firstEpisode = firstEpisode;
    assignment = scenario.assignment();
    firstWorld = block.fromWorld();
    World world = scenario.schedule().first();
    shared = world instanceof SharedWorld seated ? seated.sharedMeasures().size() : 0;
    width = shared + scenario.populations().size();
    values =
        new double[world instanceof SharedWorld ? episodes : 0]
            [(block.toWorld() - firstWorld) * width];
  }

  boolean hasSharedMeasures() {
    return shared > 0;
  }

  void add(int episode, int world, WorldOutcome ended) {
    if (values.length == 0) {
      return;
    }
    double[] row = values[episode - firstEpisode];
    System.arraycopy(ended.shared(), 0, row, (world - firstWorld) * width, shared);
    int[] ids = ended.tables().ids();
    Turnover last = ended.turnover();
    count(
        episode,
        world,
        last == null
            ? ids
            : IntStream.range(0, last.survivors())
                .map(seat -> ids[last.lives().founder(seat)])
                .toArray());
    if (ended.sharedSteps().length > 0) {
      Arrays.stream(ids)
          .map(assignment::populationOf)
          .distinct()
          .forEach(p -> steps.add(SharedSteps.of(episode, p, world, ended.sharedSteps())));
    }
    limitReached = Math.max(limitReached, ended.limitReached());
  }

  /** Takes in a block's {@link #part} of the same episodes. */
  public void add(Order.Block block, WorldRows part) {
    for (int e = 0; e < values.length; e++) {
      System.arraycopy(
          part.values()[e],
          0,
          values[e],
          (block.fromWorld() - firstWorld) * width,
          part.values()[e].length);
    }
    part.steps().forEach(steps::add);
    limitReached = Math.max(limitReached, part.limitReached());
  }

  /** Adds a world's agents to the sizes of their populations. */
  public void count(int episode, int world, int[] ids) {
    int sizes = (world - firstWorld) * width + shared;
    for (int id : ids) {
      values[episode - firstEpisode][sizes + assignment.populationOf(id)]++;
    }
  }

  WorldRows part() {
    return new WorldRows(values, steps.parts(), limitReached);
  }

  /** Once all the job's worlds are in. */
  public WorldRows whole() {
    return new WorldRows(values, steps.pooled(), limitReached);
  }
}

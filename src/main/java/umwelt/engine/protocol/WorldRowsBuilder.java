package umwelt.engine.protocol;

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

  /** The positions of the shared measures among the world's measures. */
  private final int[] shared;

  private final int width;
  private final double[][] values;
  private final SharedSteps.Pool steps = new SharedSteps.Pool();

  public WorldRowsBuilder(Scenario scenario, Order.Block block, int firstEpisode, int episodes) {
    this.firstEpisode = firstEpisode;
    assignment = scenario.assignment();
    firstWorld = block.fromWorld();
    World world = scenario.schedule().first();
    shared =
        world instanceof SharedWorld seated
            ? seated.sharedMeasures().stream().mapToInt(world.measures()::indexOf).toArray()
            : new int[0];
    width = shared.length + scenario.populations().size();
    values =
        new double[world instanceof SharedWorld ? episodes : 0]
            [(block.toWorld() - firstWorld) * width];
  }

  boolean hasSharedMeasures() {
    return shared.length > 0;
  }

  void add(int episode, int world, WorldOutcome ended) {
    if (values.length == 0) {
      return;
    }
    double[] row = values[episode - firstEpisode];
    int at = (world - firstWorld) * width;
    for (int m = 0; m < shared.length; m++) {
      row[at + m] = ended.measures()[0][shared[m]];
    }
    count(episode, world, ended.tables().ids());
    for (int p = 0; p < width - shared.length && ended.sharedSteps().length > 0; p++) {
      if (row[at + shared.length + p] > 0) {
        steps.add(SharedSteps.of(episode, p, world, ended.sharedSteps()));
      }
    }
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
  }

  /** Adds a world's agents to the sizes of their populations. */
  public void count(int episode, int world, int[] ids) {
    int sizes = (world - firstWorld) * width + shared.length;
    for (int id : ids) {
      values[episode - firstEpisode][sizes + assignment.populationOf(id)]++;
    }
  }

  WorldRows part() {
    return new WorldRows(values, steps.parts());
  }

  /** Once all the job's worlds are in. */
  public WorldRows whole() {
    return new WorldRows(values, steps.pooled());
  }
}

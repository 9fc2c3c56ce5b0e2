package umwelt.simulation;

import java.util.Arrays;
import java.util.List;
import umwelt.model.Names;
import umwelt.results.rows.Batch;
import umwelt.results.rows.ChildIds;
import umwelt.results.rows.Job;
import umwelt.results.rows.LifeRow;
import umwelt.results.rows.RunPlan;

/** One agent's episode: a row of episodes.csv. */
public final class Result {
  private final List<String> measures;
  private final int condition;
  private final int replicate;
  private final int episode;
  private final String population;
  private final long agent;
  private final int world;
  private final double[] values;

  /** {@code index} counts through all the populations. */
  Result(RunPlan plan, Batch batch, int episodeInBatch, int index) {
    measures = plan.measures();
    condition = batch.job().condition();
    replicate = batch.job().replicate();
    episode = batch.firstEpisode() + episodeInBatch;
    RunPlan.Condition layout = plan.conditionOf(batch.job());
    int group = layout.populationOf(index);
    population = layout.populations().get(group).name();
    agent = (long) index - layout.firstAgent(group);
    world = batch.worlds()[episodeInBatch][index];
    int width = measures.size();
    values = Arrays.copyOfRange(batch.values()[episodeInBatch], index * width, (index + 1) * width);
  }

  /** Of an agent in a world where agents are born and die. */
  Result(RunPlan plan, Job job, double[] row) {
    measures = plan.measures();
    condition = job.condition();
    replicate = job.replicate();
    episode = (int) row[LifeRow.EPISODE];
    population = plan.conditionOf(job).populations().get((int) row[LifeRow.POPULATION]).name();
    agent = (long) row[LifeRow.AGENT];
    world = (int) row[LifeRow.WORLD];
    values = Arrays.copyOfRange(row, row.length - measures.size(), row.length);
  }

  public int condition() {
    return condition;
  }

  public int replicate() {
    return replicate;
  }

  /** From 1. */
  public int episode() {
    return episode;
  }

  public String population() {
    return population;
  }

  /** Its number within its population, or −1 for one that was born in the run. */
  public int agent() {
    return ChildIds.isChild(agent) ? -1 : (int) agent;
  }

  /**
   * The column {@code agent}, which also holds the long numbers of those that were born in the run.
   */
  public long id() {
    return agent;
  }

  public int world() {
    return world;
  }

  /** The value in a column of episodes.csv, or NaN where that is empty. */
  public double measure(String name) {
    return values[Names.require(name, measures, "a measure")];
  }
}

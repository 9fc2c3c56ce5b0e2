package umwelt.results.statistics;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import umwelt.results.rows.Batch;
import umwelt.results.rows.Job;
import umwelt.results.rows.LifeSlice;
import umwelt.results.rows.Reals;
import umwelt.results.rows.RunPlan;

/**
 * What one job's episodes add up to so far: agent by agent, or world by world if they come and go.
 */
public final class Totals {

  private final int measures;
  private final double[] sums;
  private final double[] counts;
  private final double[] visits;
  private double[] latest;

  /** Empty where the totals go by agent. */
  private double[] latestCounts;

  public Totals(RunPlan plan, Job job) {
    RunPlan.Condition condition = plan.conditionOf(job);
    measures = plan.measures().size();
    boolean living = plan.worldOf(job).living();
    sums =
        new double
            [(living ? condition.firstUnit(condition.populations().size()) : condition.agents())
                * measures];
    latestCounts = new double[living ? sums.length : 0];
    counts = new double[sums.length];
    latest = new double[sums.length];
    visits = new double[condition.populations().size() * plan.worldOf(job).cells().size()];
  }

  /** Takes in an episode whose agents come and go. */
  public void add(LifeSlice.WorldSums episode) {
    latest = episode.sums();
    latestCounts = episode.counts();
    for (int i = 0; i < sums.length; i++) {
      sums[i] += latest[i];
      counts[i] += latestCounts[i];
    }
  }

  /** The sums and the counts of some worlds, in the latest episode or in all. */
  LifeSlice.WorldSums ofWorlds(int firstUnit, int units, int measure, boolean inLatest) {
    UnaryOperator<double[]> column =
        all ->
            IntStream.range(firstUnit, firstUnit + units)
                .mapToDouble(unit -> all[unit * measures + measure])
                .toArray();
    return new LifeSlice.WorldSums(
        column.apply(inLatest ? latest : sums), column.apply(inLatest ? latestCounts : counts));
  }

  public void add(Batch batch) {
    for (double[] values : latestCounts.length > 0 ? new double[0][] : batch.values()) {
      for (int i = 0; i < values.length; i++) {
        if (!Double.isNaN(values[i])) {
          sums[i] += values[i];
          counts[i]++;
        }
      }
      latest = values;
    }
    for (int i = 0; i < visits.length; i++) {
      visits[i] += batch.visits()[i];
    }
  }

  /** Some agents' values in the latest episode. */
  double[] latest(int firstAgent, int agents, int measure) {
    double[] column = new double[agents];
    Arrays.setAll(column, agent -> latest[(firstAgent + agent) * measures + measure]);
    return column;
  }

  /** Some agents' means over the episodes. */
  double[] averages(int firstAgent, int agents, int measure) {
    double[] column = new double[agents];
    for (int agent = 0, at = firstAgent * measures + measure; agent < agents; at += measures) {
      column[agent++] = sums[at] / counts[at];
    }
    return column;
  }

  /** By population and then place. */
  double[] visits() {
    return visits;
  }

  public void write(DataOutput out) throws IOException {
    for (double[] array : new double[][] {sums, counts, latest, visits, latestCounts}) {
      Reals.write(array, out);
    }
  }

  /** Reads what {@link #write} wrote, into new totals for the same job. */
  public Totals read(DataInput in) throws IOException {
    for (double[] array : new double[][] {sums, counts, latest, visits, latestCounts}) {
      Reals.read(in, array);
    }
    return this;
  }
}

package umwelt.results.statistics;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import umwelt.results.rows.Batch;
import umwelt.results.rows.Job;
import umwelt.results.rows.Reals;
import umwelt.results.rows.RunPlan;

/** What one job's episodes add up to so far, agent by agent. */
public final class Totals {

  private final int measures;
  private final double[] sums;
  private final double[] counts;
  private final double[] visits;
  private double[] latest;

  public Totals(RunPlan plan, Job job) {
    RunPlan.Condition condition = plan.conditionOf(job);
    measures = plan.measures().size();
    sums = new double[condition.agents() * measures];
    counts = new double[sums.length];
    latest = new double[sums.length];
    visits = new double[condition.populations().size() * plan.worldOf(job).cells().size()];
  }

  public void add(Batch batch) {
    for (double[] values : batch.values()) {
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
    for (double[] array : new double[][] {sums, counts, latest, visits}) {
      Reals.write(array, out);
    }
  }

  /** Reads what {@link #write} wrote, into new totals for the same job. */
  public Totals read(DataInput in) throws IOException {
    for (double[] array : new double[][] {sums, counts, latest, visits}) {
      Reals.read(in, array);
    }
    return this;
  }
}

package umwelt.learning;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;
import umwelt.model.PortableMath;

/** Dirichlet counts over habits, which grow with what an agent chooses. E is their mean. */
public final class HabitCounts {
  private final double[] prior;
  private final double[] gained;
  private final double[] lnMean;

  public HabitCounts(double[] prior) {
    this.prior = prior;
    gained = new double[prior.length];
    lnMean = new double[prior.length];
    refresh();
  }

  /** Read-only. */
  public double[] lnMean() {
    return lnMean;
  }

  public double[] counts() {
    double[] counts = new double[prior.length];
    Arrays.setAll(counts, i -> prior[i] + gained[i]);
    return counts;
  }

  /** Forgets a little, and then lets {@code choices} add to what was gained. */
  public void update(double retention, Consumer<double[]> choices) {
    Arrays.setAll(gained, i -> retention * gained[i]);
    choices.accept(gained);
    refresh();
  }

  public void save(DataOutput out) throws IOException {
    for (double amount : gained) {
      out.writeDouble(amount);
    }
  }

  public void load(DataInput in) throws IOException {
    for (int i = 0; i < gained.length; i++) {
      gained[i] = in.readDouble();
    }
    refresh();
  }

  private void refresh() {
    double total = 0;
    for (int i = 0; i < prior.length; i++) {
      total += prior[i] + gained[i];
    }
    for (int i = 0; i < prior.length; i++) {
      lnMean[i] = PortableMath.ln((prior[i] + gained[i]) / total);
    }
  }
}

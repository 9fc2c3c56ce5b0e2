package umwelt.agent;

import java.io.DataInput;
import java.io.DataOutput;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** The baseline that takes every action equally often, and has nothing to learn or to save. */
public record RandomActions(int actions) implements Behaviour {
  @Override
  public void observe(int[] outcomes, double reward) {}

  @Override
  public int act(RandomGenerator random) {
    return (int) (random.nextDouble() * actions);
  }

  @Override
  public Experience learn() {
    return Experience.WITHOUT_A_MODEL;
  }

  @Override
  public double[] actionProbabilities() {
    double[] probabilities = new double[actions];
    Arrays.fill(probabilities, 1.0 / actions);
    return probabilities;
  }

  @Override
  public void save(DataOutput out) {}

  @Override
  public void load(DataInput in) {}
}

package umwelt.agent;

import java.io.DataInput;
import java.io.DataOutput;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import umwelt.planning.Selection;

/**
 * The baseline that takes every allowed action equally often, and has nothing to learn or to save.
 */
public final class RandomActions implements SimulatedAgent {
  private final int actions;
  private boolean[] mask = {};

  public RandomActions(int actions) {
    this.actions = actions;
  }

  @Override
  public void observe(int[] outcomes, double reward) {}

  @Override
  public void allow(boolean[] allowed) {
    mask = allowed;
  }

  @Override
  public int act(RandomGenerator random) {
    return mask.length == 0
        ? (int) (random.nextDouble() * actions)
        : Selection.SAMPLE.choose(actionProbabilities(), 1, random);
  }

  @Override
  public Experience learn(EpisodeEnd end) {
    return Experience.WITHOUT_A_MODEL;
  }

  @Override
  public double[] actionProbabilities() {
    int[] allowed = IntStream.range(0, actions).filter(a -> mask.length == 0 || mask[a]).toArray();
    double[] probabilities = new double[actions];
    for (int action : allowed) {
      probabilities[action] = 1.0 / allowed.length;
    }
    return probabilities;
  }

  @Override
  public double discount() {
    return 1;
  }

  @Override
  public void save(DataOutput out) {}

  @Override
  public void load(DataInput in) {}
}

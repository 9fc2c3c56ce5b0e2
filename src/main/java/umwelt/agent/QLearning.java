package umwelt.agent;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import umwelt.model.PortableMath;
import umwelt.planning.ActionMasks;
import umwelt.planning.Selection;

/**
 * The baseline of tabular Q-learning, ε-greedy or by a softmax. Its state is the latest
 * observation, it learns from the world's reward, and it expects more after an episode's last step
 * only if the episode was truncated.
 */
public final class QLearning implements SimulatedAgent {
  /**
   * What a population of these agents shares.
   *
   * @param outcomes each modality's number of outcomes, or 1 for one that the agent is blind to
   * @param precision that of the softmax; NaN for an agent that goes by {@code epsilon}
   */
  public record Parameters(
      int[] outcomes,
      int actions,
      double rate,
      double discount,
      double epsilon,
      double precision,
      double initial) {}

  private static final boolean[] ALL_ALLOWED = {};

  private final Parameters settings;
  private final Map<Long, double[]> values = new HashMap<>();

  /** The latest mask of each state that had one. */
  private final Map<Long, boolean[]> masks = new HashMap<>();

  private long state;
  private double[] now = new double[0];
  private double @Nullable [] before;
  private boolean[] mask = ALL_ALLOWED;
  private int action;
  private double reward;

  public QLearning(Parameters settings) {
    this.settings = settings;
  }

  @Override
  public void observe(int[] outcomes, double received) {
    state = 0;
    for (int m = 0; m < outcomes.length; m++) {
      state = state * settings.outcomes[m] + Math.floorMod(outcomes[m], settings.outcomes[m]);
    }
    now = values.computeIfAbsent(state, unseen -> initialValues());
    // What it is paid while it waits belongs to its latest action.
    reward += received;
  }

  @Override
  public void allow(boolean[] allowed) {
    mask = allowed;
    if (mask.length > 0) {
      masks.put(state, mask);
    } else if (!masks.isEmpty()) {
      masks.remove(state);
    }
  }

  /** A forbidden action keeps its initial value, which must not count for its state. */
  @Override
  public void maskUnknown() {
    mask = masks.getOrDefault(state, ALL_ALLOWED);
  }

  @Override
  public int act(RandomGenerator random) {
    int next = Selection.SAMPLE.choose(actionProbabilities(), 1, random);
    took(next);
    return next;
  }

  @Override
  public void took(int next) {
    update(settings.discount * highest(now));
    before = now;
    reward = 0;
    action = next;
  }

  @Override
  public Experience learn(EpisodeEnd end) {
    update(end == EpisodeEnd.TRUNCATED ? settings.discount * highest(now) : 0);
    before = null;
    reward = 0;
    return Experience.WITHOUT_A_MODEL;
  }

  @Override
  public double[] actionProbabilities() {
    if (!isGreedy()) {
      double[] scores = new double[now.length];
      Arrays.setAll(
          scores, a -> allows(a) ? settings.precision * now[a] : Double.NEGATIVE_INFINITY);
      PortableMath.softmax(scores, scores.length);
      return scores;
    }
    double highest = highest(now);
    int allowed = 0;
    int ties = 0;
    for (int a = 0; a < now.length; a++) {
      allowed += allows(a) ? 1 : 0;
      ties += allows(a) && now[a] == highest ? 1 : 0;
    }
    double[] probabilities = new double[now.length];
    for (int a = 0; a < now.length; a++) {
      double greedy = now[a] == highest ? (1 - settings.epsilon) / ties : 0;
      probabilities[a] = allows(a) ? settings.epsilon / allowed + greedy : 0;
    }
    return probabilities;
  }

  @Override
  public boolean isGreedy() {
    return Double.isNaN(settings.precision);
  }

  @Override
  public double discount() {
    return settings.discount;
  }

  @Override
  public void save(DataOutput out) throws IOException {
    out.writeInt(values.size());
    for (Map.Entry<Long, double[]> entry : new TreeMap<>(values).entrySet()) {
      out.writeLong(entry.getKey());
      for (double value : entry.getValue()) {
        out.writeDouble(value);
      }
    }
    if (!masks.isEmpty()) {
      out.writeInt(masks.size());
      for (Map.Entry<Long, boolean[]> entry : new TreeMap<>(masks).entrySet()) {
        out.writeLong(entry.getKey());
        for (boolean allowed : entry.getValue()) {
          out.writeBoolean(allowed);
        }
      }
    }
  }

  @Override
  public void load(DataInput in) throws IOException {
    for (int left = in.readInt(); left > 0; left--) {
      double[] row = initialValues();
      values.put(in.readLong(), row);
      for (int a = 0; a < row.length; a++) {
        row[a] = in.readDouble();
      }
    }
    for (int left = ActionMasks.savedCount(in); left > 0; left--) {
      boolean[] row = new boolean[settings.actions];
      masks.put(in.readLong(), row);
      for (int a = 0; a < row.length; a++) {
        row[a] = in.readBoolean();
      }
    }
  }

  /** Only when it acts again does the agent know that the last step was not the end. */
  private void update(double future) {
    if (before != null) {
      before[action] += settings.rate * (reward + future - before[action]);
    }
  }

  private double[] initialValues() {
    double[] row = new double[settings.actions];
    Arrays.fill(row, settings.initial);
    return row;
  }

  private boolean allows(int candidate) {
    return mask.length == 0 || mask[candidate];
  }

  private double highest(double[] row) {
    double highest = Double.NEGATIVE_INFINITY;
    for (int a = 0; a < row.length; a++) {
      highest = allows(a) ? Math.max(highest, row[a]) : highest;
    }
    return highest;
  }
}

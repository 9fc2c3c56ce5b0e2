package umwelt.model;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.EOFException;
import java.io.IOException;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Where episodes terminate: for each joint state and each action that leads to it, how often
 * arriving there ended the episode, and how often it went on.
 */
public final class Endings {
  private static final int ABSENT = -1;

  /** The most joint states times actions for which endings are kept. */
  public static final int MOST_ENTRIES = 1 << 22;

  private final int actions;

  /** Each is by state and then action. */
  private final double[] continued;

  private final double[] ended;
  private final double[] probability;

  /** Takes the two arrays of counts as its own. */
  public Endings(int actions, double[] continued, double[] ended) {
    this.actions = actions;
    this.continued = continued;
    this.ended = ended;
    probability = new double[ended.length];
    commit();
  }

  public static boolean fit(Structure structure) {
    return structure.everything().states() * structure.actions() <= MOST_ENTRIES;
  }

  /** No arrival has been counted yet. */
  public static Endings none(Structure structure) {
    int entries = (int) (structure.everything().states() * structure.actions());
    return new Endings(structure.actions(), new double[entries], new double[entries]);
  }

  /** The probability that reaching a state by an action ends the episode. */
  public double probability(int state, int action) {
    return probability[state * actions + action];
  }

  public double count(boolean ending, int state, int action) {
    return (ending ? ended : continued)[state * actions + action];
  }

  /** Counts one arrival, spread over the joint states that it may have reached. */
  public void add(Sparse states, int action, boolean ending, double weight) {
    for (int k = 0; k < states.size(); k++) {
      (ending ? ended : continued)[states.index(k) * actions + action] += weight * states.value(k);
    }
  }

  public void addAll(Endings other, double weight) {
    for (int i = 0; i < ended.length; i++) {
      continued[i] += weight * other.continued[i];
      ended[i] += weight * other.ended[i];
    }
  }

  public void forget(double retention) {
    for (int i = 0; i < ended.length && retention != 1; i++) {
      continued[i] *= retention;
      ended[i] *= retention;
    }
  }

  /**
   * Recomputes the probabilities from the counts. An action that has never led to a state is taken
   * to fare like those that have.
   */
  public void commit() {
    for (int first = 0; first < ended.length; first += actions) {
      double allEnded = 0;
      double all = 0;
      for (int i = first; i < first + actions; i++) {
        allEnded += ended[i];
        all += ended[i] + continued[i];
      }
      for (int i = first; i < first + actions; i++) {
        double arrivals = ended[i] + continued[i];
        probability[i] = arrivals > 0 ? ended[i] / arrivals : all > 0 ? allEnded / all : 0;
      }
    }
  }

  public Endings copy() {
    return new Endings(actions, continued.clone(), ended.clone());
  }

  /** Writes the number of entries that have a count, then each one's position and two counts. */
  public void save(DataOutput out) throws IOException {
    int[] counted =
        IntStream.range(0, ended.length).filter(i -> continued[i] + ended[i] > 0).toArray();
    out.writeInt(counted.length);
    for (int i : counted) {
      out.writeInt(i);
      out.writeDouble(continued[i]);
      out.writeDouble(ended[i]);
    }
  }

  /** Stands in for the endings of an agent that has none, where more is to follow. */
  public static void saveAbsent(DataOutput out) throws IOException {
    out.writeInt(ABSENT);
  }

  /** Reads what was saved. None if they are absent, or the input ends where they would begin. */
  public static Optional<Endings> load(DataInput in, Structure structure) throws IOException {
    int count;
    try {
      count = in.readInt();
    } catch (EOFException neverEnded) {
      return Optional.empty();
    }
    if (count == ABSENT) {
      return Optional.empty();
    }
    Endings endings = none(structure);
    for (; count > 0; count--) {
      int i = in.readInt();
      endings.continued[i] = in.readDouble();
      endings.ended[i] = in.readDouble();
    }
    endings.commit();
    return Optional.of(endings);
  }
}

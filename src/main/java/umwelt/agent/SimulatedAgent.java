package umwelt.agent;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.random.RandomGenerator;

/** What a simulation asks of an agent, whether it does active inference or is a baseline. */
public interface SimulatedAgent {
  /** Called before an episode's first observation, with the stream that {@link #act} will get. */
  default void begin(RandomGenerator random) {}

  /**
   * Takes one outcome for each modality, or −1 for one that shows nothing. Only a baseline looks at
   * the world's reward.
   */
  void observe(int[] outcomes, double reward);

  /** Limits the next action to those that the world allows. An empty mask allows all. */
  void allow(boolean[] mask);

  /** In place of {@link #allow}, where the world does not say what the present state allows. */
  default void maskUnknown() {
    allow(new boolean[0]);
  }

  int act(RandomGenerator random);

  /** In place of {@link #act}: notes an action that was chosen for it. */
  default void took(int action) {}

  /** In place of {@link #act}, at a step where it must wait. */
  default void pass() {}

  /** Ends the episode, and tells how it went. */
  Experience learn(EpisodeEnd end);

  /** The probability of each action being the next. It changes nothing. */
  double[] actionProbabilities();

  /** What a step counts for, as a share of the step before it. */
  double discount();

  /** Writes all that lasts from one episode to the next. */
  void save(DataOutput out) throws IOException;

  /** Reads what {@link #save} wrote, into a new agent. */
  void load(DataInput in) throws IOException;
}

package umwelt.agent;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import umwelt.formats.rules.Script;
import umwelt.inference.Heard;
import umwelt.model.Tables;
import umwelt.planning.Deliberation;

/** What a simulation asks of an agent, whether it does active inference or is a baseline. */
public interface SimulatedAgent {
  /** Called before an episode's first observation, with the stream that {@link #act} will get. */
  default void begin(RandomGenerator random, int episode) {}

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

  /** The generative model and the settings of an agent that has them. */
  default Optional<AgentDesign> findDesign() {
    return Optional.empty();
  }

  /**
   * As {@link #observe(int[], double)}, with messages in its model's terms. Without a model it
   * ignores them.
   */
  default void observe(
      int[] outcomes, double reward, double[][] lnWeights, List<Heard.OthersStep> steps) {
    observe(outcomes, reward);
  }

  /** By common factor, what it tells of an observation that it has yet to take in. */
  default Map<String, double[]> message(int[] outcomes, boolean evidence) {
    return Map.of();
  }

  /** By factor and state. Without a model there are none. */
  default double[][] beliefs() {
    return new double[0][];
  }

  default double belief(int factor, int state) {
    return Double.NaN;
  }

  /** At its latest observation. */
  default double latestSurprise() {
    return Double.NaN;
  }

  /** In this episode so far. */
  default double informationGain() {
    return Double.NaN;
  }

  /** That of the next decision, if it adapts. It changes nothing. */
  default double adaptedPrecision() {
    return Double.NaN;
  }

  /** Before an observation: the probability of each outcome of each of its model's modalities. */
  default double[][] expectedOutcomes() {
    return new double[0][];
  }

  /** Each action with its terms of G, if it plans. It changes nothing. */
  default List<Deliberation.Option> options() {
    return List.of();
  }

  /** What a function makes of its present tables; NaN if it has none. */
  default double judgeTables(ToDoubleFunction<Tables> judge) {
    return Double.NaN;
  }

  /**
   * The probability of an action if it had no reason to prefer any that it can take. An empty mask
   * allows all.
   */
  default double chance(int action, boolean[] mask) {
    return Chance.even(actionProbabilities().length, mask);
  }

  /** Whether it is a baseline that takes its best action, however small the lead. */
  default boolean isGreedy() {
    return false;
  }

  /** The agent itself, if its perception and planning can be gone through step by step. */
  default Optional<ActiveInference> explainable() {
    return Optional.empty();
  }

  /** The rules that it follows, if it does. */
  default Optional<Script> script() {
    return Optional.empty();
  }

  /** Where its script stands, during an episode. */
  default Optional<Script.Execution> execution() {
    return Optional.empty();
  }

  /**
   * Writes all that lasts from one episode to the next. During an episode it writes that as it
   * stands, and changes nothing.
   */
  void save(DataOutput out) throws IOException;

  /** Reads what {@link #save} wrote, into a new agent. */
  void load(DataInput in) throws IOException;

  /**
   * As {@link #load}, for a child: it takes what its parent has learned, but not what the parent
   * believes about its own state.
   */
  default void inherit(DataInput in) throws IOException {
    load(in);
  }
}

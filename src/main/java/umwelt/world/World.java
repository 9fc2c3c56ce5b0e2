package umwelt.world;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import umwelt.model.GenerativeModel;
import umwelt.model.Internal;

/**
 * The rules of a world. They are immutable and shared; all that changes is in an {@link Episode}.
 */
public interface World {
  /**
   * The world as one agent meets it. This names the outcomes and actions, is the default model of
   * every population, and is the truth against which learned tables are measured.
   */
  GenerativeModel model();

  /** The default model of a population that always has this seat, where seats differ in aims. */
  default GenerativeModel modelFor(int seat) {
    return model();
  }

  /** The columns it adds to episodes.csv. */
  List<String> measures();

  /** Starts an episode. For a run to be reproducible, every draw must come from {@code random}. */
  Episode begin(Seating seating, RandomGenerator random);

  /** The most agents that one world has room for. */
  default int capacity() {
    return Integer.MAX_VALUE;
  }

  /** The model's tables, such as "A[reward]", that other agents make only approximate. */
  default List<String> approximateTables() {
    return List.of();
  }

  /** How to draw it, if it has places. */
  default Optional<Layout> layout() {
    return Optional.empty();
  }

  /** Whether the same draws and actions always give the same episode, also on another machine. */
  default boolean isReplayable() {
    return true;
  }

  /** What the user should know about it, whatever its agents are. */
  @Internal
  default List<String> warnings() {
    return List.of();
  }

  /**
   * For each of its keys that can have no effect with so many agents in a world: why, and what to
   * do.
   */
  @Internal
  default Map<String, String> idleKeys(int mostAgents) {
    return Map.of();
  }

  /** Its keys that change rewards, and nothing that an agent observes. */
  @Internal
  default List<String> rewardKeys() {
    return List.of();
  }

  /**
   * What each outcome of each modality adds to the reward. Empty if the reward does not follow from
   * the outcomes.
   */
  @Internal
  default double[][] worth() {
    return new double[0][];
  }

  /** Whether an agent's episode can be over before the last step. */
  @Internal
  default boolean mayEndEarly() {
    return true;
  }

  /** For each of its keys that changes only what one modality shows, that modality. */
  @Internal
  default Map<String, String> modalityKeys() {
    return Map.of();
  }

  /** Its keys that change only its default model. */
  @Internal
  default List<String> modelKeys() {
    return List.of();
  }

  /** For each of its keys that has no effect in an episode of one move: why. */
  @Internal
  default Map<String, String> idleKeysInOneMove() {
    return Map.of();
  }

  /** Whether its default model's preferences follow its reward keys. */
  @Internal
  default boolean prefersItsRewards() {
    return false;
  }

  /** Why every reward is 0, and what to do; none if it can be otherwise. */
  @Internal
  default Optional<String> whyUnrewarding() {
    return Optional.empty();
  }
}

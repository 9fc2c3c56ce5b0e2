package umwelt.world;

import java.util.Optional;
import java.util.concurrent.CompletionStage;
import umwelt.model.Internal;

/**
 * One world for the length of one episode. Each step it is asked for every agent's observation, in
 * seat order, and then given all their actions at once.
 */
public interface Episode {
  /** Writes the agent's outcome for each modality, and returns the reward that comes with them. */
  double observe(int seat, int[] outcomes);

  /** Resolves the actions, one for each seat, together. The array is the episode's to keep. */
  void act(int[] actions);

  /** Writes the agent's measures, at the end. NaN leaves one empty. */
  void measure(int seat, double[] measures);

  /** Writes the agent's true state of each factor, for traces and visit maps. −1 is unknown. */
  default void state(int seat, int[] states) {}

  /** The places that hold something to be taken, such as food. Only replays show them. */
  default int[] stockedPlaces() {
    return new int[0];
  }

  /** Whether the agent's latest observation was its last. Its later actions are then −1. */
  default boolean isOver(int seat) {
    return false;
  }

  /**
   * Asked at the agent's last observation: whether its episode was only cut short, as by a time
   * limit, and the world would have gone on. An episode that {@link #isOver} and is not truncated
   * has terminated, and agents learn that nothing follows.
   */
  default boolean isTruncated(int seat) {
    return false;
  }

  /**
   * For each action, whether the agent may take it next. An empty mask allows all. One that allows
   * none says that the action will be ignored.
   */
  @Internal
  default boolean[] actionMask(int seat) {
    return new boolean[0];
  }

  /** For a world that answers later: completes when the next observations can be read. */
  default Optional<CompletionStage<Void>> pending() {
    return Optional.empty();
  }
}

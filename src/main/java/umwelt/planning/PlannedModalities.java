package umwelt.planning;

import java.util.List;
import java.util.stream.IntStream;
import umwelt.inference.blocks.Blocks;
import umwelt.model.Payment;

/**
 * The modalities that enter an agent's plans. One that it is blind to is in neither list.
 *
 * @param observed those that it sees, which bring both information and utility
 * @param unobserved those that bring only utility
 * @param informative false if the observed ones earn no information gain either
 */
public record PlannedModalities(
    int[] observed, int[] unobserved, boolean informative, Payment payment) {
  /** All that have a utility. */
  public int[] valued() {
    return IntStream.concat(IntStream.of(observed), IntStream.of(unobserved)).toArray();
  }

  /** The same for the terms of G, where only those that earn information gain count as observed. */
  public PlannedModalities scored() {
    return informative ? this : new PlannedModalities(new int[0], valued(), false, payment);
  }

  /** The groups of modalities whose outcomes have one entropy in the information gain. */
  public List<int[]> weighedTogether(Blocks blocks, Planning planning) {
    int[] sensed = scored().observed;
    return planning.informationGain() == InformationGain.PER_MODALITY
        ? IntStream.of(sensed).mapToObj(m -> new int[] {m}).toList()
        : blocks.independent(sensed);
  }
}

package umwelt.agent;

import org.jspecify.annotations.Nullable;
import umwelt.model.Sparse;

/**
 * Recent results of a function of a design, a belief and two numbers that stand for its other
 * arguments. Beliefs are compared to the last bit, so an agent finds just what it would compute. An
 * instance serves one thread.
 */
final class BeliefCache {
  private static final int SLOT_BITS = 11;

  /**
   * Noisy beliefs recur only at the first steps of an episode. Where they have stopped, only one in
   * so many is looked for.
   */
  private static final int STEPS_APART = 3;

  private static final int LOOKED_FOR_EVERY = 31;
  private static final int CREDIT_OF_A_FIND = 8;
  private static final int MOST_CREDIT = 1 << 13;

  private static final long MIX = 0x9E3779B97F4A7C15L;

  /** Neither a belief nor a result that is kept has more numbers than this. */
  static final int LARGEST = 64;

  /** The place of one result, which is some numbers and perhaps another belief. */
  static final class Cached {
    final double[] numbers;
    final Sparse next = new Sparse();

    /** False until the caller has written the result. */
    boolean known;

    private final Sparse belief = new Sparse();
    private long design;
    private long first;
    private long second;

    private Cached(int size) {
      numbers = new double[size];
    }
  }

  private final int numbers;

  /** By step, with the later ones together: how far the finds have outweighed the misses. */
  private final int[] credit = new int[STEPS_APART + 1];

  private int skipped;
  private @Nullable Cached[] entries = {};

  /** Each result has so many numbers. */
  BeliefCache(int numbers) {
    this.numbers = numbers;
  }

  /**
   * The entry for these arguments, which may displace another. Null if they are too large, or
   * seldom recur at this step.
   */
  @Nullable Cached find(AgentDesign design, Sparse belief, int step, long first, long second) {
    int at = Math.min(step, STEPS_APART);
    if (belief.size() > LARGEST
        || numbers > LARGEST + 1
        || (credit[at] <= -MOST_CREDIT && ++skipped % LOOKED_FOR_EVERY != 0)) {
      return null;
    }
    if (entries.length == 0) {
      entries = new Cached[1 << SLOT_BITS];
    }
    long hash = ((design.id * MIX + first) * MIX + second + belief.fingerprint()) * MIX;
    int slot = (int) (((hash ^ (hash >>> 32)) * MIX) >>> (Long.SIZE - SLOT_BITS));
    Cached entry = entries[slot];
    if (entry == null) {
      entry = new Cached(numbers);
      entries[slot] = entry;
    } else if (entry.design == design.id
        && entry.first == first
        && entry.second == second
        && entry.belief.sameAs(belief)) {
      credit[at] = Math.min(MOST_CREDIT, credit[at] + CREDIT_OF_A_FIND);
      return entry;
    }
    credit[at] = Math.max(-MOST_CREDIT - CREDIT_OF_A_FIND * LOOKED_FOR_EVERY, credit[at] - 1);
    entry.known = false;
    entry.design = design.id;
    entry.first = first;
    entry.second = second;
    entry.belief.copyFrom(belief);
    return entry;
  }
}

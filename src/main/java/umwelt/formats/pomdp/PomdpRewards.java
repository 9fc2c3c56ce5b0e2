package umwelt.formats.pomdp;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;

/** R of a .pomdp file, kept as its statements: R(action, state, next state, observation). */
final class PomdpRewards {
  private static final int AXES = 4;
  private static final int BY_OBSERVATION = 1 << 3;

  private record RewardStatement(int order, double value) {}

  private final Source source;
  private final int[] sizes;
  private final Map<Long, RewardStatement> statements = new HashMap<>();

  /** The patterns of wildcards in use; a set bit is an axis that is named. */
  private final BitSet patterns = new BitSet();

  private int count;

  PomdpRewards(Source source, int actions, int states, int observations) {
    this.source = source;
    sizes = new int[] {actions, states, states, observations};
  }

  /** Records one value. Any coordinate may be {@link PomdpTable#ANY}. */
  void set(int[] at, double value) {
    if (Math.abs(value) > GenerativeModel.LARGEST_PREFERENCE) {
      throw new BadInputException("a reward lies between -1e12 and 1e12");
    }
    int pattern = 0;
    for (int axis = 0; axis < AXES; axis++) {
      pattern |= at[axis] == PomdpTable.ANY ? 0 : 1 << axis;
    }
    source.reserve(100);
    patterns.set(pattern);
    statements.put(key(at, pattern), new RewardStatement(count++, value));
  }

  /** The reward of one transition; where it varies with the observation, its mean. */
  double of(int action, int state, int next, PomdpRow observations) {
    int[] at = {action, state, next, observations.indices()[0]};
    double first = latest(at);
    double mean = first;
    for (int k = 1; patterns.length() > BY_OBSERVATION && k < observations.size(); k++) {
      at[3] = observations.indices()[k];
      // Adding differences keeps a reward that does not vary exact.
      mean += observations.values()[k] * (latest(at) - first);
    }
    return mean + 0.0;
  }

  private double latest(int[] at) {
    int order = -1;
    double value = 0;
    for (int pattern = patterns.nextSetBit(0);
        pattern >= 0;
        pattern = patterns.nextSetBit(pattern + 1)) {
      source.spend(2);
      RewardStatement found = statements.get(key(at, pattern));
      if (found != null && found.order() > order) {
        order = found.order();
        value = found.value();
      }
    }
    return value;
  }

  /** It fits in a long because the reader limits actions × states. */
  private long key(int[] at, int pattern) {
    long key = 0;
    for (int axis = 0; axis < AXES; axis++) {
      key = key * (sizes[axis] + 1) + ((pattern >> axis & 1) == 0 ? 0 : at[axis] + 1);
    }
    return key;
  }
}

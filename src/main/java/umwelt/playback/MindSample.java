package umwelt.playback;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import umwelt.model.Numbers;

/**
 * Chooses the agents whose minds are kept. They stay the same ones, and become fewer if their minds
 * take too much room.
 */
final class MindSample {
  /** Of distinct minds, for each byte of the recording's allowance. */
  private static final double NUMBERS_PER_BYTE = 0.025;

  private final Map<IntBuffer, IntBuffer> known = new HashMap<>();
  private final Allowance allowance;
  private long numbers;
  private long looks;

  /** One agent in so many, by their serials. 0 for none. */
  private int stride;

  MindSample(Allowance allowance, double expectedLooks) {
    this.allowance = allowance;
    stride =
        allowance.looks() == 0
            ? 0
            : Integer.highestOneBit(
                (int)
                    Math.min(
                        1 << 28,
                        2 * Math.max(1, Math.ceil(expectedLooks / allowance.looks())) - 1));
  }

  /** The first agent of a world always is. */
  boolean includes(Individual agent) {
    return stride > 0
        && (agent.generation() == 0 ? agent.seat() - 1 : agent.serial()) % stride == 0;
  }

  /** Lets a new frame share the minds that are known, and thins all frames if need be. */
  void add(List<Still> frames) {
    share(frames.get(frames.size() - 1));
    while ((numbers > NUMBERS_PER_BYTE * allowance.bytes() || looks > 2 * allowance.looks())
        && stride > 0
        && stride < 1 << 28) {
      stride *= 2;
      recount(frames);
    }
  }

  /** Forgets the minds that no frame has any more. */
  void recount(List<Still> frames) {
    known.clear();
    numbers = 0;
    looks = 0;
    frames.forEach(this::share);
  }

  /** Empty if all are. */
  String thinning(List<Still> frames) {
    boolean all =
        frames.stream().allMatch(frame -> Arrays.stream(frame.agents()).allMatch(this::includes));
    return all || stride == 0
        ? ""
        : "Beliefs in full and the parts of G are kept for one agent in "
            + Numbers.count(stride)
            + ".";
  }

  private void share(Still frame) {
    for (int row = 0; row < frame.minds().length; row++) {
      IntBuffer mind = frame.minds()[row];
      if (mind != null && includes(frame.agents()[row])) {
        IntBuffer earlier = known.putIfAbsent(mind, mind);
        numbers += earlier == null ? mind.limit() : 0;
        looks++;
        frame.minds()[row] = earlier == null ? mind : earlier;
      } else {
        frame.minds()[row] = null;
      }
    }
  }
}

package umwelt.world.rules.plain;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * Holds the evaluator to a plain one, on random living worlds. -Dumwelt.rules=100 draws a hundred
 * times as many.
 */
class LivingEvaluatorTest {
  private static final long TIMES = Long.getLong("umwelt.rules", 1);

  @Test
  void livingWorldsDoWhatTheManualSays() {
    LongStream.range(0, 200 * TIMES).forEach(seed -> follow(seed, false));
  }

  @Test
  void soDoCrowdedOnes() {
    LongStream.range(0, TIMES).forEach(seed -> follow(seed, true));
  }

  static void follow(long seed, boolean crowded) {
    RandomLivingWorld world = new RandomLivingWorld(seed, crowded);
    PlainLivingWorld plain = new PlainLivingWorld(world);
    try {
      plain.follow(new RealRun(world));
    } catch (AssertionError | RuntimeException fault) {
      throw new AssertionError(
          "seed %d, %s: %s%n%s%s"
              .formatted(seed, plain.moment(), fault.getMessage(), world.scenario(), world.files()),
          fault);
    }
  }
}

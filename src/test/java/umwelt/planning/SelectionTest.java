package umwelt.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static umwelt.testing.Close.assertClose;

import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

class SelectionTest {
  private static final int DRAWS = 1200;

  @Test
  void samplingFollowsTheProbabilities() {
    assertClose(shares(Selection.SAMPLE, 1, 0, 0.25, 0, 0.75, 0), 0, 0.25, 0, 0.75, 0);
  }

  @Test
  void actionPrecisionRaisesThemToAPower() {
    assertClose(shares(Selection.SAMPLE, 2, 0.25, 0.75), 0.1, 0.9);
    assertClose(shares(Selection.SAMPLE, 0, 0.25, 0, 0.75), 0.5, 0, 0.5);
    assertClose(shares(Selection.SAMPLE, 1e12, 0.49, 0.51), 0, 1);
  }

  @Test
  void bestDrawsAmongActionsThatDifferOnlyByRounding() {
    assertClose(shares(Selection.BEST, 1, 0.4, 0.2, Math.nextUp(0.4)), 0.5, 0, 0.5);
    assertClose(shares(Selection.BEST, 1, 0.4, 0.1999, 0.4001), 0, 0, 1);
  }

  @Test
  void aDrawBeyondARoundedTotalTakesTheLastPossibleAction() {
    RandomGenerator highest = () -> -1L;
    assertThat(Selection.SAMPLE.choose(new double[] {0.5, 0.5 - 1e-12, 0}, 1, highest)).isOne();
  }

  /** How often each action is chosen, over evenly spaced draws. */
  private static double[] shares(Selection selection, double power, double... probabilities) {
    double[] shares = new double[probabilities.length];
    for (int i = 0; i < DRAWS; i++) {
      long bits = (long) ((i + 0.5) / DRAWS * 0x1p53) << 11;
      shares[selection.choose(probabilities.clone(), power, () -> bits)] += 1.0 / DRAWS;
    }
    return shares;
  }
}

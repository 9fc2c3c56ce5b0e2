package umwelt.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;

/** Assertions on arrays of probabilities. */
public final class Close {
  public static final double EXACT = 1e-10;

  private Close() {}

  public static void assertClose(double actual, double expected) {
    assertThat(actual).isFinite().isCloseTo(expected, within(EXACT));
  }

  public static void assertClose(double[] actual, double... expected) {
    assertThat(actual).doesNotContain(Double.NaN).containsExactly(expected, within(EXACT));
  }

  public static void assertClose(double[][] actual, double[][] expected, double tolerance) {
    assertThat(actual.length).isEqualTo(expected.length);
    for (int i = 0; i < actual.length; i++) {
      assertThat(actual[i])
          .as("row %d", i)
          .doesNotContain(Double.NaN)
          .containsExactly(expected[i], within(tolerance));
    }
  }

  public static void assertDistribution(double[] probabilities) {
    assertThat(Arrays.stream(probabilities).min().orElseThrow()).isNotNegative();
    assertClose(Arrays.stream(probabilities).sum(), 1);
  }
}

package umwelt.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;

class PortableMathTest {
  @Seeded
  void lnAgreesWithStrictMath(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    for (int i = 0; i < 100; i++) {
      double anySize = Math.scalb(1 + random.nextDouble(), random.nextInt(-1074, 1023));
      double nearOne = 1 + Math.scalb(random.nextDouble() - 0.5, -random.nextInt(50));
      for (double x : new double[] {anySize, nearOne}) {
        double expected = StrictMath.log(x);
        // Next to 1 the error is that of the tabled knots, not relative to the result.
        double ulp = Math.ulp(Math.max(0.5, Math.abs(expected)));
        assertThat(Math.abs(PortableMath.ln(x) - expected))
            .as("ln %s", x)
            .isLessThanOrEqualTo(2 * ulp);
      }
    }
  }

  @Seeded
  void expAgreesWithStrictMath(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    for (int i = 0; i < 200; i++) {
      double x = Math.scalb(random.nextDouble(-750, 709), -random.nextInt(12));
      double expected = StrictMath.exp(x);
      assertThat(Math.abs(PortableMath.exp(x) - expected))
          .as("exp %s", x)
          .isLessThanOrEqualTo(2 * Math.ulp(expected));
    }
  }

  @Test
  void specialValuesAreExact() {
    assertThat(PortableMath.ln(1)).isZero();
    assertThat(PortableMath.ln(0)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(PortableMath.ln(-1)).isNaN();
    assertThat(PortableMath.exp(0)).isOne();
    assertThat(PortableMath.exp(Double.NEGATIVE_INFINITY)).isZero();
    assertThat(PortableMath.exp(710)).isEqualTo(Double.POSITIVE_INFINITY);
    assertThat(PortableMath.xLnX(0)).isZero();
  }

  @Test
  void softmaxSurvivesHugeAndInfiniteScores() {
    double[] scores = {1e12, Double.NEGATIVE_INFINITY, 1e12, -1e12};
    assertThat(PortableMath.softmax(scores, 4)).isEqualTo(1e12 + Math.log(2));
    assertThat(scores).containsExactly(0.5, 0, 0.5, 0);
  }

  @Test
  void digammaOfAWholeNumberIsAHarmonicNumberLessEulersConstant() {
    double harmonic = 0;
    for (int n = 1; n <= 200; n++) {
      harmonic += 1.0 / n;
      assertThat(PortableMath.digammaAboveLn(n))
          .isCloseTo(harmonic - Gamma.GAMMA - Math.log(n), within(1e-14));
    }
  }

  /** The library's is right to about 3e-9. */
  @Test
  void digammaAgreesWithALibraryAtEveryScale() {
    for (double x = 1e-305; x < 1e12; x *= 1.7) {
      assertThat(PortableMath.digammaAboveLn(x))
          .isCloseTo(Gamma.digamma(x + 1) - Math.log(x), within(4e-9));
    }
  }
}

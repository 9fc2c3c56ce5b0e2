package umwelt.fitting.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.testing.Vectors;

class GroupComparisonTest {
  @Test
  void theWorkedExample() {
    GroupComparison comparison =
        new GroupComparison(new double[][] {{-50, -53}, {-60, -62}, {-55, -54}});
    assertThat(
            new double[] {
              comparison.expectedFrequency(0),
              comparison.exceedance(0),
              comparison.evidenceOfDifference(),
              comparison.evidenceOfEquality(),
              comparison.omnibusRisk(),
              comparison.protectedExceedance(0)
            })
        .containsExactly(
            new double[] {0.685435, 0.820562, -165.839611, -165.590664, 0.561917, 0.640433},
            within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "5, 7", "40, 3", "3000, 4"})
  void exceedancesSumToOneForAnyGroupAndWithImpossibleModels(int participants, int models) {
    Random random = new Random(participants);
    double[][] evidence = new double[participants][];
    Arrays.setAll(
        evidence,
        n ->
            Vectors.of(
                models, k -> k == 1 ? Double.NEGATIVE_INFINITY : -500 + 4 * random.nextGaussian()));
    GroupComparison comparison = new GroupComparison(evidence);
    assertThat(IntStream.range(0, models).mapToDouble(comparison::exceedance).sum())
        .isCloseTo(1, within(1e-8));
    assertThat(comparison.omnibusRisk()).isBetween(0.0, 1.0);
    assertThat(comparison.expectedFrequency(1))
        .isCloseTo(1.0 / (participants + models), within(1e-12));
  }
}

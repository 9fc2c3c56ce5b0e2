package umwelt.results.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static umwelt.testing.Close.assertClose;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;

class MomentsTest {
  @Test
  void theIntervalIsStudentsOverTheUnitsMeans() {
    // The units' means are 2, 4 and 9, and t(2) at 97.5% is 4.302652729749.
    Moments moments = Moments.of(new double[] {1, 3, 4, 4, 10, 8}, 2);

    assertThat(moments.estimate().high())
        .isCloseTo(5 + 4.302652729749 * Math.sqrt(13 / 3.0), within(1e-9));
    assertClose(moments.sd(), Math.sqrt(56 / 5.0));
  }

  @Test
  void oneUnitGivesNoInterval() {
    Estimate estimate = Moments.of(new double[] {1, Double.NaN, 3}, 3).estimate();

    assertThat(estimate.mean()).isEqualTo(2);
    assertThat(estimate.low()).isNaN();
  }

  @Test
  void independentEstimatesAreComparedByWelchsMethod() {
    Estimate difference = new Estimate(5, 3, 4).minus(new Estimate(1, 1, 9));

    assertThat(difference.mean()).isEqualTo(4);
    assertClose(difference.degreesOfFreedom(), 16 / (9 / 4.0 + 1 / 9.0));
  }

  @Seeded
  void mergingReplicatesEqualsTakingThemTogether(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    int unit = 1 + random.nextInt(4);
    double[] all = random.doubles(12L * unit).map(x -> x < 0.2 ? Double.NaN : 100 + x).toArray();
    Moments merged = new Moments();
    for (int from = 0; from < all.length; from += 3 * unit) {
      merged.add(Moments.of(Arrays.copyOfRange(all, from, from + 3 * unit), unit));
    }

    Moments whole = Moments.of(all, unit);
    assertThat(merged.units()).isEqualTo(whole.units());
    assertClose(merged.sd(), whole.sd());
    assertClose(merged.estimate().high(), whole.estimate().high());
  }

  @Seeded
  void quantilesAreExactForOneReplicateAndCloseForMany(@ForAll long seed) throws IOException {
    Random random = RandomModels.stream(seed);
    int size = 1 + random.nextInt(200);
    int replicates = 1 + random.nextInt(3);
    boolean whole = random.nextBoolean();
    double[] all =
        random
            .doubles((long) size * replicates)
            .map(x -> whole ? Math.floor(9 * x - 4) : x)
            .toArray();
    Quantiles spread = new Quantiles();
    for (int from = 0; from < all.length; from += size) {
      double[] values = Arrays.copyOfRange(all, from, from + size);
      Moments moments = Moments.of(values, 1);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      Quantiles.write(values, moments, new DataOutputStream(bytes));
      spread.read(moments, new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
    }

    Arrays.sort(all);
    double slack = replicates == 1 || size <= 21 ? 0 : 5;
    for (int i = 0; i < Quantiles.PERCENTS.size(); i++) {
      int percent = Quantiles.PERCENTS.get(i);
      assertThat(spread.quantiles()[i])
          .isBetween(
              quantile(all, percent - slack) - 1e-12, quantile(all, percent + slack) + 1e-12);
    }
  }

  private static double quantile(double[] sorted, double percent) {
    double position = (sorted.length - 1) * percent / 100;
    double below = sorted[(int) position];
    return below + (position % 1) * (sorted[(int) Math.ceil(position)] - below);
  }
}

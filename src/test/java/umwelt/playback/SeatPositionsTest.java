package umwelt.playback;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeatPositionsTest {
  @ParameterizedTest
  @CsvSource({"12, 3", "100, 50", "100, 5", "1500, 750"})
  void theSeatsOfASparseNetworkStayApart(int seats, int count) {
    Random random = new Random(1);
    List<int[]> links =
        Stream.generate(() -> new int[] {random.nextInt(seats), random.nextInt(seats)})
            .filter(link -> link[0] != link[1])
            .limit(count)
            .toList();
    double[] positions = SeatPositions.of(seats, links);
    assertThat(Arrays.stream(positions)).allMatch(value -> value >= 0 && value <= 1);
    assertThat(
            IntStream.range(0, seats)
                .mapToObj(
                    seat ->
                        List.of(
                            Math.rint(999 * positions[2 * seat]),
                            Math.rint(999 * positions[2 * seat + 1])))
                .distinct()
                .count())
        .isGreaterThanOrEqualTo(seats - seats / 100);
  }
}

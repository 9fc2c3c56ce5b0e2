package umwelt.world.grid;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import umwelt.world.RandomOrder;

class OccupancyTest {
  @Test
  void twoAgentsSwapFullCells() {
    assertThat(settle(2, 1, new int[] {0, 1}, new int[] {1, 0}, 0, 1)).containsExactly(1, 0);
  }

  @Test
  void aSwapFailsForBothWhenOneIsTurnedAway() {
    assertThat(settle(3, 1, new int[] {0, 1, 2}, new int[] {1, 0, 1}, 2, 1, 0))
        .containsExactly(0, 1, 2);
  }

  /** With a cost quadratic in the agents, or a recursion, this would not end. */
  @Test
  void aQueueOfAMillionBouncesBackFromOneWhoStays() {
    int agents = 1_000_000;
    int[] places = IntStream.range(0, agents).toArray();
    int[] wanted = IntStream.range(0, agents).map(at -> Math.min(at + 1, agents - 1)).toArray();
    assertThat(Arrays.mismatch(settle(agents, 1, places, wanted, places), places)).isEqualTo(-1);
  }

  /** The plain rule knows only the lottery, so no seat's number can matter. */
  @Test
  void agreesWithTurningAwayTheUnluckiestOneAtATime() {
    RandomGenerator random = new SplittableRandom(1);
    for (int trial = 0; trial < 2000; trial++) {
      int capacity = 1 + trial % 3;
      int[] places =
          Arrays.stream(RandomOrder.order(6 * capacity, random))
              .skip(1)
              .map(slot -> slot / capacity)
              .toArray();
      int[] wanted = random.ints(places.length, 0, 6).toArray();
      int[] lottery = RandomOrder.order(places.length, random);
      assertThat(settle(6, capacity, places, wanted, lottery))
          .as("trial %d", trial)
          .isEqualTo(plain(capacity, places, wanted, lottery));
    }
  }

  private static int[] settle(int cells, int capacity, int[] places, int[] wanted, int... lottery) {
    Occupancy occupancy = new Occupancy(cells, places.length, capacity);
    Arrays.stream(places).forEach(occupancy::enter);
    int[] ends = wanted.clone();
    occupancy.settle(places, ends, lottery);
    return ends;
  }

  private static int[] plain(int capacity, int[] places, int[] wanted, int[] lottery) {
    int[] ends = wanted.clone();
    int rank = lottery.length - 1;
    while (rank >= 0) {
      int seat = lottery[rank--];
      if (ends[seat] != places[seat]
          && Arrays.stream(ends).filter(cell -> cell == ends[seat]).count() > capacity) {
        ends[seat] = places[seat];
        rank = lottery.length - 1;
      }
    }
    return ends;
  }
}

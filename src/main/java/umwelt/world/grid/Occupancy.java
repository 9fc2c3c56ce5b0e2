package umwelt.world.grid;

import java.util.Arrays;

/**
 * Counts the agents in each cell, and settles who gets in. All move at once. Those who stay keep
 * their cell; those who want in are admitted in the order of a lottery; and one who is turned away
 * goes back, which may turn away another. Two who swap cells pass only if both are admitted.
 */
final class Occupancy {
  private static final int NOBODY = -1;

  private final int capacity;
  private final int[] count;

  /** For each cell, a stack of those who want in, with the unluckiest on top. */
  private final int[] unluckiest;

  private final int[] luckier;

  Occupancy(int places, int agents, int capacity) {
    this.capacity = capacity;
    count = new int[places];
    unluckiest = new int[places];
    luckier = new int[agents];
    Arrays.fill(unluckiest, NOBODY);
  }

  int at(int place) {
    return count[place];
  }

  void enter(int place) {
    count[place]++;
  }

  /** Changes {@code wanted} to where each agent ends up. The cost is linear in their number. */
  void settle(int[] places, int[] wanted, int[] lottery) {
    for (int seat : lottery) {
      if (wanted[seat] != places[seat]) {
        count[places[seat]]--;
        count[wanted[seat]]++;
        luckier[seat] = unluckiest[wanted[seat]];
        unluckiest[wanted[seat]] = seat;
      }
    }
    int[] contested = wanted.clone();
    for (int cell : contested) {
      while (count[cell] > capacity) {
        turnAway(cell, places, wanted);
      }
    }
    for (int cell : contested) {
      unluckiest[cell] = NOBODY;
    }
  }

  private void turnAway(int first, int[] places, int[] wanted) {
    int cell = first;
    do {
      int seat = unluckiest[cell];
      unluckiest[cell] = luckier[seat];
      count[cell]--;
      cell = places[seat];
      wanted[seat] = cell;
      count[cell]++;
    } while (count[cell] > capacity);
  }
}

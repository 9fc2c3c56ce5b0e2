package umwelt.world;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Who shares a world in one episode: the name of each agent's population, by seat. */
public final class Seating {
  private final List<String> populations;

  /** Each population's first seat, and then the number of seats. */
  private final int[] firstSeat;

  private Seating(List<String> populations, int[] counts) {
    this.populations = List.copyOf(populations);
    firstSeat = new int[counts.length + 1];
    for (int p = 0; p < counts.length; p++) {
      firstSeat[p + 1] = firstSeat[p] + counts[p];
    }
  }

  /** One agent for each name. */
  public static Seating of(List<String> populations) {
    return new Seating(populations, populations.stream().mapToInt(name -> 1).toArray());
  }

  /** So many agents, at least one, of each population in turn. */
  public static Seating of(List<String> populations, int... counts) {
    return new Seating(populations, counts);
  }

  public int agents() {
    return firstSeat[populations.size()];
  }

  public String population(int seat) {
    int found = Arrays.binarySearch(firstSeat, Objects.checkIndex(seat, agents()));
    return populations.get(found >= 0 ? found : -found - 2);
  }
}

package umwelt.world;

import java.util.List;

/** Who shares a world in one episode: the name of each agent's population, by seat. */
public final class Seating {
  private final List<String> populations;

  private Seating(List<String> populations) {
    this.populations = List.copyOf(populations);
  }

  public static Seating of(List<String> populations) {
    return new Seating(populations);
  }

  public int agents() {
    return populations.size();
  }

  public String population(int seat) {
    return populations.get(seat);
  }
}

package umwelt.world.rules.plain;

import java.util.Map;

/** What rules can ask about an episode. Seats count from 0, and steps from 1. */
interface Past {
  double value(String name, View view);

  default int seats() {
    return 1;
  }

  /** The members of a group that is seen from a seat, in order, each with its link's weight. */
  default Map<Integer, Double> group(String name, int seat) {
    return Map.of();
  }
}

package umwelt.simulation;

import java.util.Arrays;
import java.util.stream.IntStream;
import umwelt.scenario.Dealing;

/** The agents of a block of worlds. */
final class Roster {
  private Roster() {}

  /** By world and seat; or, where they are dealt again, all of them in number order. */
  static int[] of(Dealing dealing, Order.Block block) {
    if (dealing.redeals()) {
      return IntStream.range(0, dealing.agents()).toArray();
    }
    return IntStream.range(block.fromWorld(), block.toWorld())
        .flatMap(world -> Arrays.stream(dealing.seats(world)))
        .toArray();
  }
}

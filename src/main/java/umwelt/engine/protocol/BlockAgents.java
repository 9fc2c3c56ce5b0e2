package umwelt.engine.protocol;

import java.util.Arrays;
import java.util.stream.IntStream;
import umwelt.scenario.condition.WorldAssignment;

/** The agents of a block of worlds. */
public final class BlockAgents {
  private BlockAgents() {}

  /** By world and seat; or, where they are dealt again, all of them in number order. */
  public static int[] of(WorldAssignment assignment, Order.Block block) {
    if (assignment.reassigns()) {
      return IntStream.range(0, assignment.agents()).toArray();
    }
    return IntStream.range(block.fromWorld(), block.toWorld())
        .flatMap(world -> Arrays.stream(assignment.seats(world)))
        .toArray();
  }
}

package umwelt.world.rules;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import umwelt.world.RandomOrder;

/** Whose turn it is at each step of one episode, and in which phase of which round. */
final class Turns {
  /** {@code world.turns}. */
  enum Rotation {
    TOGETHER,
    IN_ORDER,
    RANDOM_ORDER,
    BY_ROLE,
    ONE_AT_A_TIME;

    /** Whether everyone has a turn at every step. */
    boolean takesOneStep() {
      return this == TOGETHER || this == ONE_AT_A_TIME;
    }
  }

  private final Rotation rotation;
  private final int[] roles;
  private final int phases;

  /** The seats or the roles of this phase, in the order of their turns. */
  private final int[] order;

  private final int stepsOfPhase;
  private int step = -1;

  /** A role that nobody has gets no turn. */
  Turns(Rotation rotation, int[] roles, int phases) {
    this.rotation = rotation;
    this.roles = roles;
    this.phases = phases;
    order =
        switch (rotation) {
          case TOGETHER -> new int[1];
          case BY_ROLE -> Arrays.stream(roles).distinct().sorted().toArray();
          case IN_ORDER, RANDOM_ORDER, ONE_AT_A_TIME -> IntStream.range(0, roles.length).toArray();
        };
    stepsOfPhase = rotation.takesOneStep() ? 1 : order.length;
  }

  /** Goes on to the next step, and tells whether it begins a round. */
  boolean advance(RandomGenerator random) {
    boolean beginsPhase = ++step % stepsOfPhase == 0;
    if (beginsPhase && (rotation == Rotation.RANDOM_ORDER || rotation == Rotation.ONE_AT_A_TIME)) {
      RandomOrder.shuffle(order, 0, order.length, random);
    }
    return beginsPhase && step / stepsOfPhase % phases == 0;
  }

  /** The round of the next step, from 1. */
  int nextRound() {
    return (step + 1) / stepsOfPhase / phases + 1;
  }

  /** The phase of the next step, from 0. */
  int nextPhase() {
    return (step + 1) / stepsOfPhase % phases;
  }

  /** Read-only. Where agents act one at a time, the seats in the order of this step's turns. */
  int[] order() {
    return order;
  }

  boolean has(int seat) {
    return rotation.takesOneStep()
        || order[step % order.length] == (rotation == Rotation.BY_ROLE ? roles[seat] : seat);
  }
}

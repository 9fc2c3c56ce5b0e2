package umwelt.world.rules;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import umwelt.world.RandomOrder;

/** Whose turn it is at each step of one episode. */
final class Turns {
  /** {@code world.turns}. */
  enum Rotation {
    TOGETHER,
    IN_ORDER,
    RANDOM_ORDER,
    BY_ROLE
  }

  private final Rotation rotation;
  private final int[] roles;

  /** The seats or the roles of this round, in the order of their turns. */
  private final int[] order;

  private int step = -1;

  /** A role that nobody has gets no turn. */
  Turns(Rotation rotation, int[] roles) {
    this.rotation = rotation;
    this.roles = roles;
    order =
        switch (rotation) {
          case TOGETHER -> new int[1];
          case BY_ROLE -> Arrays.stream(roles).distinct().sorted().toArray();
          case IN_ORDER, RANDOM_ORDER -> IntStream.range(0, roles.length).toArray();
        };
  }

  /** Goes on to the next step, and tells whether it begins a round. */
  boolean advance(RandomGenerator random) {
    boolean begins = ++step % order.length == 0;
    if (begins && rotation == Rotation.RANDOM_ORDER) {
      RandomOrder.shuffle(order, 0, order.length, random);
    }
    return begins;
  }

  /** From 1. */
  int round() {
    return step / order.length + 1;
  }

  /** The round of the next step. */
  int nextRound() {
    return (step + 1) / order.length + 1;
  }

  boolean has(int seat) {
    return rotation == Rotation.TOGETHER
        || order[step % order.length] == (rotation == Rotation.BY_ROLE ? roles[seat] : seat);
  }
}

package umwelt.world.rules;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import umwelt.formats.rules.evaluation.Frame;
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
  private final int phases;
  private final Frame frame;

  /** Whether agents come and go, so that the turns are listed anew for each phase. */
  private final boolean relists;

  /** The roles or the seats of this phase in the order of their turns; one at a time, the rows. */
  private int[] order;

  private int position;
  private int phasesBegun;

  /** {@code roles} are those that get a turn. */
  Turns(Rotation rotation, IntStream roles, int phases, Frame frame, boolean relists) {
    this.rotation = rotation;
    this.phases = phases;
    this.frame = frame;
    this.relists = relists;
    order = rotation == Rotation.BY_ROLE ? roles.distinct().sorted().toArray() : new int[0];
  }

  /** Goes on to the next step, and tells whether it begins a round. */
  boolean advance(RandomGenerator random) {
    if (phasesBegun > 0 && !endsPhase()) {
      position++;
      return false;
    }
    if (rotation == Rotation.ONE_AT_A_TIME && (relists || phasesBegun == 0)) {
      order = IntStream.range(0, frame.seats()).toArray();
    } else if (rotation != Rotation.BY_ROLE
        && !rotation.takesOneStep()
        && (relists || phasesBegun == 0)) {
      order = IntStream.range(0, frame.living()).map(row -> (int) frame.seatOf(row)).toArray();
    }
    if (rotation == Rotation.RANDOM_ORDER || rotation == Rotation.ONE_AT_A_TIME) {
      RandomOrder.shuffle(order, 0, order.length, random);
    }
    position = 0;
    return phasesBegun++ % phases == 0;
  }

  /** The round of the next step, from 1. */
  int nextRound() {
    return phasesBeforeNext() / phases + 1;
  }

  /** The phase of the next step, from 0. */
  int nextPhase() {
    return phasesBeforeNext() % phases;
  }

  /** Read-only. Where agents act one at a time, the rows in the order of this step's turns. */
  int[] order() {
    return order;
  }

  boolean has(int row, int role) {
    return rotation.takesOneStep()
        || (position < order.length
            && order[position] == (rotation == Rotation.BY_ROLE ? role : frame.seatOf(row)));
  }

  private int phasesBeforeNext() {
    return endsPhase() ? phasesBegun : phasesBegun - 1;
  }

  private boolean endsPhase() {
    return rotation.takesOneStep() || position + 1 >= order.length;
  }
}

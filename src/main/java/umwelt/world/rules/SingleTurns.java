package umwelt.world.rules;

import java.util.function.DoubleSupplier;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.execution.Assignment;
import umwelt.formats.rules.execution.MoveEvents;
import umwelt.formats.rules.execution.RuleSet;
import umwelt.formats.rules.syntax.Inputs;

/**
 * One step in which agents act one at a time. It changes a copy of the state, and the episode's
 * frame stays at the step's start.
 */
final class SingleTurns {
  final Frame state;

  private final RuleWorld world;
  private final RuleSet rules;
  private final MoveEvents events;

  /** How many lived as the step began. */
  private final int living;

  SingleTurns(RuleWorld world, Frame start, MoveEvents events) {
    this.events = events;
    this.world = world;
    living = start.living();
    rules = world.rules.rules();
    state = start.inPlace(rules.variables());
  }

  /**
   * Works out again what a seat observes and may do. {@code acts} is asked once its flags are
   * known.
   */
  void show(int seat, DoubleSupplier acts) {
    if (seat >= living) {
      return;
    }
    SeatRows row = SeatRows.of(new int[] {seat});
    for (Assignment assignment : world.rules.shown()) {
      if (assignment.variable().equals(world.acting)) {
        state.put(assignment.variable(), seat, acts.getAsDouble());
      } else if (isShownAtTurn(assignment.variable())) {
        rules.showAlone(assignment, state, row);
      }
    }
  }

  /** {@code beliefs} are by probe and seat, and {@code partners} by seat. */
  void move(int seat, int action, double[][] beliefs, double[] partners) {
    if (!state.isAlive(seat)) {
      return;
    }
    world
        .rules
        .controls()
        .forEach(
            (control, values) ->
                state.put(control, seat, action < 0 ? Double.NaN : values[action]));
    for (int probe = 0; probe < beliefs.length; probe++) {
      state.put(world.beliefs.get(probe), seat, beliefs[probe][seat]);
    }
    Declared partner = world.usesPartners ? world.internal(Inputs.PARTNER) : null;
    if (partner != null) {
      state.put(partner, seat, partners[seat]);
    }
    rules.moveAlone(state, seat, () -> events.add(state, seat, seat + 1));
  }

  /** Lets the step's measures see what each agent saw at its turn. */
  void tellWhatWasSeen(Frame start) {
    world.rules.shown().stream()
        .map(Assignment::variable)
        .filter(this::isShownAtTurn)
        .forEach(variable -> start.set(variable, state.column(variable)));
  }

  /**
   * Applies the rules that belong to no seat, and gives the frame all that has moved as its new
   * values.
   */
  void finish(Frame start) {
    rules.moveAlone(state, -1, () -> {});
    rules.moving().forEach(variable -> start.setNew(variable, state.column(variable)));
    start.addRemarksOf(state);
  }

  /** The reward is for the move before, and the episode ends only between steps. */
  private boolean isShownAtTurn(Declared variable) {
    return variable.isOfSeats() && !variable.equals(world.reward) && !variable.equals(world.ends);
  }
}

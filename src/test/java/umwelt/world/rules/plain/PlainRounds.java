package umwelt.world.rules.plain;

import static java.lang.Double.NaN;
import static java.lang.Double.isNaN;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;

/**
 * The turns and the partners of one episode of a living world. What is left to chance is taken from
 * the real evaluator, if the manual allows it.
 */
final class PlainRounds {
  private final LivingPast past;
  private final RandomLivingWorld world;

  /** The seats or the roles that have yet to have their turn in this round. */
  private final List<Integer> waiting = new ArrayList<>();

  private Integer turn;
  private int round;

  PlainRounds(LivingPast past) {
    this.past = past;
    world = past.world;
  }

  void beginStep(RealRun.Step real) {
    boolean begins = waiting.isEmpty();
    if (begins) {
      round++;
      waiting.addAll(
          world.turns.endsWith("order")
              ? past.now.living.keySet()
              : world.turns.equals("by-role") ? List.of(0, 1) : List.of());
    }
    turn = waiting.isEmpty() ? null : waiting.get(0);
    if (world.turns.equals("random-order") && turn != null && past.step < world.steps) {
      turn =
          waiting.stream()
              .filter(
                  seat -> !isNaN(real.value(past.now.living.getOrDefault(seat, -1), "next action")))
              .findAny()
              .or(
                  () ->
                      waiting.stream().filter(seat -> !past.now.living.containsKey(seat)).findAny())
              .orElseThrow(() -> new AssertionError("none of " + waiting + " has its turn"));
    }
    waiting.remove(turn);
    past.now.set(PlainState.WORLD, "round", round);
    for (int id : past.now.agents()) {
      double partner = past.now.get(id, "next partner");
      boolean parted =
          isNaN(partner)
              || past.now.dead.contains(id)
              || !past.now.living.containsKey((int) partner);
      past.now.set(id, "next partner", parted ? NaN : partner);
    }
    if (!world.partners.isEmpty()
        && (past.step == 1 || (begins && world.partners.matches("each-round|neighbours")))) {
      pair(real);
    }
  }

  boolean acts(int id) {
    return past.step < world.steps
        && past.now.living.containsValue(id)
        && (turn == null
            || turn == (world.turns.equals("by-role") ? past.role(id) : past.seat(id)));
  }

  private void pair(RealRun.Step real) {
    PlainState state = past.now;
    List<Integer> living = List.copyOf(state.living.values());
    living.forEach(id -> state.set(id, "next partner", real.value(id, "partner")));
    for (int id : living) {
      double partner = state.get(id, "next partner");
      List<Integer> fitting = living.stream().filter(other -> fits(other, id)).toList();
      if (isNaN(partner)) {
        assertThat(fitting)
            .as("those whom agent %d could have as a partner", id)
            .noneMatch(other -> isNaN(state.get(other, "next partner")));
        continue;
      }
      int other = state.living.get((int) partner);
      assertThat(fits(other, id) || fits(id, other)).as("agents %d and %d fit", id, other).isTrue();
      assertThat(state.get(other, "next partner")).isEqualTo(past.seat(id));
      if (world.partners.equals("fixed")) {
        assertThat(place(other, living))
            .as("the pair of agent %d", id)
            .isEqualTo(place(id, living));
      }
    }
  }

  private boolean fits(int other, int id) {
    return other != id
        && !(world.hasRoles && past.role(other) == past.role(id))
        && !(world.partners.equals("neighbours") && past.now.weight(other, id) == null);
  }

  /** Which of the fixed pairs an agent is in. */
  private int place(int id, List<Integer> living) {
    return world.hasRoles
        ? living.stream().filter(other -> past.role(other) == past.role(id)).toList().indexOf(id)
        : living.indexOf(id) / 2;
  }
}

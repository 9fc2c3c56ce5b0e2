package umwelt.world.rules;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.syntax.Inputs;
import umwelt.world.shared.SeatChanges;

/** The role of each of an episode's rows, which follows births and the rules that change roles. */
final class SeatRoles {
  private final RuleWorld world;
  private final Frame frame;
  private final @Nullable Declared variable;

  /** The founders' array is shared, so this is replaced and never written to. */
  private int[] roles;

  SeatRoles(RuleWorld world, Frame frame, int[] first) {
    this.world = world;
    this.frame = frame;
    roles = first;
    variable = world.internal(Inputs.ROLE);
    if (variable != null) {
      frame.set(variable, Arrays.stream(first).asDoubleStream().toArray());
    }
  }

  int of(int row) {
    return roles[row];
  }

  int[] ofLiving() {
    return Arrays.copyOf(roles, frame.living());
  }

  /**
   * Takes the roles from the frame after a move. Returns the rows that are newborn or have a new
   * role. The latter lose the old one's variables.
   */
  int[] update(@Nullable SeatChanges changes) {
    if (changes == null && !world.changesRoles) {
      return new int[0];
    }
    int[] before = changes == null ? roles : changes.moved(roles, -1);
    roles = new int[before.length];
    for (int row = 0; row < roles.length && variable != null; row++) {
      roles[row] = (int) frame.value(variable, row);
    }
    int[] fresh =
        IntStream.range(0, roles.length).filter(row -> roles[row] != before[row]).toArray();
    for (Declared own :
        world.changesRoles && fresh.length > 0
            ? world.rules.rules().variables()
            : List.<Declared>of()) {
      if (!own.belongsToAll() && !own.is(Declared.Modifier.TRAIT)) {
        frame.set(
            own,
            fresh,
            Arrays.stream(fresh)
                .mapToDouble(row -> own.belongsTo(roles[row]) ? frame.value(own, row) : Double.NaN)
                .toArray());
      }
    }
    return fresh;
  }
}

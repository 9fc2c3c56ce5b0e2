package umwelt.learning;

import java.util.Arrays;
import java.util.List;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;

/**
 * The mean, over learned columns, of the total variation distance from the world's true column. A
 * table is comparable when the world has one over the same variables, by name and size.
 */
public final class ModelError {
  private final GenerativeModel truth;
  private final int[] slots;
  private final int[] trueSlots;

  /** The tables named in {@code approximate} are no truth to compare with. */
  public ModelError(GenerativeModel believed, GenerativeModel truth, List<String> approximate) {
    this.truth = truth;
    Structure own = believed.structure();
    slots =
        Arrays.stream(believed.learnedSlots())
            .filter(slot -> !approximate.contains(own.name(slot)))
            .filter(slot -> counterpart(own, slot, truth.structure()) >= 0)
            .toArray();
    trueSlots = Arrays.stream(slots).map(s -> counterpart(own, s, truth.structure())).toArray();
  }

  /** The slot of the world's table that one of an agent's estimates, or −1. */
  public static int counterpart(Structure own, int slot, Structure world) {
    for (int other = 0; other < world.slots(); other++) {
      if (own.name(slot).equals(world.name(other))
          && own.rows(slot).size() == world.rows(other).size()
          && sameAxes(own, slot, world, other)) {
        return other;
      }
    }
    return -1;
  }

  public boolean comparesAny() {
    return slots.length > 0;
  }

  /** NaN where nothing is comparable. */
  public double of(Tables tables) {
    double sum = 0;
    int columns = 0;
    for (int i = 0; i < slots.length; i++) {
      Table learned = tables.table(slots[i]);
      Table actual = truth.table(trueSlots[i]);
      for (int column = 0; column < learned.columns(); column++) {
        sum += learned.distance(column, actual);
      }
      columns += learned.columns();
    }
    return sum / columns;
  }

  private static boolean sameAxes(Structure own, int slot, Structure world, int other) {
    return own.axes(slot).stream()
        .map(axis -> axis.name() + axis.size())
        .toList()
        .equals(world.axes(other).stream().map(axis -> axis.name() + axis.size()).toList());
  }
}

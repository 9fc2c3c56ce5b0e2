package umwelt.world.shared;

import java.util.Arrays;
import java.util.SortedMap;

/**
 * How a move has changed a world's rows. The living come first, and then those who died in it, who
 * stay for one last step.
 *
 * @param from each row's position before the move, or −1 for a newborn
 * @param heirs by the row of each newborn that keeps its parent's counts, the parent's row before
 *     the move
 */
public record SeatChanges(int[] from, int living, Lives lives, SortedMap<Integer, Integer> heirs) {
  /** The entries of an array in the new rows. */
  public int[] moved(int[] before, int ofNewborn) {
    int[] after = new int[from.length];
    for (int row = 0; row < after.length; row++) {
      after[row] = from[row] < 0 ? ofNewborn : before[from[row]];
    }
    return after;
  }

  public boolean[] moved(boolean[] before) {
    boolean[] after = new boolean[from.length];
    for (int row = 0; row < after.length; row++) {
      after[row] = from[row] >= 0 && before[from[row]];
    }
    return after;
  }

  public <T> T[] moved(T[] before, T ofNewborn) {
    T[] after = Arrays.copyOf(before, from.length);
    for (int row = 0; row < after.length; row++) {
      after[row] = from[row] < 0 ? ofNewborn : before[from[row]];
    }
    return after;
  }
}

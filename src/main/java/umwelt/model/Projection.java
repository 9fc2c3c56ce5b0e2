package umwelt.model;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns the number of a joint state into the number of the part that some factors make up. */
public final class Projection {
  private static final int MOST_TABLED = 1 << 16;

  private final int[] strides;
  private final int[] sizes;
  private final int @Nullable [] tabled;

  Projection(Scope whole, Scope part) {
    strides = new int[part.length()];
    sizes = new int[part.length()];
    Arrays.setAll(strides, i -> whole.stride(whole.positionOf(part.factor(i))));
    Arrays.setAll(sizes, part::sizeAt);
    int[] table = whole.states() <= MOST_TABLED ? new int[(int) whole.states()] : null;
    if (table != null) {
      Arrays.setAll(table, this::compute);
    }
    tabled = table;
  }

  public int of(int state) {
    return tabled != null ? tabled[state] : compute(state);
  }

  private int compute(int state) {
    int index = 0;
    for (int i = 0; i < sizes.length; i++) {
      index = index * sizes[i] + state / strides[i] % sizes[i];
    }
    return index;
  }
}

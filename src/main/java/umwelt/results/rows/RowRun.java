package umwelt.results.rows;

import java.util.Arrays;
import java.util.Optional;

/**
 * Some rows of a table whose length is not known beforehand, sorted and one after another.
 *
 * @param width how many numbers a row has
 */
public record RowRun(RowKind kind, int width, double[] values) {
  /** A row of a link's change has its episode, world, step, two seats and new weight. */
  public static final int LINK_WIDTH = 6;

  /** What the rows are, and by how many of their first numbers they are sorted. */
  public enum RowKind {
    LIVES(3),
    LINKS(5);

    final int keys;

    RowKind(int keys) {
      this.keys = keys;
    }

    int compare(double[] one, int at, double[] other, int otherAt) {
      return Arrays.compare(one, at, at + keys, other, otherAt, otherAt + keys);
    }
  }

  /** One agent's row, if these are lives and hold one. */
  public Optional<double[]> find(int population, long agent) {
    for (int at = 0; at < values.length && kind == RowKind.LIVES; at += width) {
      if (values[at + LifeRow.POPULATION] == population
          && (long) values[at + LifeRow.AGENT] == agent) {
        return Optional.of(Arrays.copyOfRange(values, at, at + width));
      }
    }
    return Optional.empty();
  }

  /** Gathers rows in any order. */
  public static final class Gatherer {
    /** A run of so many numbers is worth sending on. */
    private static final int FULL = 1 << 18;

    private final RowKind kind;
    private final int width;
    private double[] values = {};
    private int size;

    public Gatherer(RowKind kind, int width) {
      this.kind = kind;
      this.width = width;
    }

    public void add(double[] row) {
      if (size + width > values.length) {
        values = Arrays.copyOf(values, 2 * size + 4 * width);
      }
      System.arraycopy(row, 0, values, size, width);
      size += width;
    }

    public boolean isFull() {
      return size >= FULL;
    }

    public boolean isEmpty() {
      return size == 0;
    }

    /** Gives what it holds, and is empty again. */
    public RowRun take() {
      Integer[] starts = new Integer[size / width];
      Arrays.setAll(starts, row -> row * width);
      Arrays.sort(starts, (one, other) -> kind.compare(values, one, values, other));
      double[] sorted = new double[size];
      for (int row = 0; row < starts.length; row++) {
        System.arraycopy(values, starts[row], sorted, row * width, width);
      }
      values = new double[0];
      size = 0;
      return new RowRun(kind, width, sorted);
    }
  }
}

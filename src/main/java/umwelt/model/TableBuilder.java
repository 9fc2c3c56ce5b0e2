package umwelt.model;

import java.util.Arrays;

/** Builds a {@link Table} one column after another. */
public final class TableBuilder implements Column {
  /** The most entries that one table may store, and the most columns it may have. */
  public static final int MOST_ENTRIES = 8_000_000;

  private final int rows;
  private final Accumulator entries = new Accumulator();
  private final Sparse drained = new Sparse();
  private double base;
  private boolean subtracts;
  private int[] start = new int[8];
  private double[] floor = new double[8];
  private int[] row = new int[8];
  private double[] value = new double[8];
  private int columns;
  private int listed;
  private boolean anyFloor;

  public TableBuilder(int rows) {
    this.rows = rows;
  }

  @Override
  public void add(int index, double probability) {
    if (index < 0 || index >= rows) {
      throw new BadInputException("entry " + index + " is outside a column of " + rows);
    }
    entries.add(index, probability);
    subtracts |= probability < 0;
  }

  @Override
  public void addToAll(double probability) {
    base += probability;
  }

  public void endColumn() {
    boolean floored = rows >= Table.FEWEST_ROWS_FOR_FLOOR;
    // No entry may lie below its column's floor, so a base that is subtracted from is not one.
    double kept = floored && !subtracts ? base : 0;
    entries.drain(base - kept, rows, drained);
    double lowest = floored && drained.size() == rows ? Math.max(0, lowest(drained)) : 0;
    for (int k = 0; k < drained.size(); k++) {
      if (drained.value(k) != lowest) {
        list(drained.index(k), kept + drained.value(k));
      }
    }
    if (columns + 1 == start.length) {
      start = Arrays.copyOf(start, grown(columns));
      floor = Arrays.copyOf(floor, start.length);
    }
    floor[columns] = kept + lowest;
    anyFloor |= floor[columns] != 0;
    start[++columns] = listed;
    base = 0;
    subtracts = false;
  }

  public Table build() {
    return new Table(
        rows,
        Arrays.copyOf(start, columns + 1),
        Arrays.copyOf(row, listed),
        Arrays.copyOf(value, listed),
        anyFloor ? Arrays.copyOf(floor, columns) : null);
  }

  private void list(int index, double entry) {
    if (listed == row.length) {
      row = Arrays.copyOf(row, grown(listed));
      value = Arrays.copyOf(value, row.length);
    }
    row[listed] = index;
    value[listed++] = entry;
  }

  private static int grown(int length) {
    if (length >= MOST_ENTRIES) {
      throw new BadInputException(
          "a table has more than "
              + Numbers.count(MOST_ENTRIES)
              + " entries; let it depend on fewer factors");
    }
    return Math.min(2 * length + 2, MOST_ENTRIES + 1);
  }

  private static double lowest(Sparse vector) {
    double lowest = Double.POSITIVE_INFINITY;
    for (int k = 0; k < vector.size(); k++) {
      lowest = Math.min(lowest, vector.value(k));
    }
    return lowest;
  }
}

package umwelt.model;

import java.util.Arrays;

/** Lists entries that a table leaves at its floor, so that counts can be added to them. */
final class Listing {
  private Listing() {}

  /** Orders entries by column and then by row. */
  static long place(int column, int row) {
    return (long) column << 32 | row;
  }

  /** The same table, with the entries at these rising places listed too, unless they are 0. */
  static Table with(Table table, long[] places) {
    int[] start = new int[table.start.length];
    int[] row = new int[table.listed() + places.length];
    double[] value = new double[row.length];
    int at = 0;
    for (int column = 0, next = 0; column < table.columns(); start[++column] = at) {
      int k = table.start[column];
      int end = table.start[column + 1];
      for (; next < places.length && places[next] >>> 32 == column; next++) {
        int wanted = (int) places[next];
        for (; k < end && table.row[k] < wanted; k++) {
          row[at] = table.row[k];
          value[at++] = table.value[k];
        }
        if ((k == end || table.row[k] > wanted) && table.floor(column) > 0) {
          row[at] = wanted;
          value[at++] = table.floor(column);
        }
      }
      for (; k < end; k++) {
        row[at] = table.row[k];
        value[at++] = table.value[k];
      }
    }
    return at == row.length
        ? new Table(table.rows, start, row, value, table.floor)
        : new Table(
            table.rows, start, Arrays.copyOf(row, at), Arrays.copyOf(value, at), table.floor);
  }

  /** The same table, with every entry listed that is not 0. */
  static Table whole(Table table) {
    long[] places = new long[table.rows * table.columns()];
    Arrays.setAll(places, i -> place(i / table.rows, i % table.rows));
    return with(table, places);
  }

  /** Moves a number for each listed entry to its position in a table that lists more. */
  static double[] moved(double[] amounts, Table from, Table to) {
    double[] moved = new double[to.listed()];
    for (int column = 0; column < from.columns() && amounts.length > 0; column++) {
      for (int k = from.start[column], at = to.start[column]; k < from.start[column + 1]; at++) {
        if (to.row[at] == from.row[k]) {
          moved[at] = amounts[k++];
        }
      }
    }
    return moved;
  }
}

package umwelt.model;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Changes which entries a table lists, so that counts can be added to them or removed. */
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

  /** The same table with other values in some columns, each given row by row. */
  static Table withColumns(Table table, Map<Integer, double[]> columns) {
    int[] start = new int[table.start.length];
    IntStream.Builder rows = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    double[] floor = new double[table.columns()];
    for (int column = 0, at = 0; column < floor.length; start[++column] = at) {
      double[] given = columns.get(column);
      floor[column] = given == null ? table.floor(column) : 0;
      for (int k = table.start[column]; given == null && k < table.start[column + 1]; k++, at++) {
        rows.add(table.row[k]);
        values.add(table.value[k]);
      }
      for (int row = 0; given != null && row < given.length; row++) {
        if (given[row] > 0) {
          rows.add(row);
          values.add(given[row]);
          at++;
        }
      }
    }
    return of(table.rows, start, rows, values, floor);
  }

  /** Writes a table just as it is listed. */
  static void save(Table table, DataOutput out) throws IOException {
    for (int column = 0; column < table.columns(); column++) {
      out.writeDouble(table.floor(column));
      out.writeInt(table.start[column + 1]);
      for (int k = table.start[column]; k < table.start[column + 1]; k++) {
        out.writeInt(table.row[k]);
        out.writeDouble(table.value[k]);
      }
    }
  }

  static Table load(int rowCount, int columns, DataInput in) throws IOException {
    int[] start = new int[columns + 1];
    IntStream.Builder rows = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    double[] floor = new double[columns];
    for (int column = 0; column < columns; column++) {
      floor[column] = in.readDouble();
      start[column + 1] = in.readInt();
      for (int k = start[column]; k < start[column + 1]; k++) {
        rows.add(in.readInt());
        values.add(in.readDouble());
      }
    }
    return of(rowCount, start, rows, values, floor);
  }

  private static Table of(
      int rowCount,
      int[] start,
      IntStream.Builder rows,
      DoubleStream.Builder values,
      double[] floor) {
    boolean floored = DoubleStream.of(floor).anyMatch(value -> value > 0);
    return new Table(
        rowCount, start, rows.build().toArray(), values.build().toArray(), floored ? floor : null);
  }

  /** Moves a number for each listed entry to its position in another table, if that lists it. */
  static double[] moved(double[] amounts, Table from, Table to) {
    double[] moved = new double[to.listed()];
    for (int column = 0; column < from.columns() && amounts.length > 0; column++) {
      int k = from.start[column];
      int at = to.start[column];
      while (k < from.start[column + 1] && at < to.start[column + 1]) {
        if (to.row[at] < from.row[k]) {
          at++;
        } else if (to.row[at] > from.row[k]) {
          k++;
        } else {
          moved[at++] = amounts[k++];
        }
      }
    }
    return moved;
  }
}

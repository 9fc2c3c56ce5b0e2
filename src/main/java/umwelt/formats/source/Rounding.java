package umwelt.formats.source;

import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import umwelt.model.Numbers;
import umwelt.model.Table;

/** Decides whether a column that does not sum to 1 was only rounded, and mends those that were. */
public final class Rounding {
  /** Closer than this, a column is kept bit for bit, so a written model reads back the same. */
  public static final double EXACT = 1e-9;

  private static final double SILENT = 1e-6;
  private static final double ALWAYS_ALLOWED = 0.01;
  private static final double MOST_ALLOWED = 0.04;

  private Rounding() {}

  /** Whether this many entries above 0, rounded to this many decimals, can have this sum. */
  public static boolean explains(double sum, int entries, int decimals) {
    double worst = entries * 0.5 / StrictMath.pow(10, Math.max(2, decimals));
    return Math.abs(sum - 1) <= Math.max(ALWAYS_ALLOWED, Math.min(worst, MOST_ALLOWED)) + EXACT;
  }

  /** How many decimals the number was written with, up to 6. */
  public static int decimals(double value) {
    int decimals = 0;
    for (double v = value; decimals < 6 && Math.abs(v - Math.rint(v)) > 1e-7; v *= 10) {
      decimals++;
    }
    return decimals;
  }

  /** The first column whose sum is too far from 1 to blame on rounding, or -1. */
  public static int firstBadColumn(Table table) {
    for (int column = 0; column < table.columns(); column++) {
      double sum = table.sum(column);
      if (Math.abs(sum - 1) > ALWAYS_ALLOWED) {
        int decimals = decimals(table.floor(column));
        for (int k = table.start(column); k < table.start(column + 1); k++) {
          decimals = Math.max(decimals, decimals(table.valueAt(k)));
        }
        int listed = table.start(column + 1) - table.start(column);
        if (!explains(sum, table.floor(column) > 0 ? table.rows() : listed, decimals)) {
          return column;
        }
      }
    }
    return -1;
  }

  /** Normalises a table that has no bad column, with one note on the column that was furthest. */
  public static Table mend(
      Source source, Table table, IntUnaryOperator lineOf, IntFunction<String> nameOf) {
    int worst = 0;
    double furthest = 0;
    int rounded = 0;
    for (int column = 0; column < table.columns(); column++) {
      double off = Math.abs(table.sum(column) - 1);
      rounded += worthANote(off) ? 1 : 0;
      if (off > furthest) {
        worst = column;
        furthest = off;
      }
    }
    if (rounded > 0) {
      source.note(lineOf.applyAsInt(worst), note(nameOf.apply(worst), table.sum(worst), rounded));
    }
    return furthest > EXACT ? table.normalised() : table;
  }

  public static boolean worthANote(double distanceFromOne) {
    return distanceFromOne > SILENT - 1e-12;
  }

  public static String note(String name, double sum, int rounded) {
    return sumsTo(name, sum)
        + "; taken for rounding and normalised"
        + (rounded > 1 ? ", with " + Numbers.count(rounded - 1) + " more like it" : "");
  }

  public static String sumsTo(String name, double sum) {
    return name + " sums to " + Numbers.brief(sum, 7);
  }
}

package umwelt.formats.rules.tables;

import umwelt.formats.rules.evaluation.Outcomes;
import umwelt.formats.source.Source;
import umwelt.model.Column;
import umwelt.model.TableBuilder;

/** A column whose remaining probability is spread evenly over the rows that were not named. */
final class SpreadColumn implements Column {
  /** Up to this length a column is written entry by entry, so that 0.9 stays exactly 0.9. */
  private static final int SHORT = 16;

  private final Source source;
  private final double[] given;
  private final boolean[] isNamed;
  private final int[] named;
  private int count;
  private double toAll;

  SpreadColumn(Source source, int rows) {
    this.source = source;
    given = new double[rows];
    isNamed = new boolean[rows];
    named = new int[rows];
  }

  @Override
  public void add(int index, double probability) {
    if (!isNamed[index]) {
      isNamed[index] = true;
      named[count++] = index;
    }
    given[index] += probability;
  }

  @Override
  public void addToAll(double probability) {
    toAll += probability;
  }

  /** Ends a column of the table and starts afresh. {@code remainder} is what the rule leaves. */
  void moveTo(TableBuilder table, double remainder) {
    int rows = given.length;
    double left = 1 - toAll * rows;
    double least = 1;
    int first = rows;
    int last = 0;
    for (int k = 0; k < count; k++) {
      left -= given[named[k]];
      least = Math.min(least, given[named[k]]);
      first = Math.min(first, named[k]);
      last = Math.max(last, named[k]);
    }
    if (count == rows) {
      Outcomes.requireRounding(remainder);
    }
    // The entries' own sum makes the column's exact, but it would lose a small remainder.
    double each =
        count == rows
            ? 0
            : (remainder > Outcomes.SMALL_REMAINDER ? left : remainder) / (rows - count);
    // A table's floor may not lie above a listed entry.
    boolean whole = each + toAll > 0 && (rows <= SHORT || least < each);
    int stored = whole ? rows : count;
    source.spend(4L * stored + Math.max(0, last - first) / 256);
    source.reserve(32L * stored);
    table.addToAll(whole ? 0 : toAll + each);
    for (int k = 0; k < stored; k++) {
      int row = whole ? k : named[k];
      table.add(row, whole ? toAll + (isNamed[row] ? given[row] : each) : given[row] - each);
      given[row] = 0;
      isNamed[row] = false;
    }
    table.endColumn();
    count = 0;
    toAll = 0;
  }
}

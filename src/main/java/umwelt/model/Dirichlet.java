package umwelt.model;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.hipparchus.special.Gamma;
import org.jspecify.annotations.Nullable;

/**
 * One agent's counts for one table: a prior that its population shares, plus what it has gained.
 * Changes reach {@link #mean} only at {@link #commit}, so an update can still read the old table.
 */
public final class Dirichlet {
  /** exp E[ln θ] underflows for small counts, which would make a possible event impossible. */
  private static final double SMALLEST_WEIGHT = 1e-100;

  private static final double LN_SMALLEST_PRODUCT = PortableMath.ln(1e-280);

  private static final double[] NOTHING = {};

  /** The prior, listing also each entry that has gained something above a floor. */
  private Table prior;

  private Table mean;
  private double[] gained = NOTHING;
  private double @Nullable [] novelty;

  /** For each listed entry, its term in its column's novelty. A step changes few of them. */
  private double[] noveltyTerms = NOTHING;

  /** For each listed count c, c ln c; or 0 if it is not known. */
  private double[] entropyTerms = NOTHING;

  private boolean ownsMean;

  /** Bit c mod 64 is set if column c may have changed since the last commit. */
  private long changed;

  public Dirichlet(Table prior, Table priorMean) {
    this.prior = prior;
    this.mean = priorMean;
  }

  /** The paper's update-theta: θ = α / Σ α. */
  public Table mean() {
    return mean;
  }

  /** Adds weight · rows to a column. A count that is 0 in the prior stays 0. */
  public void add(int column, Sparse rows, double weight) {
    if (unlisted(column, rows) > 0) {
      Sparse only = new Sparse();
      only.setCertain(column);
      list(only, 1, 0, rows);
    }
    addListed(column, rows, weight);
  }

  /** Adds weight · columns(c) · rows to each column c · stride + offset. */
  public void addOuter(Sparse columns, int stride, int offset, Sparse rows, double weight) {
    if (prior.floor != null) {
      list(columns, stride, offset, rows);
    }
    for (int k = 0; k < columns.size(); k++) {
      addListed(columns.index(k) * stride + offset, rows, weight * columns.value(k));
    }
  }

  private void addListed(int column, Sparse rows, double weight) {
    if (gained.length != prior.listed()) {
      gained = new double[prior.listed()];
    }
    for (int i = 0; i < rows.size(); i++) {
      int k = prior.find(rows.index(i), column);
      if (k >= 0) {
        gained[k] += weight * rows.value(i);
        if (noveltyTerms.length > 0) {
          noveltyTerms[k] = 0;
        }
        if (entropyTerms.length > 0) {
          entropyTerms[k] = 0;
        }
      }
    }
    changed |= 1L << column;
  }

  /** counts ← prior + retention · (counts − prior). */
  public void forget(double retention) {
    if (retention != 1 && gained.length > 0) {
      for (int k = 0; k < gained.length; k++) {
        gained[k] *= retention;
      }
      Arrays.fill(noveltyTerms, 0);
      Arrays.fill(entropyTerms, 0);
      changed = -1;
    }
  }

  /** Brings the mean up to date. */
  public void commit() {
    if (changed == 0) {
      return;
    }
    if (!ownsMean) {
      double[] floors = prior.floor == null ? null : new double[prior.columns()];
      mean = new Table(prior.rows, prior.start, prior.row, new double[gained.length], floors, this);
      ownsMean = true;
      changed = -1;
    }
    for (int column = 0; column < prior.columns(); column++) {
      if ((changed & (1L << column)) != 0) {
        writeMean(column);
      }
    }
    changed = 0;
  }

  /** The expected KL divergence from a column's Dirichlet to its update by one draw from it. */
  public double novelty(int column) {
    if (novelty == null) {
      novelty = new double[prior.columns()];
      Arrays.fill(novelty, Double.NaN);
    }
    if (Double.isNaN(novelty[column])) {
      double total = total(column);
      double floor = prior.floor(column);
      double sum = floor > 0 ? prior.unlisted(column) * floor * gain(floor) : 0;
      for (int k = prior.start[column]; k < prior.start[column + 1]; k++) {
        sum += noveltyTerm(k);
      }
      novelty[column] = Math.max(0, sum / total - gain(total));
    }
    return novelty[column];
  }

  /** Whether the columns are long enough for {@link #entropy} to save logarithms. */
  boolean keepsEntropyTerms() {
    return prior.listed() >= 4L * prior.columns();
  }

  /**
   * That of a column's mean: ln α₀ − Σ α ln α / α₀. An observation changes only one α of a column.
   */
  double entropy(int column) {
    int from = prior.start[column];
    int to = prior.start[column + 1];
    double floor = prior.floor(column);
    if (to - from == 1 && floor == 0) {
      return 0;
    }
    entropyTerms = entropyTerms.length == 0 ? new double[gained.length] : entropyTerms;
    double sum = PortableMath.xLnX(floor) * prior.unlisted(column);
    double total = floor * prior.unlisted(column);
    for (int k = from; k < to; k++) {
      double count = prior.value[k] + gained[k];
      if (entropyTerms[k] == 0) {
        entropyTerms[k] = PortableMath.xLnX(count);
      }
      sum += entropyTerms[k];
      total += count;
    }
    return Math.max(0, PortableMath.ln(total) - sum / total);
  }

  public Table counts() {
    double[] counts = new double[prior.listed()];
    Arrays.setAll(counts, this::count);
    return new Table(prior.rows, prior.start, prior.row, counts, prior.floor);
  }

  /** exp E[ln θ] = exp(ψ(α) − ψ(Σ α)). Its columns sum to less than one. */
  public Table expectedLog() {
    return expectedLog(1);
  }

  /** The same, for one of several tables whose weights must not underflow when multiplied. */
  Table expectedLog(int multiplied) {
    double least = Math.max(SMALLEST_WEIGHT, PortableMath.exp(LN_SMALLEST_PRODUCT / multiplied));
    double[] weights = new double[prior.listed()];
    double[] floors = prior.floor == null ? null : new double[prior.columns()];
    for (int column = 0; column < prior.columns(); column++) {
      double ofTotal = Gamma.digamma(total(column));
      for (int k = prior.start[column]; k < prior.start[column + 1]; k++) {
        weights[k] = Math.max(least, weight(count(k), ofTotal));
      }
      if (floors != null && prior.floor(column) > 0) {
        floors[column] = Math.max(least, weight(prior.floor(column), ofTotal));
      }
    }
    return new Table(prior.rows, prior.start, prior.row, weights, floors);
  }

  /** The same counts, to be changed apart from these. */
  public Dirichlet copy() {
    Dirichlet copy = new Dirichlet(prior, mean);
    copy.gained = gained.clone();
    copy.changed = gained.length == 0 ? 0 : -1;
    copy.commit();
    return copy;
  }

  /**
   * Writes what was gained: the number of entries, then each one's place, if needed, and amount.
   */
  public void save(DataOutput out) throws IOException {
    out.writeInt(gained.length);
    for (int k = 0, column = 0; k < gained.length; k++) {
      while (k >= prior.start[column + 1]) {
        column++;
      }
      if (prior.floor != null) {
        out.writeInt(column);
        out.writeInt(prior.row[k]);
      }
      out.writeDouble(gained[k]);
    }
  }

  /** Reads what {@link #save} wrote, into counts that are still the prior. */
  public void load(DataInput in) throws IOException {
    int count = in.readInt();
    if (prior.floor != null) {
      loadPlaced(in, count);
    } else if (count > 0) {
      gained = new double[prior.listed()];
      for (int k = 0; k < count; k++) {
        gained[k] = in.readDouble();
      }
      changed = -1;
    }
    commit();
  }

  private void loadPlaced(DataInput in, int count) throws IOException {
    Sparse entries = new Sparse();
    int current = -1;
    for (int left = count; left > 0; left--) {
      int column = in.readInt();
      if (column != current && current >= 0) {
        restore(current, entries);
      }
      current = column;
      // A listed entry that has decayed to 0 must stay listed, or later sums change their order.
      int row = in.readInt();
      double amount = in.readDouble();
      entries.append(row, amount == 0 ? -1 : amount);
    }
    if (current >= 0) {
      restore(current, entries);
    }
    for (int k = 0; k < gained.length; k++) {
      gained[k] = Math.max(0, gained[k]);
    }
  }

  private void restore(int column, Sparse entries) {
    add(column, entries, 1);
    entries.clear();
  }

  /** The terms are positive, so 0 marks one that is not known. */
  private double noveltyTerm(int position) {
    if (gained.length == 0) {
      return count(position) * gain(count(position));
    }
    if (noveltyTerms.length == 0) {
      noveltyTerms = new double[gained.length];
    }
    if (noveltyTerms[position] == 0) {
      noveltyTerms[position] = count(position) * gain(count(position));
    }
    return noveltyTerms[position];
  }

  private double count(int position) {
    return prior.value[position] + (gained.length == 0 ? 0 : gained[position]);
  }

  private double total(int column) {
    double total = prior.floor(column) * prior.unlisted(column);
    for (int k = prior.start[column]; k < prior.start[column + 1]; k++) {
      total += count(k);
    }
    return total;
  }

  private void writeMean(int column) {
    double total = total(column);
    double[] before = prior.value;
    double[] shares = mean.value;
    for (int k = prior.start[column], to = prior.start[column + 1]; k < to; k++) {
      shares[k] = (before[k] + gained[k]) / total;
    }
    if (mean.floor != null) {
      mean.floor[column] = prior.floor(column) / total;
    }
    mean.columnChanged(column);
    if (novelty != null) {
      novelty[column] = Double.NaN;
    }
  }

  /** How many of the rows a column so far leaves at a floor above 0. */
  private int unlisted(int column, Sparse rows) {
    int missing = 0;
    for (int i = 0; i < rows.size() && prior.floor(column) > 0 && prior.unlisted(column) > 0; i++) {
      missing += prior.find(rows.index(i), column) < 0 ? 1 : 0;
    }
    return missing;
  }

  /** Makes room for the rows in all these columns at once, since it copies the table. */
  private void list(Sparse columns, int stride, int offset, Sparse rows) {
    int missing = 0;
    for (int k = 0; k < columns.size(); k++) {
      missing += unlisted(columns.index(k) * stride + offset, rows);
    }
    if (missing == 0) {
      return;
    }
    double[] before = gained.length == prior.listed() ? gained : new double[prior.listed()];
    int length = prior.listed() + missing;
    int[] start = new int[prior.start.length];
    int[] row = new int[length];
    double[] value = new double[length];
    gained = new double[length];
    for (int column = 0, next = 0, at = 0; column < prior.columns(); start[++column] = at) {
      boolean named = next < columns.size() && columns.index(next) * stride + offset == column;
      next += named ? 1 : 0;
      int end = prior.start[column + 1];
      int i = named && prior.floor(column) > 0 ? 0 : rows.size();
      for (int k = prior.start[column]; k < end || i < rows.size(); at++) {
        int wanted = i < rows.size() ? rows.index(i) : prior.rows;
        boolean listed = k < end && prior.row[k] <= wanted;
        row[at] = listed ? prior.row[k] : wanted;
        value[at] = listed ? prior.value[k] : prior.floor(column);
        gained[at] = listed ? before[k++] : 0;
        i += row[at] == wanted ? 1 : 0;
      }
    }
    prior = new Table(prior.rows, start, row, value, prior.floor);
    entropyTerms = NOTHING;
    noveltyTerms = NOTHING;
    ownsMean = false;
  }

  /** The novelty weight of a count a in a column with sum a₀ is gain(a) − gain(a₀). */
  private static double gain(double count) {
    return PortableMath.digammaAboveLn(count);
  }

  private static double weight(double count, double digammaOfTotal) {
    return PortableMath.exp(Gamma.digamma(count) - digammaOfTotal);
  }
}

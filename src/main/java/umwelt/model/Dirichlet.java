package umwelt.model;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.hipparchus.special.Gamma;
import org.jspecify.annotations.Nullable;
import umwelt.model.kernels.Kernels;

/**
 * One agent's counts for one table: a prior that its population shares, plus what it has gained.
 * Changes reach {@link #mean} only at {@link #commit}, so an update can still read the old table.
 */
public final class Dirichlet {
  /** exp E[ln θ] underflows for small counts, which would make a possible event impossible. */
  private static final double SMALLEST_WEIGHT = 1e-100;

  private static final double LN_SMALLEST_PRODUCT = PortableMath.ln(1e-280);

  private static final double[] NOTHING = {};

  /** An update that would list one in so many of a table's entries lists them all. */
  private static final int LISTS_ALL_FROM = 128;

  private static final int NO_ROW = -1;
  private static final int SEVERAL_ROWS = -2;

  /** In place of the number of saved entries: a prior of the agent's own comes first. */
  private static final int OWN_PRIOR = -1;

  /** Its population's, unless it has been reduced. */
  private Table firstPrior;

  private boolean reduced;

  /** The prior, listing also each entry that has gained something above a floor. */
  private Table prior;

  private Table mean;
  private double[] gained = NOTHING;

  /** By column: Σ α, or NaN if it has changed since the last commit. Empty until a first change. */
  private double[] totals = NOTHING;

  private double @Nullable [] novelty;
  private @Nullable CountTerms noveltyTerms;
  private @Nullable CountTerms entropyTerms;
  private boolean ownsMean;

  /** The row whose counts have changed since the last commit. */
  private int changedRow = NO_ROW;

  public Dirichlet(Table prior, Table priorMean) {
    firstPrior = prior;
    this.prior = prior;
    this.mean = priorMean;
  }

  /** Whether an update of several columns that needs so many new entries lists the whole table. */
  public static boolean listsWhole(Table prior, double missing) {
    double entries = (double) prior.rows * prior.columns();
    return LISTS_ALL_FROM * missing >= entries && entries <= Table.MOST_HELD_WHOLE;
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
    beginChange(rows.size() == 1 ? rows.index(0) : SEVERAL_ROWS);
    addListed(column, rows, weight);
  }

  /** Adds weight · columns(c) · rows to each column c · stride + offset. */
  public void addOuter(Sparse columns, int stride, int offset, Sparse rows, double weight) {
    if (prior.floor != null && prior.listed() < (long) prior.rows * prior.columns()) {
      list(columns, stride, offset, rows);
    }
    beginChange(rows.size() == 1 ? rows.index(0) : SEVERAL_ROWS);
    for (int k = 0; k < columns.size(); k++) {
      addListed(columns.index(k) * stride + offset, rows, weight * columns.value(k));
    }
  }

  private void beginChange(int row) {
    if (gained.length != prior.listed()) {
      gained = new double[prior.listed()];
    }
    if (totals.length == 0) {
      totals = new double[prior.columns()];
    }
    changedRow = changedRow == NO_ROW || changedRow == row ? row : SEVERAL_ROWS;
  }

  private void addListed(int column, Sparse rows, double weight) {
    totals[column] = Double.NaN;
    if (prior.unlisted(column) == 0) {
      for (int i = 0, first = prior.start[column]; i < rows.size(); i++) {
        gained[first + rows.index(i)] += weight * rows.value(i);
      }
      return;
    }
    for (int i = 0; i < rows.size(); i++) {
      int k = prior.find(rows.index(i), column);
      if (k >= 0) {
        gained[k] += weight * rows.value(i);
      }
    }
  }

  /** counts ← prior + retention · (counts − prior). */
  public void forget(double retention) {
    if (retention != 1 && gained.length > 0) {
      for (int k = 0; k < gained.length; k++) {
        gained[k] *= retention;
      }
      changeAll();
    }
  }

  /**
   * Gives each column the prior that a rule makes of its prior and its counts. An entry whose prior
   * becomes 0 loses its counts for good, and the others keep what they have gained.
   */
  public void reduce(BinaryOperator<double[]> rule) {
    Table counts = counts();
    Map<Integer, double[]> changed = new HashMap<>();
    for (int column = 0; column < prior.columns() && gained.length > 0; column++) {
      double[] before = new double[prior.rows];
      double[] counted = new double[prior.rows];
      prior.column(column, before, 0);
      counts.column(column, counted, 0);
      double[] after = Arrays.equals(before, counted) ? before : rule.apply(before, counted);
      if (!Arrays.equals(before, after)) {
        changed.put(column, after);
      }
    }
    if (!changed.isEmpty()) {
      adopt(Listing.withColumns(prior, changed));
      changeAll();
    }
  }

  private void adopt(Table ownPrior) {
    firstPrior = ownPrior;
    reduced = true;
    relist(ownPrior);
  }

  private void changeAll() {
    beginChange(SEVERAL_ROWS);
    Arrays.fill(totals, Double.NaN);
  }

  /** Brings the mean up to date. */
  public void commit() {
    if (changedRow == NO_ROW) {
      return;
    }
    if (!ownsMean) {
      double[] floors = prior.floor == null ? null : new double[prior.columns()];
      mean =
          new Table(
              prior.rows,
              prior.start,
              prior.row,
              new double[gained.length + Kernels.SLACK],
              floors,
              this);
      ownsMean = true;
      changeAll();
    }
    for (int column = 0; column < totals.length; column++) {
      if (Double.isNaN(totals[column])) {
        writeMean(column);
      }
    }
    changedRow = NO_ROW;
  }

  /** The expected KL divergence from a column's Dirichlet to its update by one draw from it. */
  public double novelty(int column) {
    if (novelty == null) {
      novelty = new double[prior.columns()];
      Arrays.fill(novelty, Double.NaN);
    }
    if (Double.isNaN(novelty[column])) {
      double total = committedTotal(column);
      double floor = prior.floor(column);
      int unlisted = prior.unlisted(column);
      double sum = floor > 0 && unlisted > 0 ? unlisted * noveltyTerm(floor) : 0;
      novelty[column] = Math.max(0, (sum + listedNoveltyTerms(column)) / total - gain(total));
    }
    return novelty[column];
  }

  /** Writes each column's {@link #novelty}. */
  public void novelties(double[] byColumn) {
    for (int column = 0; column < prior.columns(); column++) {
      byColumn[column] = novelty(column);
    }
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
    if (entropyTerms == null) {
      entropyTerms = new CountTerms(PortableMath::xLnX, gained.length);
    }
    int unlisted = prior.unlisted(column);
    double sum =
        (unlisted == 0 ? 0 : unlisted * PortableMath.xLnX(floor))
            + entropyTerms.sum(prior.value, gained, from, to);
    double total = committedTotal(column);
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
      double ofTotal = Gamma.digamma(committedTotal(column));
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
    Dirichlet copy = new Dirichlet(firstPrior, mean);
    copy.reduced = reduced;
    if (gained.length > 0) {
      copy.prior = prior;
      copy.gained = gained.clone();
      copy.changeAll();
      copy.commit();
    }
    return copy;
  }

  /**
   * Writes what was gained: the number of entries, then each one's place, if needed, and amount.
   */
  public void save(DataOutput out) throws IOException {
    if (reduced) {
      out.writeInt(OWN_PRIOR);
      Listing.save(prior, out);
    }
    ByteBuffer bytes = ByteBuffer.allocate(4 + (prior.floor == null ? 8 : 16) * gained.length);
    bytes.putInt(gained.length);
    for (int k = 0, column = 0; k < gained.length; k++) {
      while (k >= prior.start[column + 1]) {
        column++;
      }
      if (prior.floor != null) {
        bytes.putLong(Listing.place(column, prior.row[k]));
      }
      bytes.putDouble(gained[k]);
    }
    out.write(bytes.array());
  }

  /** Reads what {@link #save} wrote, into counts that are still the prior. */
  public void load(DataInput in) throws IOException {
    int count = in.readInt();
    if (count == OWN_PRIOR) {
      adopt(Listing.load(prior.rows, prior.columns(), in));
      count = in.readInt();
    }
    if (count == 0) {
      return;
    }
    if (prior.floor != null) {
      loadPlaced(in, count);
    } else {
      gained = new double[prior.listed()];
      for (int k = 0; k < count; k++) {
        gained[k] = in.readDouble();
      }
    }
    changeAll();
    commit();
  }

  /** An entry that has gained nothing is listed too, or later sums would change their order. */
  private void loadPlaced(DataInput in, int count) throws IOException {
    long[] places = new long[count];
    double[] amounts = new double[count];
    for (int i = 0; i < count; i++) {
      places[i] = in.readLong();
      amounts[i] = in.readDouble();
    }
    boolean whole = count == (long) prior.rows * prior.columns();
    relist(whole ? firstPrior.listedWhole() : Listing.with(prior, places));
    for (int i = 0; i < count; i++) {
      int k = prior.find((int) places[i], (int) (places[i] >>> 32));
      if (k >= 0) {
        gained[k] = amounts[i];
      }
    }
  }

  private double listedNoveltyTerms(int column) {
    int from = prior.start[column];
    int to = prior.start[column + 1];
    if (gained.length == 0) {
      double[] terms = new double[to - from];
      Arrays.setAll(terms, i -> noveltyTerm(prior.value[from + i]));
      return PortableMath.sum(terms, 0, terms.length);
    }
    if (noveltyTerms == null) {
      noveltyTerms = new CountTerms(Dirichlet::noveltyTerm, gained.length);
    }
    return noveltyTerms.sum(prior.value, gained, from, to);
  }

  private double count(int position) {
    return prior.value[position] + (gained.length == 0 ? 0 : gained[position]);
  }

  private double committedTotal(int column) {
    return ownsMean && changedRow == NO_ROW ? totals[column] : total(column);
  }

  private double total(int column) {
    double[] counts = new double[prior.start[column + 1] - prior.start[column]];
    Arrays.setAll(counts, i -> count(prior.start[column] + i));
    return prior.floor(column) * prior.unlisted(column)
        + PortableMath.sum(counts, 0, counts.length);
  }

  private void writeMean(int column) {
    int from = prior.start[column];
    int to = prior.start[column + 1];
    double[] before = prior.value;
    double[] more = gained;
    double[] shares = mean.value;
    for (int k = from; k < to; k++) {
      shares[k] = before[k] + more[k];
    }
    double total =
        prior.floor(column) * prior.unlisted(column) + PortableMath.sum(shares, from, to);
    for (int k = from; k < to; k++) {
      shares[k] /= total;
    }
    totals[column] = total;
    if (mean.floor != null) {
      mean.floor[column] = prior.floor(column) / total;
    }
    mean.columnChanged(column);
    if (novelty != null) {
      novelty[column] = Double.NaN;
    }
    renew(entropyTerms, column);
    renew(noveltyTerms, column);
  }

  private void renew(@Nullable CountTerms terms, int column) {
    int from = prior.start[column];
    if (terms == null || from == prior.start[column + 1]) {
      return;
    }
    int position = changedRow == SEVERAL_ROWS ? -1 : prior.find(changedRow, column);
    if (position < 0) {
      terms.forget(from);
    } else {
      terms.update(from, position, count(position));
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
    if (columns.size() > 1 && listsWhole(prior, missing)) {
      relist(firstPrior.listedWhole());
      return;
    }
    long[] places = new long[missing];
    for (int k = 0, at = 0; at < missing; k++) {
      int column = columns.index(k) * stride + offset;
      for (int i = 0; i < rows.size() && prior.floor(column) > 0; i++) {
        if (prior.find(rows.index(i), column) < 0) {
          places[at++] = Listing.place(column, rows.index(i));
        }
      }
    }
    relist(Listing.with(prior, places));
  }

  private void relist(Table other) {
    gained = Listing.moved(gained, prior, other);
    prior = other;
    entropyTerms = null;
    noveltyTerms = null;
    ownsMean = false;
  }

  private static double noveltyTerm(double count) {
    return count * gain(count);
  }

  /** The novelty weight of a count a in a column with sum a₀ is gain(a) − gain(a₀). */
  private static double gain(double count) {
    return PortableMath.digammaAboveLn(count);
  }

  private static double weight(double count, double digammaOfTotal) {
    return PortableMath.exp(Gamma.digamma(count) - digammaOfTotal);
  }
}

package umwelt.model;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * A costly function of each count, summed by column. An observation changes only one count in a
 * column of A, so the others' terms are kept.
 */
final class CountTerms {
  private final DoubleUnaryOperator function;

  /** By listed entry. A NaN at the start of a column means that none of its terms is known. */
  private final double[] terms;

  CountTerms(DoubleUnaryOperator function, int listed) {
    this.function = function;
    terms = new double[listed];
    Arrays.fill(terms, Double.NaN);
  }

  /** The sum over the entries of one column, which stand from {@code from} to {@code to}. */
  double sum(double[] prior, double[] gained, int from, int to) {
    if (from < to && Double.isNaN(terms[from])) {
      for (int k = from; k < to; k++) {
        terms[k] = function.applyAsDouble(prior[k] + gained[k]);
      }
    }
    return PortableMath.sum(terms, from, to);
  }

  /** One count has changed in the column that starts at {@code from}. */
  void update(int from, int position, double count) {
    if (!Double.isNaN(terms[from])) {
      terms[position] = function.applyAsDouble(count);
    }
  }

  /** Several have. */
  void forget(int from) {
    terms[from] = Double.NaN;
  }
}

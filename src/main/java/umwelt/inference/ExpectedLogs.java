package umwelt.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.model.Scope;

/**
 * E[ln p(o|s)] for each state of one factor, over the beliefs in the others. It is the product of a
 * matrix with <em>weights</em>: one for each joint state of the other factors of each clique.
 *
 * <p>Factors have few states, so every loop here is flat. Short nested ones cost more than their
 * work.
 */
final class ExpectedLogs {
  /** So many states are summed side by side, in registers. */
  private static final int TILE = 4;

  private final int first;
  private final int states;

  /**
   * The beliefs are followed in their array by a 1, then by partial products, and last by the
   * weights. Each of those is the product of two earlier entries.
   */
  private final int firstProduct;

  private final int[] left;
  private final int[] right;

  private final int weights;

  /** By clique: where its weights begin, and where each of its potentials goes in the matrix. */
  private final int[] firstWeight;

  private final int[][] places;

  /** By tile, weight and state. */
  private final double[] matrix;

  ExpectedLogs(int factor, List<Scope> cliques, int[] offset) {
    first = offset[factor];
    states = offset[factor + 1] - first;
    firstProduct = offset[offset.length - 1] + 1;
    List<int[]> partial = new ArrayList<>();
    List<int[]> whole = new ArrayList<>();
    firstWeight = new int[cliques.size() + 1];
    for (int c = 0; c < cliques.size(); c++) {
      if (cliques.get(c).positionOf(factor) >= 0) {
        whole.addAll(
            products(
                IntStream.of(cliques.get(c).factors()).filter(f -> f != factor).toArray(),
                offset,
                partial));
      }
      firstWeight[c + 1] = whole.size();
    }
    weights = whole.size();
    partial.addAll(whole);
    left = partial.stream().mapToInt(pair -> pair[0]).toArray();
    right = partial.stream().mapToInt(pair -> pair[1]).toArray();
    matrix = new double[(states + TILE - 1) / TILE * TILE * weights];
    places = new int[cliques.size()][];
    Arrays.setAll(places, c -> places(cliques.get(c), factor, firstWeight[c]));
  }

  /** How long the array of beliefs must be. */
  int room() {
    return firstProduct + left.length;
  }

  boolean hearsOthers() {
    return weights > 0;
  }

  void load(double[][] potentials) {
    for (int c = 0; c < places.length; c++) {
      int[] to = places[c];
      double[] potential = potentials[c];
      for (int state = 0; state < to.length; state++) {
        matrix[to[state]] = potential[state];
      }
    }
  }

  /** Writes the expectations at the factor's positions. */
  void write(double[] beliefs, double[] out) {
    multiply(beliefs, 0, weights, out);
  }

  /** One clique's expected potential, over all its factors. */
  double ofClique(int clique, double[] beliefs, double[] scratch) {
    multiply(beliefs, firstWeight[clique], firstWeight[clique + 1], scratch);
    double sum = 0;
    for (int k = first; k < first + states; k++) {
      sum += beliefs[k] * scratch[k];
    }
    return sum;
  }

  private void multiply(double[] beliefs, int from, int to, double[] out) {
    for (int i = 0; i < left.length; i++) {
      beliefs[firstProduct + i] = beliefs[left[i]] * beliefs[right[i]];
    }
    int at = room() - weights;
    for (int state = 0; state < states; state += TILE) {
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int w = from, tile = state * weights; w < to; w++) {
        double weight = beliefs[at + w];
        a += weight * matrix[tile + TILE * w];
        b += weight * matrix[tile + TILE * w + 1];
        c += weight * matrix[tile + TILE * w + 2];
        d += weight * matrix[tile + TILE * w + 3];
      }
      // Where the last tile is not full, the spare sums go to its last state first, and are
      // overwritten.
      int last = first + states - 1;
      out[Math.min(last, first + state + 3)] = d;
      out[Math.min(last, first + state + 2)] = c;
      out[Math.min(last, first + state + 1)] = b;
      out[first + state] = a;
    }
  }

  /**
   * The pairs whose products are the joint states of some factors. Those of fewer go to {@code
   * partial}.
   */
  private List<int[]> products(int[] factors, int[] offset, List<int[]> partial) {
    int from = factors.length == 1 ? firstProduct - 1 : offset[factors[0]];
    int to = factors.length == 1 ? firstProduct : offset[factors[0] + 1];
    List<int[]> pairs = new ArrayList<>();
    for (int i = factors.length == 1 ? 0 : 1; i < factors.length; i++) {
      if (!pairs.isEmpty()) {
        from = firstProduct + partial.size();
        partial.addAll(pairs);
        to = firstProduct + partial.size();
        pairs.clear();
      }
      for (int earlier = from; earlier < to; earlier++) {
        for (int k = offset[factors[i]]; k < offset[factors[i] + 1]; k++) {
          pairs.add(new int[] {earlier, k});
        }
      }
    }
    return pairs;
  }

  private int[] places(Scope clique, int factor, int weightsBefore) {
    int position = clique.positionOf(factor);
    if (position < 0) {
      return new int[0];
    }
    int stride = clique.stride(position);
    int[] to = new int[(int) clique.states()];
    for (int joint = 0; joint < to.length; joint++) {
      int state = joint / stride % states;
      int weight = weightsBefore + joint / (stride * states) * stride + joint % stride;
      to[joint] = state / TILE * TILE * weights + weight * TILE + state % TILE;
    }
    return to;
  }
}

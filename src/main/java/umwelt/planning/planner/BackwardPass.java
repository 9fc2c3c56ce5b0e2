package umwelt.planning.planner;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.inference.BeliefSpace;
import umwelt.model.PortableMath;
import umwelt.model.kernels.Kernels;
import umwelt.planning.ActionMasks;
import umwelt.planning.Layer;
import umwelt.planning.PlanTree;
import umwelt.planning.Planning;
import umwelt.planning.Search;
import umwelt.planning.Situation;
import umwelt.planning.Terms;

/**
 * Finds the next action's probabilities by one pass over the layers of a tree, from the horizon
 * back to the present.
 *
 * <p>For policies a belief's value is ln Σ E exp(−precision · G) over all that may follow it, so
 * the result equals the marginal of the paper's approx-post-policies without listing them. For the
 * sophisticated and backward searches it is −precision times the softmax-weighted mean of G.
 */
final class BackwardPass {

  /**
   * What follows each node of a layer: its value, and to explain, its mean terms with their
   * inductive part.
   */
  private static final class Worth {
    double[] values = {};
    final TermSums sums = new TermSums();

    Worth of(int nodes, boolean explain) {
      values = values.length < nodes ? new double[nodes] : values;
      if (explain) {
        sums.clear(nodes);
      }
      return this;
    }
  }

  private final int actions;
  private final Worth[] byParity = {new Worth(), new Worth()};
  private final Worth ofPredictions = new Worth();

  /** By depth, where the tree is taken in pieces. */
  private final List<Worth> ofPieces = new ArrayList<>();

  /** By edge: the score, and exp(score − its node's highest). */
  private double[] scores = {};

  private double[] shares = {};
  private double[] totals = {};

  /** The edges' terms in the layer that was weighed last, which in the end is the present one. */
  private final TermSums ofEdges = new TermSums();

  private boolean explain;
  private boolean branches;

  BackwardPass(int actions) {
    this.actions = actions;
  }

  void run(
      Situation situation,
      BeliefSpace space,
      PlanTree tree,
      boolean withTerms,
      double[] probabilities) {
    explain = withTerms;
    branches = situation.planning().search() != Search.POLICIES;
    solve(situation, space, tree, 0);
    for (int action = 0; action < actions; action++) {
      probabilities[action] = shares[action] / totals[0];
    }
  }

  /** Each action's, in the last run that was to explain. */
  List<Terms> terms() {
    return IntStream.range(0, actions).mapToObj(ofEdges::terms).toList();
  }

  double[] inductiveCosts() {
    return IntStream.range(0, actions).mapToDouble(ofEdges::inductiveCost).toArray();
  }

  private Worth solve(Situation situation, BeliefSpace space, PlanTree tree, int depth) {
    int end = tree.grow(depth);
    Worth later = null;
    if (end < situation.horizon()) {
      while (ofPieces.size() <= depth) {
        ofPieces.add(new Worth());
      }
      later = ofPieces.get(depth).of(actions, explain);
      for (int action = 0; action < actions; action++) {
        tree.descend(depth, action);
        Worth piece = solve(situation, space, tree, end);
        later.values[action] = piece.values[0];
        if (explain) {
          later.sums.add(action, 1, piece.sums, 0);
        }
      }
    }
    for (int d = end - 1; d >= depth; d--) {
      Layer layer = tree.layer(d);
      setHabits(situation, space, tree, d, layer.size);
      later =
          weigh(
              situation.planning(),
              d,
              layer,
              later != null && branches ? overBranches(layer, later) : later);
    }
    return Objects.requireNonNull(later);
  }

  /**
   * Begins each score with ln E. After the present choice, a branching search heeds only what
   * habits rule out.
   */
  private void setHabits(
      Situation situation, BeliefSpace space, PlanTree tree, int depth, int nodes) {
    if (scores.length < nodes * actions) {
      scores = new double[nodes * actions];
      shares = new double[scores.length + Kernels.SLACK];
    }
    ActionMasks masks = situation.masks();
    double[] lnHabits =
        masks == null || depth > 0 ? situation.lnHabits() : masks.restrictNow(situation.lnHabits());
    boolean recalls = masks != null && depth > 0 && masks.remembersAny();
    for (int node = 0; node < nodes; node++) {
      double[] own =
          masks != null && recalls
              ? masks.restrictLater(
                  lnHabits,
                  space.marginal(tree.belief(depth, node), space.structure().everything()))
              : lnHabits;
      for (int action = 0; action < actions; action++) {
        scores[action * nodes + node] =
            branches && depth > 0 && own[action] > Double.NEGATIVE_INFINITY ? 0 : own[action];
      }
    }
  }

  private Worth weigh(Planning planning, int depth, Layer layer, @Nullable Worth later) {
    // A branching search discounts what follows each step, so each choice is made from its own
    // present.
    double discount = branches ? 1 : planning.discountAt(depth);
    int edges = layer.size * actions;
    if (explain) {
      keepTermsApart(planning, layer, discount, later);
    }
    double weight = planning.precision() * discount;
    for (int edge = 0; edge < edges; edge++) {
      scores[edge] += weight * layer.gains[edge];
    }
    for (int edge = 0; later != null && edge < edges; edge++) {
      scores[edge] +=
          (branches ? planning.discount() * layer.goesOn[edge] : 1)
              * later.values[layer.next(edge)];
    }
    Worth worth = byParity[depth & 1].of(layer.size, explain);
    softmax(layer.size, worth.values, depth > 0);
    for (int node = 0; explain && node < layer.size; node++) {
      for (int edge = node; edge < edges; edge += layer.size) {
        worth.sums.add(node, shares[edge] / totals[node], ofEdges, edge);
      }
    }
    return worth;
  }

  /** The paper's σ over each node's actions, but for the division by the total. */
  private void softmax(int nodes, double[] values, boolean needsValues) {
    totals = totals.length < nodes ? new double[nodes] : totals;
    int edges = nodes * actions;
    for (int node = 0; node < nodes; node++) {
      double highest = scores[node];
      for (int edge = node + nodes; edge < edges; edge += nodes) {
        highest = Math.max(highest, scores[edge]);
      }
      for (int edge = node; edge < edges; edge += nodes) {
        shares[edge] = scores[edge] - highest;
      }
      values[node] = highest;
    }
    PortableMath.exp(shares, edges);
    for (int node = 0; node < nodes; node++) {
      double total = 0;
      for (int edge = node; edge < edges; edge += nodes) {
        total += shares[edge];
      }
      totals[node] = total;
      if (needsValues) {
        values[node] = branches ? meanScore(node, nodes) : values[node] + PortableMath.ln(total);
      }
    }
  }

  private double meanScore(int node, int nodes) {
    double sum = 0;
    for (int edge = node; edge < nodes * actions; edge += nodes) {
      sum += shares[edge] == 0 ? 0 : shares[edge] * scores[edge];
    }
    return sum / totals[node];
  }

  private Worth overBranches(Layer layer, Worth later) {
    Worth worth = ofPredictions.of(layer.predictions, explain);
    for (int p = 0; p < layer.predictions; p++) {
      double value = 0;
      for (int branch = layer.firstBranch[p]; branch < layer.firstBranch[p + 1]; branch++) {
        value += layer.branchWeights[branch] * later.values[layer.branchNodes[branch]];
        if (explain) {
          worth.sums.add(p, layer.branchWeights[branch], later.sums, layer.branchNodes[branch]);
        }
      }
      worth.values[p] = value;
    }
    return worth;
  }

  /** Call it while the scores hold only the habits. */
  private void keepTermsApart(
      Planning planning, Layer layer, double discount, @Nullable Worth later) {
    ofEdges.clear(layer.size * actions);
    for (int edge = 0; edge < layer.size * actions; edge++) {
      double inductiveCost = discount * layer.inductiveCosts[edge];
      ofEdges.set(edge, layer.terms[edge].scaled(discount).withHabit(scores[edge]), inductiveCost);
      if (later != null && branches) {
        double goesOn = layer.goesOn[edge];
        ofEdges.set(
            edge,
            ofEdges
                .terms(edge)
                .plus(goesOn, later.sums.terms(layer.next(edge)).scaled(planning.discount()))
                .afterDropping(goesOn * layer.pruned[layer.next(edge)]),
            inductiveCost);
      } else if (later != null) {
        ofEdges.add(edge, 1, later.sums, layer.next(edge));
      }
    }
  }
}

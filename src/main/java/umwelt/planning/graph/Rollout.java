package umwelt.planning.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import umwelt.planning.InformationGain;
import umwelt.planning.Situation;
import umwelt.planning.Terms;

/**
 * Scores whole policies one after another, evaluating once the prefix that each shares with the one
 * before. For trajectory information gain it follows every posterior that the observations may lead
 * to, since I(s₁..; o₁..) = Σ_τ I(s_τ; o_τ | the observations before τ).
 */
final class Rollout {
  /** The beliefs that the agent may hold after a prefix, and the prefix's terms. */
  private static final class Prefix {
    final List<Node> beliefs = new ArrayList<>();
    double[] weights = new double[2];
    Terms terms = Terms.ZERO;
    double inductiveCost;
    int action;

    /** What the step after the prefix counts for. */
    double discount = 1;

    void add(Node node, double weight, long mark) {
      if (node.visit(mark, beliefs.size())) {
        beliefs.add(node);
        if (node.position == weights.length) {
          weights = Arrays.copyOf(weights, 2 * node.position);
        }
        weights[node.position] = 0;
      }
      weights[node.position] += weight;
    }
  }

  private final BeliefGraph graph;
  private final List<Prefix> prefixes = new ArrayList<>();
  private boolean trajectory;
  private double discount;

  private int length;
  private int known;

  Rollout(BeliefGraph graph) {
    this.graph = graph;
  }

  /** Begins a decision among policies of this many actions. */
  void begin(Situation situation, Node root, int actions) {
    trajectory = situation.planning().informationGain() == InformationGain.TRAJECTORY;
    discount = situation.planning().discount();

    length = actions;
    known = 0;
    while (prefixes.size() <= length) {
      prefixes.add(new Prefix());
    }
    prefixes.get(0).beliefs.clear();
    prefixes.get(0).add(root, 1, graph.newMark());
  }

  /** The paper's efe for the policy that begins at {@code offset}. */
  Terms score(int[] actions, int offset) {
    int depth = 0;
    while (depth < known && prefixes.get(depth + 1).action == actions[offset + depth]) {
      depth++;
    }
    for (; depth < length; depth++) {
      advance(depth, actions[offset + depth]);
    }
    known = length;
    return prefixes.get(length).terms;
  }

  /** The inductive part of what {@link #score} last gave. */
  double inductiveCost() {
    return prefixes.get(length).inductiveCost;
  }

  private void advance(int depth, int action) {
    Prefix from = prefixes.get(depth);
    Prefix into = prefixes.get(depth + 1);
    into.action = action;
    into.terms = from.terms;
    into.inductiveCost = from.inductiveCost;
    into.discount = from.discount * discount;
    into.beliefs.clear();
    long mark = graph.newMark();
    for (int i = 0; i < from.beliefs.size(); i++) {
      Node node = from.beliefs.get(i);
      if (depth + 1 < length) {
        follow(
            graph.onward(node, action), from.weights[i] * graph.goesOn(node, action), into, mark);
      }
      Node child = graph.scoredChild(node, action, depth + 1);
      double held = graph.held(node, action, depth + 1, length - depth - 1);
      double inductive = graph.inductiveCost(node, action, length - depth - 1);
      double share = from.weights[i] * node.weight * from.discount;
      into.terms = into.terms.plus(share, node.terms(action, child).withUtility(held - inductive));
      into.inductiveCost += share * inductive;
    }
  }

  private void follow(Node predicted, double weight, Prefix into, long mark) {
    if (!trajectory) {
      into.add(predicted, weight, mark);
      return;
    }
    graph.branch(predicted);
    for (int branch = predicted.firstBranch; branch < predicted.endBranch; branch++) {
      into.add(graph.branchNode(branch), weight * graph.branchWeight(branch), mark);
    }
  }
}

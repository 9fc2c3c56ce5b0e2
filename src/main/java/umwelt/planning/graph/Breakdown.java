package umwelt.planning.graph;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import umwelt.planning.Planning;
import umwelt.planning.Search;
import umwelt.planning.Terms;

/** Follows a {@link BackwardPass}, keeping apart the terms that it adds up. */
final class Breakdown {
  private final BeliefGraph graph;
  private final boolean branches;
  private final double discount;
  private final Terms[] options;
  private final double[] inductiveCosts;
  private IdentityHashMap<Node, Double> currentCosts = new IdentityHashMap<>();
  private IdentityHashMap<Node, Double> laterCosts = new IdentityHashMap<>();
  private IdentityHashMap<Node, Terms> current = new IdentityHashMap<>();
  private IdentityHashMap<Node, Terms> later = new IdentityHashMap<>();

  Breakdown(BeliefGraph graph, Planning planning) {
    this.graph = graph;
    branches = planning.search() != Search.POLICIES;
    discount = planning.discount();
    options = new Terms[graph.actions()];
    inductiveCosts = new double[options.length];
  }

  /** Each action's terms at the belief weighed last, which in the end is the present one. */
  List<Terms> options() {
    return List.of(options);
  }

  /** The inductive part of each of those. */
  double[] inductiveCosts() {
    return inductiveCosts;
  }

  /**
   * {@code own} holds the terms of the action's own step, and {@code inductive} their inductive
   * part.
   */
  void option(Node node, int action, Terms own, double inductive, boolean last) {
    inductiveCosts[action] =
        last || branches
            ? inductive
            : inductive + Objects.requireNonNull(laterCosts.get(graph.onward(node, action)));
    Terms terms = own;
    if (!last && branches) {
      Node onward = graph.onward(node, action);
      double goesOn = graph.goesOn(node, action);
      for (int branch = onward.firstBranch; branch < onward.endBranch; branch++) {
        terms =
            terms.plus(
                goesOn * graph.branchWeight(branch),
                laterAt(graph.branchNode(branch)).scaled(discount));
      }
      terms = terms.afterDropping(goesOn * onward.pruned);
    } else if (!last) {
      terms = terms.plus(1, laterAt(graph.onward(node, action)));
    }
    options[action] = terms;
  }

  void average(Node node, double[] probabilities) {
    current.put(node, Terms.mean(options, probabilities));
    double cost = 0;
    for (int action = 0; action < options.length; action++) {
      cost += probabilities[action] * inductiveCosts[action];
    }
    currentCosts.put(node, cost);
  }

  void stepBack() {
    laterCosts = currentCosts;
    currentCosts = new IdentityHashMap<>();
    later = current;
    current = new IdentityHashMap<>();
  }

  private Terms laterAt(Node node) {
    return Objects.requireNonNull(later.get(node));
  }
}

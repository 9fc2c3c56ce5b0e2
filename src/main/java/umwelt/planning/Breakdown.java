package umwelt.planning;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/** Follows a {@link Backup}, keeping apart the terms that it adds up. */
final class Breakdown {
  private final BeliefGraph graph;
  private final boolean branches;
  private final Terms[] options;
  private IdentityHashMap<Node, Terms> current = new IdentityHashMap<>();
  private IdentityHashMap<Node, Terms> later = new IdentityHashMap<>();

  Breakdown(BeliefGraph graph, Search search) {
    this.graph = graph;
    branches = search != Search.POLICIES;
    options = new Terms[graph.actions()];
  }

  /** Each action's terms at the belief weighed last, which in the end is the present one. */
  List<Terms> options() {
    return List.of(options);
  }

  void option(Node node, int action, Node child, double habit, boolean last) {
    Terms terms = node.terms(action, child).withHabit(habit);
    if (!last && branches) {
      for (int branch = child.firstBranch; branch < child.endBranch; branch++) {
        terms = terms.plus(graph.branchWeight(branch), laterAt(graph.branchNode(branch)));
      }
      terms = terms.afterDropping(child.pruned);
    } else if (!last) {
      terms = terms.plus(1, laterAt(child));
    }
    options[action] = terms;
  }

  void average(Node node, double[] probabilities) {
    Terms mean = Terms.ZERO;
    for (int action = 0; action < options.length; action++) {
      mean = mean.plus(probabilities[action], options[action]);
    }
    current.put(node, mean);
  }

  void stepBack() {
    later = current;
    current = new IdentityHashMap<>();
  }

  private Terms laterAt(Node node) {
    return Objects.requireNonNull(later.get(node));
  }
}

package umwelt.planning.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import umwelt.inference.BeliefSpace;
import umwelt.model.Sparse;
import umwelt.planning.Layer;
import umwelt.planning.PlanCost;
import umwelt.planning.PlanTree;
import umwelt.planning.PlannedModalities;
import umwelt.planning.Planning;
import umwelt.planning.Search;
import umwelt.planning.Situation;

/**
 * The layers of a {@link BeliefGraph}, whose beliefs are sparse and merged where they are equal. It
 * suits every model and every kind of search.
 */
public final class GraphTree implements PlanTree {
  private static final int MOST_PLACES = 5_000_000;

  /** Keeps a trial that ends in a refusal to about a second. */
  private static final long MOST_TRIAL_WORK = 80_000_000;

  public final PolicyScores policies;

  private final BeliefGraph graph;
  private final int actions;
  private final boolean branches;
  private final Layer layer = new Layer();
  private final List<Node> predictions = new ArrayList<>();

  /** The nodes of each depth in turn, and where each depth's begin. */
  private Node[] reached = new Node[16];

  private int[] layerStart = new int[4];
  private int size;
  private boolean explain;

  /**
   * Past actions are inferred with the agent's own beliefs, which are those of {@code perceived}.
   */
  public GraphTree(
      BeliefSpace space, BeliefSpace perceived, PlannedModalities planned, Planning planning) {
    graph = new BeliefGraph(space, planned, planning);
    policies = new PolicyScores(perceived, graph);
    actions = graph.actions();
    branches = planning.search() != Search.POLICIES;
  }

  @Override
  public void begin(Situation situation, Sparse belief, boolean withTerms) {
    explain = withTerms;
    size = 0;
    add(graph.root(situation, belief, withTerms), graph.newMark());
  }

  /** In place of a pass over the layers. */
  public void scorePolicies(double[] probabilities) {
    Situation situation = graph.situation();
    policies.run(
        situation, reached[0], belief -> graph.root(situation, belief, explain), probabilities);
  }

  @Override
  public int grow(int from) {
    int horizon = graph.situation().horizon();
    if (horizon > MOST_PLACES) {
      throw new TooLarge();
    }
    layerStart = layerStart.length <= horizon ? new int[horizon + 1] : layerStart;
    for (int depth = 1; depth < horizon; depth++) {
      layerStart[depth] = size;
      long mark = graph.newMark();
      for (int place = layerStart[depth - 1]; place < layerStart[depth]; place++) {
        for (int action = 0; action < actions; action++) {
          Node child = graph.onward(reached[place], action);
          if (!branches) {
            add(child, mark);
            continue;
          }
          graph.branch(child);
          for (int branch = child.firstBranch; branch < child.endBranch; branch++) {
            add(graph.branchNode(branch), mark);
          }
        }
      }
    }
    layerStart[horizon] = size;
    return horizon;
  }

  @Override
  public Layer layer(int depth) {
    int nodes = layerStart[depth + 1] - layerStart[depth];
    int left = graph.situation().horizon() - 1 - depth;
    layer.resize(nodes, actions, explain);
    for (int n = 0; n < nodes; n++) {
      Node node = reached[layerStart[depth] + n];
      for (int action = 0, edge = n; action < actions; action++, edge += nodes) {
        Node child = graph.scoredChild(node, action, depth + 1);
        double inductive = graph.inductiveCost(node, action, left);
        double held = graph.held(node, action, depth + 1, left) - inductive;
        layer.gains[edge] = node.weight * (node.gain(action, child) + held);
        if (explain) {
          layer.terms[edge] = node.terms(action, child).withUtility(held).scaled(node.weight);
          layer.inductiveCosts[edge] = node.weight * inductive;
        }
      }
    }
    if (left > 0) {
      link(depth, nodes);
    }
    return layer;
  }

  @Override
  public void descend(int depth, int action) {
    throw new IllegalStateException("the graph grows to the horizon at once");
  }

  @Override
  public Sparse belief(int depth, int node) {
    return graph.whole(reached[layerStart[depth] + node].belief, depth);
  }

  public void clear() {
    graph.clear();
  }

  /** Has a new graph give up after about a second's work. */
  public void beginTrial() {
    graph.scorer().limitWork(MOST_TRIAL_WORK);
  }

  /** Of the one decision of a trial. */
  public PlanCost cost(double policyCount, boolean willStopMerging) {
    int beliefs = graph.pool().size() - graph.distinctContexts();
    double growth = willStopMerging ? Math.max(1, policyCount / beliefs) : 1;
    long work = graph.scorer().work() + (long) size * actions;
    return new PlanCost(
        policyCount,
        (int) (beliefs * growth),
        (long) (work * growth),
        (long) (graph.pool().bytes() * growth));
  }

  /** Says where each edge leads. */
  private void link(int depth, int nodes) {
    if (layer.next.length < nodes * actions) {
      layer.next = new int[nodes * actions];
      layer.goesOn = new double[nodes * actions];
    }
    predictions.clear();
    long mark = branches ? graph.newMark() : number(depth + 1);
    for (int n = 0; n < nodes; n++) {
      Node node = reached[layerStart[depth] + n];
      for (int action = 0, edge = n; action < actions; action++, edge += nodes) {
        Node onward = graph.onward(node, action);
        if (onward.visit(mark, predictions.size())) {
          predictions.add(onward);
        }
        layer.next[edge] = onward.position;
        layer.goesOn[edge] = graph.goesOn(node, action);
      }
    }
    if (branches) {
      number(depth + 1);
      listBranches();
    }
  }

  private void listBranches() {
    layer.predictions = predictions.size();
    if (layer.pruned.length < layer.predictions) {
      layer.pruned = new double[layer.predictions];
      layer.firstBranch = new int[layer.predictions + 1];
    }
    for (int p = 0, count = 0; p < layer.predictions; layer.firstBranch[++p] = count) {
      Node predicted = predictions.get(p);
      int end = count + predicted.endBranch - predicted.firstBranch;
      if (layer.branchNodes.length < end) {
        layer.branchNodes = Arrays.copyOf(layer.branchNodes, 2 * end);
        layer.branchWeights = Arrays.copyOf(layer.branchWeights, 2 * end);
      }
      for (int branch = predicted.firstBranch; branch < predicted.endBranch; branch++) {
        layer.branchNodes[count] = graph.branchNode(branch).position;
        layer.branchWeights[count++] = graph.branchWeight(branch);
      }
      layer.pruned[p] = predicted.pruned;
    }
  }

  /**
   * A node may stand at several depths, so it is told its position at this one. Returns the mark
   * that they bear.
   */
  private long number(int depth) {
    long mark = graph.newMark();
    for (int place = layerStart[depth]; place < layerStart[depth + 1]; place++) {
      reached[place].visit(mark, place - layerStart[depth]);
    }
    return mark;
  }

  private void add(Node node, long mark) {
    if (node.visit(mark, size)) {
      if (size == MOST_PLACES) {
        throw new TooLarge();
      }
      reached = size < reached.length ? reached : Arrays.copyOf(reached, 2 * size);
      reached[size++] = node;
    }
  }
}

package umwelt.planning;

/**
 * The steps that can be taken from the beliefs at one depth of a {@link PlanTree}. Such a step is
 * an <em>edge</em>, and has the number action · {@link #size} + node. Its tree fills it in, and
 * uses it again.
 */
public final class Layer {
  /** How many nodes it has. */
  public int size;

  /** By edge: −G of the step, times the probability that the episode lasts until then. */
  public double[] gains = {};

  /**
   * By edge: the next layer's node, or in a branching search the prediction. It is empty if each
   * edge leads to the node of its own number.
   */
  public int[] next = {};

  /** In a branching search: by edge, the probability that the episode goes on. */
  public double[] goesOn = {};

  /**
   * How many different predictions the edges lead to. Each has branches, and the probability of
   * those that were pruned.
   */
  public int predictions;

  public int[] firstBranch = {};
  public double[] pruned = {};

  /** By branch: the next layer's node, and its probability. */
  public int[] branchNodes = {};

  public double[] branchWeights = {};

  /** Only to explain: the terms of each gain, and their inductive part. */
  public Terms[] terms = {};

  public double[] inductiveCosts = {};

  public void resize(int nodes, int actions, boolean explain) {
    size = nodes;
    gains = gains.length < nodes * actions ? new double[nodes * actions] : gains;
    if (explain) {
      terms = new Terms[nodes * actions];
      inductiveCosts = new double[terms.length];
    }
  }

  public int next(int edge) {
    return next.length == 0 ? edge : next[edge];
  }
}

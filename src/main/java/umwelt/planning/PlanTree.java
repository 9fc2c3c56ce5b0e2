package umwelt.planning;

import umwelt.model.Sparse;

/**
 * The beliefs that plans lead to, a {@link Layer} for each depth. The present belief is the one
 * node at depth 0. An instance keeps scratch space and serves one thread.
 */
public interface PlanTree {

  /** Begins a decision. With {@code explain}, the layers keep their terms apart. */
  void begin(Situation situation, Sparse belief, boolean explain);

  /**
   * Predicts from the one node at a depth, as far as the horizon or else one step. Returns the
   * depth that it has reached.
   */
  int grow(int depth);

  /** It is valid until the next call. */
  Layer layer(int depth);

  /**
   * Where it has grown by one step: makes what an action leads to the one node of the next depth.
   */
  void descend(int depth, int action);

  /** It is valid until the next call, and read-only. */
  Sparse belief(int depth, int node);
}

package umwelt.planning.planner;

import java.util.Arrays;
import java.util.stream.IntStream;
import umwelt.inference.blocks.Blocks;
import umwelt.model.Scope;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.planning.PlanCost;
import umwelt.planning.PlannedModalities;
import umwelt.planning.Planning;
import umwelt.planning.dense.DenseTree;
import umwelt.planning.dense.DenseWork;

/**
 * Estimates whether a decision is quicker with dense beliefs or with the graph of sparse ones. It
 * goes by the model's shape and the belief, and never by timing, so that the bytes do not depend on
 * the machine.
 */
final class CostModel {
  /** Nanoseconds, as in the benchmark's workloads. Only their ratios matter. */
  private static final double DENSE_PRODUCT = 0.05;

  private static final double LISTED_PRODUCT = 0.12;
  private static final double DENSE_OUTCOME = 1;
  private static final double DENSE_BATCH = 12;
  private static final double EDGE = 5;
  private static final double DENSE_CALL = 50;
  private static final double GRAPH_PREDICTION = 130;
  private static final double GRAPH_MODALITY = 30;
  private static final double GRAPH_ENTRY = 2.5;
  private static final double GRAPH_OUTCOME = 6;

  /** A longer decision is left to the graph, which merges its beliefs or refuses it. */
  private static final double MOST_DENSE_NANOSECONDS = 4e9;

  private final DenseTree dense;
  private final int actions;
  private final int modalities;

  /**
   * The length of a belief that rules nothing out, and the entries and outcomes that such a one
   * meets.
   */
  private final double capacity;

  private double entries;
  private double outcomes;

  /** To how many states a move may lead from one. */
  private double spread = 1;

  /** How many different beliefs one depth can have, if plans must meet again. */
  private double distinct = 1;

  private final Tables typical;
  private double[] denseByHorizon = {};

  /**
   * Nothing here may depend on an agent's own tables, since any agent may be the first that a
   * thread serves.
   */
  CostModel(
      Blocks blocks,
      PlannedModalities planned,
      Planning planning,
      Tables typical,
      DenseTree dense) {
    this.dense = dense;
    this.typical = typical;
    Structure structure = blocks.structure();
    actions = structure.actions();
    modalities = planned.valued().length;
    capacity = blocks.offset(blocks.count());
    for (int f = 0; f < structure.factorCount(); f++) {
      Table moves = typical.b(f);
      Scope given = structure.given(structure.slotB(f));
      spread *= moves.rowsPerColumn();
      entries += blocks.joined(blocks.of(given)).states() * moves.rowsPerColumn();
      if (dense.isSteered(blocks.of(f))) {
        distinct *=
            moves.isDeterministic()
                ? moves.rows()
                : given.length() == 0 ? structure.controlCount(f) : Double.POSITIVE_INFINITY;
      }
    }
    for (int[] group : planned.weighedTogether(blocks, planning)) {
      entries +=
          blocks
                  .joined(
                      IntStream.of(group)
                          .flatMap(m -> IntStream.of(blocks.of(structure.given(m))))
                          .distinct()
                          .toArray())
                  .states()
              * IntStream.of(group)
                  .mapToDouble(m -> typical.a(m).rowsPerColumn())
                  .reduce(1, (a, b) -> a * b);
      outcomes +=
          IntStream.of(group).mapToDouble(m -> typical.a(m).rows()).reduce(1, (a, b) -> a * b);
    }
  }

  /** {@code support} is the number of the belief's entries. */
  boolean prefersDense(int horizon, int support) {
    double nanoseconds = dense(horizon);
    double graph = 0;
    double filled = support / capacity;
    double edges = actions;
    for (int depth = 0;
        depth < horizon && graph <= nanoseconds && nanoseconds <= MOST_DENSE_NANOSECONDS;
        depth++) {
      filled = Math.min(1, filled * spread);
      graph +=
          edges * 2 * EDGE
              + Math.min(edges, distinct)
                  * ((spread > 1 ? GRAPH_PREDICTION : 0)
                      + GRAPH_MODALITY * modalities
                      + filled * (GRAPH_ENTRY * entries + GRAPH_OUTCOME * outcomes));
      edges = Math.min(edges, distinct) * actions;
    }
    return graph > nanoseconds;
  }

  private double dense(int horizon) {
    if (horizon > Integer.SIZE) {
      return Double.POSITIVE_INFINITY;
    }
    denseByHorizon =
        horizon < denseByHorizon.length
            ? denseByHorizon
            : Arrays.copyOf(denseByHorizon, horizon + 1);
    if (denseByHorizon[horizon] == 0) {
      DenseWork work = dense.work(typical, horizon);
      denseByHorizon[horizon] =
          Math.pow(actions, horizon) > PlanCost.MOST_BELIEFS || !work.fits()
              ? Double.POSITIVE_INFINITY
              : DENSE_PRODUCT * work.dense
                  + LISTED_PRODUCT * work.listed
                  + DENSE_OUTCOME * work.outcomes
                  + DENSE_CALL * work.calls
                  + DENSE_BATCH * work.batches
                  + EDGE * work.edges;
    }
    return denseByHorizon[horizon];
  }
}

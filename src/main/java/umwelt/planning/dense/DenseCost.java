package umwelt.planning.dense;

import java.util.List;
import umwelt.inference.BeliefSpace;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.model.Variable;
import umwelt.planning.PlanCost;

/**
 * Estimates, from a model's shape alone, what a decision costs with dense arrays and with the
 * graph.
 */
final class DenseCost {
  /** Nanoseconds, as measured on generated models. Only their ratios matter. */
  private static final double DENSE_ENTRY = 0.1;

  private static final double DENSE_OUTCOME = 1.8;
  private static final double LEVEL_ENTRY = 2;
  private static final double DENSE_BELIEF = 15;
  private static final double DENSE_LEVEL = 400;
  private static final double LOADED_ENTRY = 2;
  private static final double COPY = 3;
  private static final double GRAPH_ENTRY = 2.5;
  private static final double GRAPH_OUTCOME = 6;
  private static final double GRAPH_BELIEF = 120;

  /** Bounds the memory of one thread's matrices and lanes, and the time of one decision. */
  static final double MOST_ENTRIES = 2e6;

  private static final double MOST_STATES = 1 << 14;
  private static final double MOST_NANOSECONDS = 1e9;

  private final int actions;
  private final double capacity;

  /** For one belief: the entries that it meets, and its outcomes. */
  private double entries;

  private double contractedEntries;
  private double outcomes;

  /** The entries that a level meets however few its lanes are. */
  private double levelEntries;

  /** Entries that are copied from the tables at each depth, and once a decision. */
  private double loadedByDepth;

  private double loadedOnce;
  private double states;

  /** To how many states a move may lead from one. */
  private double spread = 1;

  /**
   * Nothing here may change with learning, since any agent may be the first that a thread serves.
   */
  DenseCost(BeliefSpace space, Tables tables, List<PartMove> moves, List<ModalityGroup> groups) {
    Structure structure = space.structure();
    actions = structure.actions();
    capacity =
        space.isFactored()
            ? structure.factors().stream().mapToDouble(Variable::size).sum()
            : structure.everything().states();
    for (PartMove part : moves) {
      for (FactorMove move : part.moves) {
        Table table = tables.b(move.factor);
        spread *= rowsPerColumn(table);
        add(
            move.inputs,
            move.entries(tables) + move.inputs.scope.states(),
            structure.controlCount(move.factor),
            tables.countsOfB(move.factor) != null,
            move.sharing());
      }
    }
    for (ModalityGroup group : groups) {
      add(group.inputs, group.entries(tables), 1, group.learns(tables), group.sharing(tables));
      outcomes += group.outcomeCount();
    }
  }

  /** How many of a column's entries are not 0, on average. Learning does not change that. */
  static double rowsPerColumn(Table table) {
    return table.hasFloors() ? table.rows() : (double) table.listed() / table.columns();
  }

  boolean fits() {
    return entries * actions + outcomes <= MOST_ENTRIES && states <= MOST_STATES;
  }

  /** How many beliefs the tree of plans has. */
  double beliefs(int horizon) {
    double beliefs = 0;
    for (int depth = 0; depth < horizon && beliefs <= PlanCost.MOST_BELIEFS; depth++) {
      beliefs = (beliefs + 1) * actions;
    }
    return beliefs;
  }

  /** The nanoseconds of a search by levels. */
  double byLevels(int horizon) {
    return beliefs(horizon)
            * (DENSE_BELIEF + DENSE_ENTRY * contractedEntries + DENSE_OUTCOME * outcomes)
        + horizon * (DENSE_LEVEL + LEVEL_ENTRY * levelEntries + LOADED_ENTRY * loadedByDepth)
        + LOADED_ENTRY * loadedOnce;
  }

  /**
   * Whether a search of so many nanoseconds beats the graph, from a belief with {@code support}
   * entries.
   */
  boolean beatsGraph(double dense, int horizon, int support) {
    double beliefs = beliefs(horizon);
    if (beliefs > PlanCost.MOST_BELIEFS || dense > MOST_NANOSECONDS) {
      return false;
    }
    double graphEntries = 0;
    double filled = support / capacity;
    double level = 1;
    for (int depth = 0; depth < horizon; depth++) {
      level *= actions;
      filled = Math.min(1, filled * spread);
      graphEntries += level * filled;
    }
    double graph =
        beliefs * GRAPH_BELIEF + graphEntries * (GRAPH_ENTRY * entries + GRAPH_OUTCOME * outcomes);
    // Certain moves lead many plans to one belief, which the graph scores once.
    double distinct = spread > 1 ? 1 : Math.min(0.5, horizon * capacity / beliefs);
    return dense < distinct * graph;
  }

  PlanCost of(int horizon, int mostLanes) {
    double policies = Math.pow(actions, horizon);
    double beliefs = (policies - 1) * actions / (actions - 1);
    return new PlanCost(
        policies,
        (int) beliefs,
        (long) (beliefs * (contractedEntries + outcomes)),
        (long)
            (8
                * horizon
                * (3 * actions * contractedEntries + states * Math.min(policies, mostLanes))));
  }

  private void add(
      TableInputs inputs, double ofOneBelief, int matrices, boolean learned, double sharing) {
    double stored = ofOneBelief / sharing;
    double calls = sharing > 1 ? stored + COPY * inputs.count : ofOneBelief / inputs.weightCount;
    entries += ofOneBelief;
    contractedEntries += ofOneBelief / inputs.weightCount;
    levelEntries += matrices > 1 ? actions * calls : calls;
    states += inputs.count;
    loadedByDepth += inputs.weightCount > 1 ? matrices * ofOneBelief : 0;
    loadedOnce += learned ? matrices * stored : 0;
  }
}

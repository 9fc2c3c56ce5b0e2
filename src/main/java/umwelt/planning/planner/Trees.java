package umwelt.planning.planner;

import org.jspecify.annotations.Nullable;
import umwelt.inference.BeliefSpace;
import umwelt.model.Sparse;
import umwelt.model.Tables;
import umwelt.planning.PlannedModalities;
import umwelt.planning.Planning;
import umwelt.planning.Search;
import umwelt.planning.Situation;
import umwelt.planning.dense.DenseTree;
import umwelt.planning.graph.GraphTree;

/** The trees of plans for one way of cutting a belief into blocks. */
final class Trees {
  final BeliefSpace space;
  private final BeliefSpace perceived;
  private final PlannedModalities planned;
  private final Planning planning;
  private final Sparse cut = new Sparse();
  private final @Nullable DenseTree dense;
  private final @Nullable CostModel costs;
  private @Nullable GraphTree graph;

  /** The agent's own beliefs are those of {@code perceived}. */
  Trees(
      BeliefSpace space,
      BeliefSpace perceived,
      PlannedModalities planned,
      Planning planning,
      Tables typical) {
    this.space = space;
    this.perceived = perceived;
    this.planned = planned;
    this.planning = planning;
    boolean mayBeDense =
        planning.search() == Search.POLICIES
            && !planning.scoresEachPolicy()
            && !planning.induction().hasGoals()
            && space.structure().actions() > 1;
    dense = mayBeDense ? new DenseTree(space, planned, planning, typical) : null;
    costs = dense == null ? null : new CostModel(space.blocks(), planned, planning, typical, dense);
  }

  /** The agent's belief in these blocks. It is valid until the next call. */
  Sparse belief(Situation situation) {
    if (space.equals(perceived)) {
      return situation.belief();
    }
    cut.clear();
    for (int b = 0; b < space.blocks().count(); b++) {
      Sparse block = perceived.marginal(situation.belief(), space.blocks().scope(b));
      if (block.size() == 1) {
        cut.append(space.blocks().offset(b) + block.index(0), 1);
      } else {
        cut.appendAll(block, space.blocks().offset(b));
      }
    }
    return cut;
  }

  /** Null where the graph is to be used. */
  @Nullable DenseTree dense(Situation situation, Sparse belief) {
    return dense != null
            && costs != null
            && costs.prefersDense(situation.horizon(), belief.size())
            && dense.suits(situation.tables())
        ? dense
        : null;
  }

  GraphTree graph() {
    if (graph == null) {
      graph = new GraphTree(space, perceived, planned, planning);
    }
    return graph;
  }
}

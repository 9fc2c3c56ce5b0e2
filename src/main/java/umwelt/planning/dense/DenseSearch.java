package umwelt.planning.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import umwelt.inference.BeliefSpace;
import umwelt.model.PortableMath;
import umwelt.model.Sparse;
import umwelt.model.Tables;
import umwelt.planning.ActionMasks;
import umwelt.planning.PlanCost;
import umwelt.planning.PlannedModalities;
import umwelt.planning.PlanningMethod;
import umwelt.planning.Situation;
import umwelt.planning.Terms;

/**
 * The backward pass over policies, a level of the tree at a time. Sibling beliefs lie side by side
 * in lanes, so that predicting and scoring a level are products of matrices. Where the levels are
 * too narrow for that, a {@link NodeSearch} finds the probabilities.
 */
public final class DenseSearch implements PlanningMethod {
  /** Wider levels are taken in pieces, so that they stay in the processor's cache. */
  private static final int MOST_LANES = 256;

  private static final Terms[] NO_TERMS = {};

  /** The quicker of the two orders at one horizon. */
  private record Traversal(boolean byNodes, double nanoseconds) {}

  private final Map<Integer, Traversal> choices = new HashMap<>();
  private final BeliefSpace space;
  private final Parts parts;
  private final int actions;
  private final List<PartMove> moves;
  private final LevelScorer scorer;
  private final DenseCost cost;

  /** It is looked for at first need, since making it may take milliseconds. */
  private Optional<NodeSearch> nodeSearch = Optional.empty();

  private boolean lookedForNodeSearch;
  private final List<Level> levels = new ArrayList<>();

  /** By depth: the novelty of the moves that no action steers. */
  private double[][] commonNovelty = {};

  private DenseSearch(
      BeliefSpace space, Parts parts, List<PartMove> moves, LevelScorer scorer, Tables tables) {
    this.space = space;
    this.parts = parts;
    this.moves = moves;
    this.scorer = scorer;
    actions = space.structure().actions();
    cost = new DenseCost(space, tables, moves, scorer.groups);
  }

  /**
   * There is none for a model whose arrays would be too large, or whose factors move in a cycle.
   */
  public static Optional<DenseSearch> of(
      BeliefSpace space, PlannedModalities planned, Situation first) {
    Parts parts = new Parts(space);
    List<PartMove> moves = new ArrayList<>();
    for (int part = 0; part < parts.count(); part++) {
      PartMove.of(parts, part, first.tables()).ifPresent(moves::add);
    }
    if (moves.size() < parts.count() || space.structure().actions() == 1) {
      return Optional.empty();
    }
    LevelScorer scorer = new LevelScorer(parts, planned, first.planning(), first.tables());
    return Optional.of(new DenseSearch(space, parts, moves, scorer, first.tables()))
        .filter(search -> search.cost.fits());
  }

  @Override
  public boolean suits(Situation situation) {
    ActionMasks masks = situation.masks();
    return situation.tables().endings() == null
        && (masks == null || !masks.remembersAny())
        && cost.beatsGraph(
            choice(situation).nanoseconds, situation.horizon(), situation.belief().size());
  }

  @Override
  public PlanCost cost(Situation situation) {
    return cost.of(situation.horizon(), MOST_LANES);
  }

  @Override
  public void plan(Situation situation, double[] probabilities) {
    if (choice(situation).byNodes) {
      planByNodes(situation, probabilities);
    } else {
      planByLevels(situation, probabilities);
    }
  }

  void planByLevels(Situation situation, double[] probabilities) {
    begin(situation);
    weigh(situation, levels.get(0), 1, false);
    System.arraycopy(levels.get(0).scores[0], 0, probabilities, 0, actions);
  }

  void planByNodes(Situation situation, double[] probabilities) {
    begin(situation);
    nodeSearch(situation).orElseThrow().plan(situation, levels, probabilities);
  }

  @Override
  public List<Terms> terms(Situation situation, double[] probabilities) {
    plan(situation, probabilities);
    return List.of(weigh(situation, levels.get(0), 1, true)[0]);
  }

  private Traversal choice(Situation situation) {
    Traversal choice = choices.get(situation.horizon());
    if (choice == null) {
      double byNodes = byNodes(situation);
      double byLevels = cost.byLevels(situation.horizon());
      choice = new Traversal(byNodes < byLevels, Math.min(byNodes, byLevels));
      choices.put(situation.horizon(), choice);
    }
    return choice;
  }

  /** The nanoseconds of a search by nodes; infinite where there is none. */
  double byNodes(Situation situation) {
    NodeSearch search = nodeSearch(situation).orElse(null);
    int horizon = situation.horizon();
    return search == null
        ? Double.POSITIVE_INFINITY
        : search.nanoseconds(horizon, cost.beliefs(horizon));
  }

  private Optional<NodeSearch> nodeSearch(Situation situation) {
    if (!lookedForNodeSearch) {
      nodeSearch = NodeSearch.of(parts, moves, scorer.groups, situation.tables());
      lookedForNodeSearch = true;
    }
    return nodeSearch;
  }

  /** Loads the tables and the belief, and predicts the parts that no action steers. */
  private void begin(Situation situation) {
    int horizon = situation.horizon();
    makeLevels(horizon);
    for (PartMove part : moves) {
      for (FactorMove move : part.moves) {
        move.beginDecision(situation);
      }
      loadBelief(part.part, situation.belief());
    }
    for (ModalityGroup group : scorer.groups) {
      group.beginDecision(situation);
    }
    for (int depth = 1; depth <= horizon; depth++) {
      commonNovelty[depth][0] = 0;
      for (PartMove part : moves) {
        if (!parts.isSteered(part.part)) {
          part.predict(
              situation.tables(),
              levels.get(depth - 1),
              1,
              0,
              1,
              levels.get(depth),
              commonNovelty[depth]);
        }
      }
    }
  }

  /**
   * Finds a level's values and its actions' probabilities. To explain, it returns the terms by lane
   * and action.
   */
  private Terms[][] weigh(Situation situation, Level level, int lanes, boolean explain) {
    Level next = levels.get(level.depth + 1);
    Terms[][] terms = new Terms[explain ? lanes : 0][actions];
    double[] lnHabits = lnHabits(situation, level.depth);
    double discount = situation.planning().discountAt(level.depth);
    double weight = situation.planning().precision() * discount;
    boolean last = next.depth == situation.horizon();
    int atOnce = Math.max(1, MOST_LANES / lanes);
    for (int first = 0; first < actions; first += atOnce) {
      int count = Math.min(atOnce, actions - first);
      predict(situation.tables(), level, lanes, first, count, next);
      scorer.score(situation, next, count * lanes);
      Terms[] own =
          explain
              ? scorer.terms(situation, next, count * lanes, commonNovelty[next.depth][0])
              : NO_TERMS;
      Terms[][] later = last ? terms : weigh(situation, next, count * lanes, explain);
      for (int action = first, child = 0; action < first + count; action++) {
        for (int lane = 0; lane < lanes; lane++, child++) {
          level.scores[lane][action] =
              lnHabits[action] + weight * next.gains[child] + (last ? 0 : next.values[child]);
          if (explain) {
            Terms step = own[child].scaled(discount).withHabit(lnHabits[action]);
            terms[lane][action] =
                last ? step : step.plus(1, Terms.mean(later[child], next.scores[child]));
          }
        }
      }
    }
    for (int lane = 0; lane < lanes; lane++) {
      level.values[lane] = PortableMath.softmax(level.scores[lane], actions);
    }
    return terms;
  }

  private void predict(Tables tables, Level from, int lanes, int firstAction, int count, Level to) {
    Arrays.fill(to.noveltyOfB, 0, count * lanes, 0);
    for (PartMove part : moves) {
      if (parts.isSteered(part.part)) {
        part.predict(tables, from, lanes, firstAction, count, to, to.noveltyOfB);
      }
    }
  }

  static double[] lnHabits(Situation situation, int depth) {
    ActionMasks masks = situation.masks();
    return masks == null || depth > 0
        ? situation.lnHabits()
        : masks.restrictNow(situation.lnHabits());
  }

  private void loadBelief(int part, Sparse belief) {
    double[][] states = levels.get(0).beliefs[part];
    for (double[] state : states) {
      state[0] = 0;
    }
    Sparse marginal = space.marginal(belief, parts.scope(part));
    for (int k = 0; k < marginal.size(); k++) {
      states[marginal.index(k)][0] = marginal.value(k);
    }
  }

  private void makeLevels(int horizon) {
    for (int depth = levels.size(); depth <= horizon; depth++) {
      levels.add(new Level(parts, depth, (int) Math.min(MOST_LANES, Math.pow(actions, depth))));
      commonNovelty = new double[depth + 1][1];
      if (depth > 0) {
        // Only a level that has another after it needs scores.
        Arrays.setAll(levels.get(depth - 1).scores, lane -> new double[actions]);
      }
    }
  }
}

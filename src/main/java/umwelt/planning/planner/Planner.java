package umwelt.planning.planner;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.inference.BeliefSpace;
import umwelt.inference.blocks.Blocks;
import umwelt.model.BadSettingException;
import umwelt.model.Numbers;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Tables;
import umwelt.planning.ActionMasks;
import umwelt.planning.Deliberation;
import umwelt.planning.Habits;
import umwelt.planning.InductiveCosts;
import umwelt.planning.InformationGain;
import umwelt.planning.PlanCost;
import umwelt.planning.PlanTree;
import umwelt.planning.PlannedModalities;
import umwelt.planning.Planning;
import umwelt.planning.PolicyNumbering;
import umwelt.planning.Search;
import umwelt.planning.Situation;
import umwelt.planning.Terms;
import umwelt.planning.dense.DenseTree;
import umwelt.planning.graph.GraphTree;
import umwelt.planning.graph.TooLarge;

/**
 * Turns a belief into probabilities for the next action. It cuts the belief into blocks, picks the
 * quicker tree of plans, and passes backward over it. An instance serves one thread, and agents
 * that differ at most in the numbers of their settings and tables.
 */
public final class Planner {
  private static final long MOST_LISTING_WORK = 30_000_000;
  private static final int MOST_CUTS_KEPT = 16;

  /** In place of the bits of the parts that are cut off. */
  private static final long WHOLE = -1;

  private final BeliefSpace space;
  private final PlannedModalities planned;
  private final Planning planning;
  private final Tables typical;
  private final BackwardPass backwardPass;

  /**
   * Parts of blocks that only modalities link to the rest. Plans observe nothing, so one that is
   * certain stays independent.
   */
  private final List<Scope> separable;

  private final Map<Long, Trees> byCut = new HashMap<>();
  private @Nullable Trees latest;
  private long latestCut;
  private InductiveCosts inductiveCosts = InductiveCosts.NONE;

  /** {@code typical} are the tables that the population's model begins with. */
  public Planner(BeliefSpace space, PlannedModalities planned, Planning planning, Tables typical) {
    this.space = space;
    this.planned = planned;
    this.planning = planning;
    this.typical = typical;
    backwardPass = new BackwardPass(space.structure().actions());
    boolean cuts =
        !space.isFactored()
            && planning.search() == Search.POLICIES
            && !planning.adaptsPrecision()
            && planning.informationGain() != InformationGain.TRAJECTORY;
    Blocks moving = Blocks.movingTogether(space.structure());
    separable =
        IntStream.range(0, cuts ? moving.count() : 0)
            .mapToObj(moving::scope)
            .filter(part -> !part.equals(space.blocks().scope(space.blocks().of(part.factor(0)))))
            .limit(Long.SIZE - 1)
            .toList();
  }

  /**
   * Writes the probability of each action.
   *
   * @return the probability of the outcomes that pruning left out
   */
  public double plan(Situation situation, double[] probabilities) {
    List<Terms> terms = weigh(situation, situation.planning().prune() > 0, probabilities);
    double pruned = 0;
    for (int action = 0; action < terms.size(); action++) {
      pruned += probabilities[action] * terms.get(action).pruned();
    }
    return pruned;
  }

  /**
   * The same decision by the same search, term by term. Listing the policies may cost far more than
   * deciding, so they are left out where there are more than {@code mostListed} or they do not fit.
   */
  public Deliberation explain(Situation situation, int mostListed) {
    double[] probabilities = new double[space.structure().actions()];
    List<Terms> terms = weigh(situation, true, probabilities);
    List<Deliberation.Option> options =
        IntStream.range(0, probabilities.length)
            .mapToObj(
                action ->
                    new Deliberation.Option(
                        List.of(action), terms.get(action), 0, probabilities[action]))
            .toList();
    if (planning.search() != Search.POLICIES) {
      return new Deliberation(options, options);
    }
    Trees trees = trees(situation);
    Sparse belief = trees.belief(situation);
    DenseTree dense = trees.dense(situation, belief);
    boolean listed =
        policyCount(situation) <= mostListed
            && (planning.scoresEachPolicy()
                || ((dense == null || dense.cost(situation).operations() <= MOST_LISTING_WORK)
                    && scorePolicies(situation, trees.graph(), belief)));
    if (!listed) {
      return new Deliberation(options, List.of());
    }
    inductiveCosts =
        new InductiveCosts(inductiveCosts.byAction(), trees.graph().policies.inductiveCosts());
    return new Deliberation(options, trees.graph().policies.policies(situation.planning()));
  }

  /** That of the last decision, where it adapts. */
  public double precision() {
    return Objects.requireNonNull(latest).graph().policies.precision();
  }

  /** Those of the last {@link #explain}, for an agent that has goals. */
  public InductiveCosts inductiveCosts() {
    return inductiveCosts;
  }

  /** Costs one decision on a new planner, and refuses one that is or will become too large. */
  public PlanCost trial(Situation situation) {
    Trees trees = trees(situation);
    DenseTree dense = trees.dense(situation, trees.belief(situation));
    if (dense != null) {
      return dense.cost(situation);
    }
    double policies = policyCount(situation);
    boolean willStopMerging = learnsNoisyMoves(situation.tables());
    if (willStopMerging && policies > PlanCost.MOST_BELIEFS) {
      throw tooLarge(situation);
    }
    trees.graph().beginTrial();
    try {
      attempt(situation, false, new double[space.structure().actions()]);
    } catch (TooLarge full) {
      throw tooLarge(situation);
    }
    return trees.graph().cost(policies, willStopMerging);
  }

  private List<Terms> weigh(Situation situation, boolean explain, double[] probabilities) {
    for (int tries = 0; tries < 2; tries++) {
      try {
        return attempt(situation, explain, probabilities);
      } catch (TooLarge full) {
        // It may only be full of earlier plans.
        trees(situation).graph().clear();
      }
    }
    throw tooLarge(situation);
  }

  /** Returns the actions' terms if it is to explain, and otherwise none. */
  private List<Terms> attempt(Situation situation, boolean explain, double[] probabilities) {
    Trees trees = trees(situation);
    Sparse belief = trees.belief(situation);
    PlanTree dense = trees.dense(situation, belief);
    PlanTree tree = dense == null ? trees.graph() : dense;
    tree.begin(situation, belief, explain);
    if (planning.scoresEachPolicy()) {
      trees.graph().scorePolicies(probabilities);
    } else {
      backwardPass.run(situation, trees.space, tree, explain, probabilities);
    }
    if (!explain) {
      return List.of();
    }
    inductiveCosts =
        new InductiveCosts(
            planning.scoresEachPolicy()
                ? new double[probabilities.length]
                : backwardPass.inductiveCosts(),
            new double[0]);
    return planning.scoresEachPolicy()
        ? trees.graph().policies.byAction(situation.planning().habits(), inductiveCosts.byAction())
        : backwardPass.terms();
  }

  /** False if they do not fit, or if masks that were met earlier rule some of them out. */
  private boolean scorePolicies(Situation situation, GraphTree graph, Sparse belief) {
    ActionMasks masks = situation.masks();
    if (policyCount(situation) > PolicyNumbering.MOST_POLICIES
        || (masks != null && masks.remembersAny())) {
      return false;
    }
    try {
      graph.begin(situation, belief, true);
      graph.scorePolicies(new double[space.structure().actions()]);
      return true;
    } catch (TooLarge full) {
      graph.clear();
      return false;
    }
  }

  private Trees trees(Situation situation) {
    // Whether an episode goes on depends on all factors, so knowing it links every block.
    long cut =
        situation.tables().endings() == null
            ? certainParts(situation.belief())
            : space.isFactored() || space.blocks().count() == 1 ? 0 : WHOLE;
    if (latest == null || cut != latestCut) {
      if (byCut.size() == MOST_CUTS_KEPT) {
        byCut.clear();
      }
      latest = byCut.get(cut);
      if (latest == null) {
        latest =
            new Trees(
                cut == 0 ? space : BeliefSpace.exact(blocks(cut)),
                space,
                planned,
                planning,
                typical);
        byCut.put(cut, latest);
      }
      latestCut = cut;
    }
    return latest;
  }

  private Blocks blocks(long cut) {
    return cut == WHOLE
        ? Blocks.whole(space.structure())
        : space
            .blocks()
            .splitOff(BitSet.valueOf(new long[] {cut}).stream().mapToObj(separable::get).toList());
  }

  private long certainParts(Sparse belief) {
    long certain = 0;
    for (int part = 0; part < separable.size(); part++) {
      certain |= space.blocks().isCertain(belief, separable.get(part)) ? 1L << part : 0;
    }
    return certain;
  }

  /** Such an agent's beliefs are equal at first, and cease to be as it learns. */
  private boolean learnsNoisyMoves(Tables tables) {
    return !planning.scoresEachPolicy()
        && planning.search() != Search.BACKWARD
        && IntStream.range(0, space.structure().factorCount())
            .anyMatch(
                f ->
                    space.structure().controlCount(f) > 1
                        && tables.countsOfB(f) != null
                        && !tables.b(f).isDeterministic());
  }

  private double policyCount(Situation situation) {
    Habits habits = situation.planning().habits();
    return habits.isListed()
        ? habits.size()
        : Math.pow(space.structure().actions(), situation.horizon());
  }

  private BadSettingException tooLarge(Situation situation) {
    return new BadSettingException(
        "planning.horizon",
        "looking "
            + Numbers.count(situation.horizon(), "step")
            + " ahead with "
            + Numbers.count(space.structure().actions(), "action")
            + " ("
            + Numbers.count(policyCount(situation))
            + " policies) reaches too many different beliefs. Set planning.horizon lower"
            + (planning.search() == Search.SOPHISTICATED ? ", set planning.prune" : "")
            + (planning.search() == Search.BACKWARD ? "" : ", or use planning.type = backward"));
  }
}

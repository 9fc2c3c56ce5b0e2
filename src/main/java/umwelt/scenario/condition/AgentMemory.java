package umwelt.scenario.condition;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import umwelt.agent.ActiveInference;
import umwelt.agent.AgentDesign;
import umwelt.inference.Inference;
import umwelt.inference.blocks.Blocks;
import umwelt.learning.ModelError;
import umwelt.learning.Update;
import umwelt.model.BadInputException;
import umwelt.model.Dirichlet;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.planning.PlanCost;
import umwelt.world.Episode;
import umwelt.world.Seating;
import umwelt.world.sampled.SampledWorld;
import umwelt.world.shared.SharedWorld;

/**
 * What one agent takes in memory beyond its actor, in bytes.
 *
 * @param growth what it gains by the last episode
 * @param scratch what its population needs on each thread
 * @param saved what it takes as a saved state, after the last episode
 */
public record AgentMemory(double atFirst, double growth, double scratch, double saved) {
  static final AgentMemory NONE = new AgentMemory(0, 0, 0, 0);

  /**
   * An entry above a flat prior: its row, prior, gain and mean, and its places in two checkpoints.
   */
  private static final double PER_GAINED_ENTRY = 64;

  /** The same where the table is listed whole, so that the rows and the prior are shared. */
  private static final double PER_WHOLE_ENTRY = 44;

  private static final int STEPS_TRIED = 4;
  private static final double MOST_OPERATIONS_TRIED = 5e6;

  /** How many next states a move is taken to have, where the world's model does not say. */
  private static final double USUAL_SUCCESSORS = 2;

  static AgentMemory of(AgentDesign design, Scenario scenario) {
    GenerativeModel model = design.model();
    Structure structure = model.structure();
    double experience = (double) scenario.episodes() * scenario.steps();
    boolean learns = model.learnedSlots().length > 0;
    boolean noisyMoves =
        IntStream.range(structure.slotB(0), structure.slotD(0))
            .anyMatch(slot -> !model.table(slot).isDeterministic());
    ActiveInference later = learns || noisyMoves ? afterSomeSteps(design, scenario.steps()) : null;
    int[] spread =
        later == null
            ? new int[0]
            : Arrays.stream(later.beliefs())
                .mapToInt(belief -> (int) Arrays.stream(belief).filter(p -> p > 0).count())
                .toArray();
    double planning =
        later != null && noisyMoves
            ? planning(design, later, scenario.decisions())
            : (double) design.cost().bytes();
    design.releaseScratch();
    double atFirst = 0;
    double growth = 0;
    double saved = 0;
    for (int slot : model.learnedSlots()) {
      Table table = model.table(slot);
      atFirst += 200 + 24.0 * table.listed() + (table.hasFloors() ? 36.0 : 16.0) * table.columns();
      atFirst += keptTerms(design, slot) * 8.0 * table.listed();
      saved += 4 + (table.hasFloors() ? 16.0 : 8.0) * table.listed();
      if (table.hasFloors()) {
        // An update touches every column and row that the beliefs give any probability.
        double touched =
            Arrays.stream(structure.given(slot).factors())
                .mapToDouble(f -> spread[f])
                .reduce(
                    structure.kind(slot) == 'A' ? 1 : spread[structure.owner(slot)],
                    (a, b) -> a * b);
        double perColumn =
            touched > 1
                ? table.rows()
                : successors(structure, slot, scenario.schedule().first().model());
        boolean whole = touched > 1 && Dirichlet.listsWhole(table, touched);
        double entries =
            whole
                ? table.columns() * perColumn
                : Math.min(experience * touched, table.columns() * perColumn);
        growth += (whole ? PER_WHOLE_ENTRY : PER_GAINED_ENTRY) * entries;
        saved += 16 * entries;
      }
    }
    Blocks blocks =
        design.inference() == Inference.EXACT
            ? Blocks.linked(structure)
            : Blocks.ofEachFactor(structure);
    double belief = entries(blocks, f -> later == null ? 1 : spread[f]);

    // Looking back keeps a prior, a belief and a smoothed belief for each step.
    double smoothing =
        !learns || design.learning().when() == Update.STEP
            ? 0
            : scenario.steps() * (400 + 36 * belief);
    IntToDoubleFunction kept =
        f ->
            structure.kept().positionOf(f) < 0
                ? 1
                : structure.only(f).states()
                    * (model.counts(structure.slotK(f)) == null
                        ? 1
                        : structure.given(structure.slotK(f)).states());
    double carried = structure.keepsAny() ? 12 * entries(blocks, kept) : 0;
    return new AgentMemory(
        atFirst + 12 * belief + carried, growth, planning + smoothing, saved + carried);
  }

  /** Those of a belief that allows so many states of each factor. */
  private static double entries(Blocks blocks, IntToDoubleFunction possible) {
    return IntStream.range(0, blocks.count())
        .mapToDouble(
            block ->
                IntStream.of(blocks.scope(block).factors())
                    .mapToDouble(possible)
                    .reduce(1, (a, b) -> a * b))
        .sum();
  }

  /** How many terms of novelty or of entropy are kept for each count. */
  private static int keptTerms(AgentDesign design, int slot) {
    Table table = design.model().table(slot);
    boolean longColumns = design.model().structure().kind(slot) == 'A' && table.hasLongColumns();
    return (design.planning().novelty() ? 1 : 0) + (longColumns ? 1 : 0);
  }

  /** A Q-learner keeps a row, and a copy for the checkpoint, for each observation that it meets. */
  static AgentMemory ofQLearner(int[] outcomes, int actions, Scenario scenario) {
    GenerativeModel world = scenario.schedule().first().model();
    double all = 1;
    double possible = world.structure().everything().states();
    for (int m = 0; m < outcomes.length; m++) {
      all *= outcomes[m];
      possible *=
          scenario.schedule().first() instanceof SharedWorld
              ? outcomes[m]
              : Math.min(outcomes[m], world.table(m).rowsPerColumn());
    }
    double experience = (double) scenario.episodes() * scenario.steps();
    double known = Math.min(all, possible);
    // A wandering agent meets most observations several times.
    double met = known * experience / (experience + 2 * known);
    return new AgentMemory(0, met * (90 + 16.0 * actions), 0, met * 8 * (actions + 1));
  }

  private static double successors(Structure own, int slot, GenerativeModel world) {
    int truth = ModelError.counterpart(own, slot, world.structure());
    return truth < 0 || world.counts(truth) != null
        ? USUAL_SUCCESSORS
        : world.table(truth).rowsPerColumn();
  }

  /**
   * Noisy moves spread the beliefs, so later decisions are larger, and the graph keeps earlier
   * ones.
   */
  private static double planning(AgentDesign design, ActiveInference later, double decisions) {
    PlanCost cost = design.cost();
    if (cost.operations() < MOST_OPERATIONS_TRIED && later.horizon() > 0) {
      try {
        PlanCost then = later.cost();
        cost = then.bytes() > cost.bytes() ? then : cost;
      } catch (BadInputException tooLarge) {
        // The run will say so if it meets such a belief.
        return PlanCost.MOST_BYTES;
      }
    }
    double kept =
        design.learnsDynamics()
            ? 0
            : Math.min(PlanCost.MOST_BELIEFS_KEPT, decisions * cost.beliefs() / 2);
    return (double) cost.bytes() * (1 + kept / Math.max(1, cost.beliefs()));
  }

  /** An agent a few steps into an episode that is drawn from its own model. */
  private static ActiveInference afterSomeSteps(AgentDesign design, int steps) {
    Structure structure = design.model().structure();
    RandomGenerator random = new SplittableRandom(0);
    Episode world = new SampledWorld(design.model()).begin(Seating.of(List.of("")), random);
    ActiveInference agent = new ActiveInference(design);
    int[] outcomes = new int[structure.modalityCount()];
    for (int left = Math.min(steps / 2 + 1, STEPS_TRIED); left > 0; left--) {
      world.observe(0, outcomes);
      agent.observe(outcomes, 0);
      int action = random.nextInt(structure.actions());
      agent.took(action);
      world.act(new int[] {action});
    }
    return agent;
  }
}

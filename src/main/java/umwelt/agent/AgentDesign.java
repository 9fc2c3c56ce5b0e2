package umwelt.agent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.inference.Inference;
import umwelt.learning.Learning;
import umwelt.learning.ModelReduction;
import umwelt.learning.Symmetry;
import umwelt.model.GenerativeModel;
import umwelt.model.Internal;
import umwelt.model.Preferences;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Tables;
import umwelt.planning.InformationGain;
import umwelt.planning.PlanCost;
import umwelt.planning.PlannedModalities;
import umwelt.planning.Planning;
import umwelt.planning.Selection;

/** A model and the settings that go with it. It is immutable, and all its agents share it. */
public final class AgentDesign {
  private static final AtomicLong MADE = new AtomicLong();

  /** It stands for this design in a cache, which must not keep the design alive. */
  final long id = MADE.incrementAndGet();

  final GenerativeModel model;
  final int steps;
  final Planning planning;
  final Preferences preferences;
  final Selection selection;
  final double actionPrecision;
  final double lapse;
  final Learning learning;
  final ModelReduction reduction;
  final boolean learns;
  final double[] habitPrior;
  final int[] blind;
  final int[] common;
  final double trust;

  /** Whether its agents' learning or planning reads more than the latest step. */
  final boolean looksBack;

  /** Whether agents with equal beliefs plan alike, since nothing else that is theirs has a say. */
  final boolean sharesDecisions;

  /**
   * For each modality its outcomes and one more for unseen, if agents with equal beliefs perceive
   * alike and one number can stand for an observation.
   */
  final int @Nullable [] observationSizes;

  /** The tables of all its agents, if they learn none. */
  private final @Nullable Tables fixedTables;

  private final @Nullable Tables fixedForPerception;
  private final boolean learnsDynamics;
  private final PlannedModalities planned;
  private final Inference inference;
  private final Workspaces workspaces;
  private final PlanCost cost;

  AgentDesign(AgentBuilder builder, @Nullable AgentDesign sibling) {
    model = builder.model;
    steps = builder.steps;
    common = builder.common;
    trust = builder.trust;
    inference = builder.inference;
    planning = builder.planning();
    preferences =
        builder.utility
            ? model.preferences()
            : sibling == null ? Preferences.none(model.structure()) : sibling.preferences;
    selection = builder.selection;
    actionPrecision = builder.actionPrecision;
    lapse = builder.lapse;
    learning = builder.learning();
    reduction = builder.reduction;
    learns = model.learnedSlots().length > 0;
    Structure structure = model.structure();
    learnsDynamics = Arrays.stream(model.learnedSlots()).anyMatch(s -> s < structure.slotD(0));
    habitPrior = builder.habitPrior(planning.habits());
    boolean smoothsToCarry = structure.keepsAny() && inference != Inference.EXACT;
    looksBack = learns || learnsHabits() || planning.scoresEachPolicy() || smoothsToCarry;
    sharesDecisions = !learnsDynamics && !learnsHabits() && !planning.scoresEachPolicy();
    int[] sizes = structure.modalities().stream().mapToInt(m -> m.size() + 1).toArray();
    double observations = Arrays.stream(sizes).asDoubleStream().reduce(1, (a, b) -> a * b);
    observationSizes = learns || observations > 0x1p62 ? null : sizes;
    fixedTables = learns ? null : new Tables(model);
    fixedForPerception =
        fixedTables != null && learning.expectedLog() ? fixedTables.expectedLog() : fixedTables;
    blind = modalities(m -> builder.blind.get(m) || !model.isObserved(m));
    planned =
        new PlannedModalities(
            modalities(m -> !builder.blind.get(m) && model.isObserved(m)),
            modalities(m -> !builder.blind.get(m) && !model.isObserved(m)),
            planning.informationGain() != InformationGain.NONE
                && (model.task().chanceInforms() || learnsDynamics()),
            builder.payment);
    workspaces = sibling == null ? new Workspaces(model, inference, planned) : sibling.workspaces;
    cost = sibling == null ? trial() : sibling.cost;
  }

  /** Begins a design for episodes of {@code steps} observations. The defaults are the paper's. */
  public static AgentBuilder builder(GenerativeModel model, int steps) {
    return new AgentBuilder(model, steps);
  }

  public Agent newAgent() {
    return new Agent(this);
  }

  public GenerativeModel model() {
    return model;
  }

  /** What is allowed but probably not meant, such as a start too symmetric to learn from. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(Symmetry.warnings(model, planned.observed()));
    if (planning.novelty() && !learnsDynamics()) {
      warnings.add("planning.novelty has no effect, because no A or B is learned");
    }
    return warnings;
  }

  /** The size of the first decision in an episode. */
  @Internal
  public PlanCost cost() {
    return cost;
  }

  @Internal
  public Planning planning() {
    return planning;
  }

  @Internal
  public Inference inference() {
    return inference;
  }

  @Internal
  public Learning learning() {
    return learning;
  }

  @Internal
  public ModelReduction reduction() {
    return reduction;
  }

  @Internal
  public Selection selection() {
    return selection;
  }

  /** Whether the agents' actions are drawn with other probabilities than the plans' own. */
  @Internal
  public boolean sharpens() {
    return selection == Selection.BEST || actionPrecision != 1 || lapse > 0;
  }

  @Internal
  public boolean learnsHabits() {
    return habitPrior.length > 0;
  }

  /** Whether an A or a B is learned. */
  @Internal
  public boolean learnsDynamics() {
    return learnsDynamics;
  }

  /** The factors that its messages are about, in rising order. */
  @Internal
  public int[] common() {
    return common.clone();
  }

  /** Whether the agents see a modality. */
  @Internal
  public boolean sees(int modality) {
    return Arrays.binarySearch(blind, modality) < 0;
  }

  /** Frees every thread's scratch space. It is made again if it is needed. */
  @Internal
  public void releaseScratch() {
    workspaces.release();
  }

  /** Those of a new agent. */
  Tables tables() {
    return fixedTables == null ? new Tables(model) : fixedTables;
  }

  /** The tables under which an agent with these infers states. */
  Tables forPerception(Tables tables) {
    if (!learning.expectedLog()) {
      return tables;
    }
    return fixedForPerception == null ? tables.expectedLog() : fixedForPerception;
  }

  Workspace workspace() {
    return workspaces.get();
  }

  private int[] modalities(IntPredicate wanted) {
    return IntStream.range(0, model.structure().modalityCount()).filter(wanted).toArray();
  }

  /** Plans the first decision, after the likeliest observation of the likeliest first state. */
  private PlanCost trial() {
    Structure structure = model.structure();
    Sparse column = new Sparse();
    int[] state = new int[structure.factorCount()];
    for (int f : structure.startOrder()) {
      int slot = structure.slotD(f);
      model.table(slot).column(structure.given(slot).indexOf(state), column);
      state[f] = column.mode();
    }
    int[] outcomes = new int[structure.modalityCount()];
    for (int m = 0; m < outcomes.length; m++) {
      model.table(structure.slotA(m)).column(structure.given(m).indexOf(state), column);
      outcomes[m] = column.mode();
    }
    try {
      ActiveInference agent = new ActiveInference(this);
      agent.observe(outcomes, 0);

      return steps == 1 ? new PlanCost(0, 0, 0, 0) : agent.cost();
    } finally {
      releaseScratch();
    }
  }
}

package umwelt.agent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.inference.Inference;
import umwelt.learning.Learning;
import umwelt.learning.Symmetry;
import umwelt.model.GenerativeModel;
import umwelt.model.Internal;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.planning.Planner;
import umwelt.planning.Planning;
import umwelt.planning.Selection;
import umwelt.planning.Senses;

/** A model and the settings that go with it. It is immutable, and all its agents share it. */
public final class AgentDesign {
  final GenerativeModel model;
  final int steps;
  final Planning planning;
  final Selection selection;
  final double actionPrecision;
  final Learning learning;
  final boolean learns;
  final double[] habitPrior;
  final int[] blind;
  private final Senses senses;
  private final Inference inference;
  private final ThreadLocal<Workspace> workspaces;
  private final Planner.Cost cost;

  AgentDesign(AgentBuilder builder, @Nullable AgentDesign sibling) {
    model = builder.model;
    steps = builder.steps;
    inference = builder.inference;
    planning = builder.planning();
    selection = builder.selection;
    actionPrecision = builder.actionPrecision;
    learning = builder.learning();
    learns = model.learnedSlots().length > 0;
    habitPrior = builder.habitPrior(planning.habits());
    blind = modalities(m -> builder.blind.get(m) || !model.isObserved(m));
    senses =
        new Senses(
            modalities(m -> !builder.blind.get(m) && model.isObserved(m)),
            modalities(m -> !builder.blind.get(m) && !model.isObserved(m)));
    workspaces =
        sibling == null
            ? ThreadLocal.withInitial(blank(model, inference, senses))
            : sibling.workspaces;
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
    List<String> warnings = new ArrayList<>(Symmetry.warnings(model, senses.observed()));
    if (planning.novelty()
        && Arrays.stream(model.learnedSlots()).allMatch(s -> model.structure().kind(s) == 'D')) {
      warnings.add("planning.novelty has no effect, because no A or B is learned");
    }
    return warnings;
  }

  /** The size of the first decision in an episode. */
  @Internal
  public Planner.Cost cost() {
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

  Workspace workspace() {
    return workspaces.get();
  }

  private int[] modalities(IntPredicate wanted) {
    return IntStream.range(0, model.structure().modalityCount()).filter(wanted).toArray();
  }

  private static Supplier<Workspace> blank(GenerativeModel model, Inference type, Senses senses) {
    return () -> new Workspace(model, type, senses);
  }

  /** Plans the first decision, after the likeliest observation of the likeliest first state. */
  private Planner.Cost trial() {
    Structure structure = model.structure();
    Sparse column = new Sparse();
    int[] state = new int[structure.factorCount()];
    for (int f = 0; f < state.length; f++) {
      model.table(structure.slotD(f)).column(0, column);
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
      return steps == 1 ? new Planner.Cost(0, 0, 0, 0) : workspace().planner(agent).trial(agent);
    } finally {
      workspaces.remove();
    }
  }
}

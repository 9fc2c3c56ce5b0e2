package umwelt.agent;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.inference.BeliefSpace;
import umwelt.inference.BeliefUpdate;
import umwelt.inference.Carried;
import umwelt.inference.Heard;
import umwelt.inference.Hearing;
import umwelt.inference.History;
import umwelt.inference.Smoother;
import umwelt.inference.Smoothing;
import umwelt.inference.UpperLevel;
import umwelt.learning.HabitCounts;
import umwelt.learning.Learning;
import umwelt.learning.Update;
import umwelt.model.Accumulator;
import umwelt.model.Dirichlet;
import umwelt.model.Endings;
import umwelt.model.Preferences;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Tables;
import umwelt.planning.ActionMasks;
import umwelt.planning.Deliberation;
import umwelt.planning.InductiveCosts;
import umwelt.planning.PlanCost;
import umwelt.planning.Planning;
import umwelt.planning.Selection;
import umwelt.planning.Situation;

/** The paper's agent: its counts, its present belief, and the episode so far. */
public final class ActiveInference implements SimulatedAgent, Situation {
  /** The places of a filter step's numbers in its cache entry. */
  private static final int SURPRISE = 0;

  private static final int GAIN = 1;
  private static final int IMPOSSIBLE = 2;
  private static final int UNCONVERGED = 3;
  static final int PERCEPTION_NUMBERS = 4;

  /** In place of the action before an episode's first observation. */
  private static final int AT_START = History.WAITED - 1;

  private final AgentDesign design;
  private final History history;
  private final Sparse belief = new Sparse();
  private final @Nullable HabitCounts habitCounts;

  private Tables tables;

  /** The tables under which states are inferred. */
  private Tables perceiving;

  private @Nullable ActionMasks masks;
  private @Nullable Consumer<Explanation.Perception> listener;

  /** From 1. */
  private int episode = 1;

  private double latestSurprise;
  private double surprise;
  private double informationGain;
  private double pruned;
  private int impossible;
  private int unconverged;

  public ActiveInference(AgentDesign design) {
    this.design = design;
    tables = design.tables();
    history = new History(design.model.structure().modalityCount(), design.looksBack);
    habitCounts = design.habitPrior.length == 0 ? null : new HabitCounts(design.habitPrior);
    perceiving = forPerception();
  }

  @Override
  public void begin(RandomGenerator random, int number) {
    begin(number);
  }

  /** Says which episode comes next. */
  public void begin(int number) {
    episode = number;
  }

  @Override
  public void observe(int[] outcomes, double reward) {
    addObservation(outcomes);
    BeliefCache.Cached shared = sharedPerception();
    if (shared != null && shared.known) {
      double[] numbers = shared.numbers;
      tally(numbers[SURPRISE], numbers[GAIN], numbers[IMPOSSIBLE] > 0, numbers[UNCONVERGED] > 0);
      belief.copyFrom(shared.next);
    } else {
      perceive(null, shared);
    }
  }

  /** The latest filter step's place in the cache, if others with its belief would take the same. */
  private BeliefCache.@Nullable Cached sharedPerception() {
    int[] sizes = design.observationSizes;
    int step = step();
    if (sizes == null || listener != null || (step == 0 && !history.carried().isNothing())) {
      return null;
    }
    long observation = 0;
    for (int m = 0; m < sizes.length; m++) {
      observation = observation * sizes[m] + history.outcome(step, m) + 1;
    }
    if (step == 0) {
      belief.clear();
    }
    int action = step == 0 ? AT_START : history.action(step - 1);
    return design.workspace().perceptions.find(design, belief, step, action, observation);
  }

  /** Observes, and then takes in what others have said. Its trust is applied here. */
  @Override
  public void observe(
      int[] outcomes, double reward, double[][] lnWeights, List<Heard.OthersStep> steps) {
    Explanation.Perception alone = listener == null ? null : perception(foresee(outcomes));
    addObservation(outcomes);
    history.addHeard(
        new Listening(design, perceiving, history.carried(), belief).weigh(lnWeights, steps));
    perceive(alone, null);
  }

  /**
   * What it would tell others about each common factor after an observation, by the factor's name.
   * It changes nothing.
   *
   * @param evidence whether to give the likelihood of that observation alone, or else its whole
   *     belief
   */
  @Override
  public Map<String, double[]> message(int[] outcomes, boolean evidence) {
    BeliefUpdate update = foresee(outcomes);
    Hearing hearing = design.workspace().hearing;
    Map<String, double[]> lnWeights = new LinkedHashMap<>();
    for (int f : design.common) {
      lnWeights.put(
          design.model.factors().get(f).name(),
          evidence
              ? hearing.lnLikelihood(perceiving, update.prior(), update.accepted(), f)
              : hearing.lnBelief(update.belief(), f));
    }
    return lnWeights;
  }

  /** Perceives an observation without keeping it. */
  private BeliefUpdate foresee(int[] outcomes) {
    Workspace workspace = design.workspace();
    addObservation(outcomes);
    workspace.filter.perceive(perceiving, history, step(), belief, workspace.beliefUpdate);
    history.removeObservation();
    return workspace.beliefUpdate;
  }

  private void addObservation(int[] outcomes) {
    history.addObservation(outcomes);
    for (int modality : design.blind) {
      history.hide(step(), modality);
    }
  }

  /**
   * @param alone the step as it would have been without messages, for the listener
   * @param shared where to leave the step for others
   */
  private void perceive(
      Explanation.@Nullable Perception alone, BeliefCache.@Nullable Cached shared) {
    Workspace workspace = design.workspace();
    int step = step();
    BeliefUpdate beliefUpdate = workspace.beliefUpdate;
    if (design.learns && design.learning.when() == Update.EPISODE) {
      beliefUpdate = workspace.learner.smoother().follow(perceiving, history, belief, beliefUpdate);
    } else {
      workspace.filter.perceive(perceiving, history, step, belief, beliefUpdate);
    }
    double gain = Math.max(0, beliefUpdate.belief().divergenceFrom(beliefUpdate.prior()));
    tally(beliefUpdate.surprise(), gain, beliefUpdate.impossible(), !beliefUpdate.converged());
    if (shared != null && beliefUpdate.belief().size() <= BeliefCache.LARGEST) {
      shared.numbers[SURPRISE] = beliefUpdate.surprise();
      shared.numbers[GAIN] = gain;
      shared.numbers[IMPOSSIBLE] = beliefUpdate.impossible() ? 1 : 0;
      shared.numbers[UNCONVERGED] = beliefUpdate.converged() ? 0 : 1;
      shared.next.copyFrom(beliefUpdate.belief());
      shared.known = true;
    }
    if (listener != null) {
      Explanation.Perception whole = perception(beliefUpdate);
      listener.accept(
          alone == null
              ? whole
              : new Explanation.Perception(
                  whole.belief(),
                  whole.surprise(),
                  alone.freeEnergy(),
                  whole.impossible(),
                  whole.converged(),
                  alone.belief()));
    }
    if (design.learns && design.learning.when() == Update.STEP) {
      workspace.learner.afterStep(
          tables, perceiving, history, belief, beliefUpdate, design.learning);
      perceiving = forPerception();
    }
    belief.copyFrom(beliefUpdate.belief());
  }

  private void tally(double surprised, double gain, boolean wasImpossible, boolean stoppedShort) {
    latestSurprise = surprised;
    surprise += surprised;
    informationGain += gain;
    impossible += wasImpossible ? 1 : 0;
    unconverged += stoppedShort ? 1 : 0;
  }

  @Override
  public void allow(boolean[] mask) {
    if (masks == null && mask.length == 0) {
      return;
    }
    masks = masks == null ? new ActionMasks() : masks;
    masks.allow(mask);
    Structure structure = design.model.structure();
    if (design.learnsDynamics() && Endings.fit(structure)) {
      masks.remember(design.workspace().space.marginal(belief, structure.everything()));
    }
  }

  @Override
  public void maskUnknown() {
    if (masks != null) {
      masks.allow(new boolean[0]);
    }
  }

  @Override
  public int act(RandomGenerator random) {
    Workspace workspace = design.workspace();
    pruned += plan(workspace);
    int action =
        design.lapse > 0
            ? Selection.SAMPLE.choose(drawnFrom(workspace.probabilities), 1, random)
            : design.selection.choose(workspace.probabilities, design.actionPrecision, random);
    took(action);
    return action;
  }

  /** Writes the workspace's probabilities, and returns the probability that was pruned. */
  private double plan(Workspace workspace) {
    double[] probabilities = workspace.probabilities;
    BeliefCache.Cached shared = sharedDecision(workspace);
    if (shared == null) {
      return workspace.planner(this).plan(this, probabilities);
    }
    int actions = probabilities.length;
    if (shared.known) {
      for (int action = 0; action < actions; action++) {
        probabilities[action] = shared.numbers[action];
      }
    } else {
      shared.numbers[actions] = workspace.planner(this).plan(this, probabilities);
      System.arraycopy(probabilities, 0, shared.numbers, 0, actions);
      shared.known = true;
    }
    return shared.numbers[actions];
  }

  /** The next decision's place in the cache, if others with its belief would make the same. */
  private BeliefCache.@Nullable Cached sharedDecision(Workspace workspace) {
    if (!design.sharesDecisions || (masks != null && masks.remembersAny())) {
      return null;
    }
    long when = (long) horizon() << 32 | design.preferences.representative(step() + 1);
    // A mask that allows everything may still lead to another method, and so to other last bits.
    return masks == null
        ? workspace.decisions.find(design, belief, step(), when, 0)
        : workspace.decisions.find(design, belief, step(), ~when, masks.forbiddenBits());
  }

  @Override
  public void pass() {
    took(History.WAITED);
  }

  @Override
  public Experience learn(EpisodeEnd end) {
    Learning learning = design.learning;
    boolean terminated = end == EpisodeEnd.TERMINATED;
    Carried carried = carry();
    if ((terminated || tables.endings() != null) && design.learnsDynamics()) {
      design.workspace().learner.updateEndings(tables, perceiving, history, terminated, learning);
    }
    if (design.learns && learning.when() == Update.EPISODE) {
      design.workspace().learner.afterEpisode(tables, history, learning);
      perceiving = forPerception();
    }
    if (design.learns && design.reduction.isDueAfter(episode)) {
      design.reduction.apply(tables, design.model.learnedSlots());
      perceiving = forPerception();
    }
    if (habitCounts != null) {
      habitCounts.update(
          learning.retention(),
          counts ->
              planning().habits().countChoices(history, design.steps, learning.rate(), counts));
    }
    double meanPruned = planning().prune() > 0 ? pruned / Math.max(1, step()) : Double.NaN;
    Experience experience =
        new Experience(surprise, informationGain, impossible, unconverged, meanPruned);
    history.clear(carried);
    // A restored agent has no masks unless it remembers some, and must plan in the same way.
    masks = masks != null && masks.remembersAny() ? masks : null;
    surprise = 0;
    informationGain = 0;
    pruned = 0;
    impossible = 0;
    unconverged = 0;
    return experience;
  }

  /** What this episode leaves to the next, by the tables under which it was perceived. */
  private Carried carry() {
    if (!design.model.structure().keepsAny()) {
      return Carried.NOTHING;
    }
    Workspace workspace = design.workspace();
    UpperLevel upper = workspace.space.upperLevel();
    if (!workspace.space.isFactored() || !upper.hasDependentStarts()) {
      return upper.carry(tables, belief);
    }
    Smoother smoother = workspace.learner.smoother();
    smoother.smooth(perceiving, history, design.learning.smoothing());
    return upper.carry(tables, smoother.smoothed(step()));
  }

  /** Between episodes, what it expects of the next one's first step, by factor and state. */
  public double[][] expectedStart() {
    BeliefSpace space = design.workspace().space;
    Sparse start = new Sparse();
    space.initial(tables, history.carried(), start);
    return space.marginals(start);
  }

  @Override
  public double[] actionProbabilities() {
    Workspace workspace = design.workspace();
    plan(workspace);
    return drawnFrom(workspace.probabilities);
  }

  @Override
  public double adaptedPrecision() {
    if (!planning().adaptsPrecision()) {
      return Double.NaN;
    }
    Workspace workspace = design.workspace();
    plan(workspace);
    return workspace.planner(this).precision();
  }

  @Override
  public double[][] expectedOutcomes() {
    Structure structure = design.model.structure();
    int[] nothing = new int[structure.modalityCount()];
    Arrays.fill(nothing, BeliefSpace.UNSEEN);
    Sparse prior = foresee(nothing).prior();
    Sparse outcomes = new Sparse();
    double[][] expected = new double[nothing.length][];
    for (int m = 0; m < expected.length; m++) {
      tables
          .a(m)
          .mix(
              design.workspace().space.marginal(prior, structure.given(m)),
              1,
              0,
              new Accumulator(),
              outcomes);
      expected[m] = IntStream.range(0, tables.a(m).rows()).mapToDouble(outcomes::get).toArray();
    }
    return expected;
  }

  /** P(u) = (1 − λ) m(u)^α / Σ m^α + λ / K, over the K actions that the world allows. */
  private double[] drawnFrom(double[] planned) {
    double[] drawn = design.selection.distribution(planned, design.actionPrecision);
    if (design.lapse > 0) {
      int allowed = 0;
      for (int action = 0; action < drawn.length; action++) {
        allowed += masks == null || masks.allows(action) ? 1 : 0;
      }
      for (int action = 0; action < drawn.length; action++) {
        boolean open = masks == null || masks.allows(action);
        drawn[action] = (1 - design.lapse) * drawn[action] + (open ? design.lapse / allowed : 0);
      }
    }
    return drawn;
  }

  /**
   * Begins an episode certain of some factors' states, and with its first beliefs about those that
   * are −1.
   */
  void assume(int[] states) {
    int[] nothing = new int[design.model.structure().modalityCount()];
    Arrays.fill(nothing, BeliefSpace.UNSEEN);
    history.addObservation(nothing);
    design.workspace().space.initial(tables.startingAt(states), belief);
  }

  @Override
  public void took(int action) {
    history.setAction(step(), action);
  }

  /** The decision's terms, with the policies too if there are no more than {@code mostListed}. */
  public Deliberation deliberate(int mostListed) {
    Deliberation planned = design.workspace().planner(this).explain(this, mostListed);
    double[] drawn =
        drawnFrom(
            planned.actions().stream().mapToDouble(Deliberation.Option::probability).toArray());
    return new Deliberation(
        planned.actions().stream()
            .map(
                o ->
                    new Deliberation.Option(
                        o.actions(), o.terms(), o.pastFreeEnergy(), drawn[o.actions().get(0)]))
            .toList(),
        planned.policies());
  }

  /** The inductive part of the terms that {@link #deliberate} has just given. */
  public InductiveCosts inductiveCosts() {
    return planning().induction().hasGoals()
        ? design.workspace().planner(this).inductiveCosts()
        : InductiveCosts.NONE;
  }

  /** The size of the next decision, tried on a planner of its own. */
  public PlanCost cost() {
    return design.workspace().newPlanner(this).trial(this);
  }

  /** The present belief, by factor and state. */
  @Override
  public double[][] beliefs() {
    return design.workspace().space.marginals(belief);
  }

  /** Its present belief in one state of a factor. */
  @Override
  public double belief(int factor, int state) {
    return design
        .workspace()
        .space
        .marginal(belief, design.model.structure().only(factor))
        .get(state);
  }

  @Override
  public double latestSurprise() {
    return latestSurprise;
  }

  /** How far the observations of this episode have moved its beliefs, in nats. */
  @Override
  public double informationGain() {
    return informationGain;
  }

  @Override
  public Optional<AgentDesign> findDesign() {
    return Optional.of(design);
  }

  @Override
  public Optional<ActiveInference> explainable() {
    return Optional.of(this);
  }

  @Override
  public List<Deliberation.Option> options() {
    return deliberate(0).actions();
  }

  @Override
  public double judgeTables(ToDoubleFunction<Tables> judge) {
    return judge.applyAsDouble(tables);
  }

  @Override
  public double chance(int action, boolean[] mask) {
    return Chance.of(this, action, mask);
  }

  public AgentDesign design() {
    return design;
  }

  /** The counts behind learned habits; none if they are fixed. */
  public double[] habitCounts() {
    return habitCounts == null ? new double[0] : habitCounts.counts();
  }

  /** Between episodes: tells the listener all about each observation from now on. */
  public void explainTo(Consumer<Explanation.Perception> listener) {
    this.listener = listener;
    history.keepWhole();
  }

  /** Looks back over the episode so far, of which its history must have kept the whole. */
  public Explanation.Hindsight hindsight() {
    if (!history.isWhole()) {
      throw new IllegalStateException("the agent has kept only its latest steps");
    }
    Workspace workspace = design.workspace();
    Smoother smoother = workspace.learner.smoother();
    Smoothing smoothing = design.learning.smoothing();
    smoother.smooth(perceiving, history, smoothing);
    double[][][] beliefs = new double[history.steps()][][];
    for (int step = 0; step < beliefs.length; step++) {
      beliefs[step] = workspace.space.marginals(smoother.smoothed(step));
    }
    boolean variational = smoothing == Smoothing.VARIATIONAL;
    return new Explanation.Hindsight(
        beliefs, variational ? smoother.freeEnergy(perceiving, history) : Double.NaN);
  }

  @Override
  public double discount() {
    return planning().discount();
  }

  @Override
  public void save(DataOutput out) throws IOException {
    for (int slot = 0; slot < design.model.structure().slots(); slot++) {
      Dirichlet counts = tables.counts(slot);
      if (counts != null) {
        counts.save(out);
      }
    }
    if (habitCounts != null) {
      habitCounts.save(out);
    }
    if (design.model.structure().keepsAny()) {
      history.carried().save(out);
    }
    Endings endings = tables.endings();
    if (endings != null) {
      endings.save(out);
    }
    if (masks != null && masks.remembersAny()) {
      if (endings == null) {
        Endings.saveAbsent(out);
      }
      masks.save(out);
    }
  }

  @Override
  public void load(DataInput in) throws IOException {
    read(in, true);
  }

  @Override
  public void inherit(DataInput in) throws IOException {
    read(in, false);
  }

  /** Unless it is to read {@code all}, it takes only what was learned. */
  private void read(DataInput in, boolean all) throws IOException {
    for (int slot = 0; slot < design.model.structure().slots(); slot++) {
      Dirichlet counts = tables.counts(slot);
      if (counts != null) {
        counts.load(in);
      }
    }
    if (habitCounts != null) {
      habitCounts.load(in);
    }
    if (design.model.structure().keepsAny()) {
      Carried carried = Carried.load(in);
      history.clear(all ? carried : Carried.NOTHING);
    }
    Optional<Endings> endings = Endings.load(in, design.model.structure());
    if (endings.isPresent() && (all || design.learnsDynamics())) {
      // The tables of an agent that learns none are its population's.
      tables = design.learns ? tables : new Tables(design.model);
      tables.replaceEndings(endings.get());
    }
    masks = ActionMasks.load(in).orElse(null);
    tables.commit();
    perceiving = forPerception();
  }

  @Override
  public Planning planning() {
    return design.planning;
  }

  @Override
  public Tables tables() {
    return tables;
  }

  @Override
  public Preferences preferences() {
    return design.preferences;
  }

  @Override
  public Sparse belief() {
    return belief;
  }

  @Override
  public History history() {
    return history;
  }

  @Override
  public int episodeSteps() {
    return design.steps;
  }

  @Override
  public double[] lnHabits() {
    return habitCounts == null ? planning().habits().lnWeights() : habitCounts.lnMean();
  }

  @Override
  public @Nullable ActionMasks masks() {
    return masks;
  }

  private Tables forPerception() {
    return design.forPerception(tables);
  }

  /** It must be called before learning changes the tables, since F is read from them. */
  private Explanation.Perception perception(BeliefUpdate update) {
    BeliefSpace space = design.workspace().space;
    return new Explanation.Perception(
        space.marginals(update.belief()),
        update.surprise(),
        space.freeEnergy(perceiving, update.prior(), update.belief(), update.accepted()),
        update.impossible(),
        update.converged(),
        new double[0][]);
  }
}

package umwelt.agent;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import umwelt.inference.BeliefSpace;
import umwelt.inference.Inference;
import umwelt.inference.Smoothing;
import umwelt.learning.Learning;
import umwelt.learning.ModelReduction;
import umwelt.learning.Update;
import umwelt.model.BadInputException;
import umwelt.model.BadSettingException;
import umwelt.model.GenerativeModel;
import umwelt.model.Internal;
import umwelt.model.LearnedHabits;
import umwelt.model.Numbers;
import umwelt.model.Payment;
import umwelt.model.Structure;
import umwelt.planning.Habits;
import umwelt.planning.Induction;
import umwelt.planning.InformationGain;
import umwelt.planning.Planning;
import umwelt.planning.Search;
import umwelt.planning.Selection;

/** Gathers an agent's settings. Each has a scenario key, which its faults are reported under. */
public final class AgentBuilder {

  final GenerativeModel model;
  final int steps;
  final BitSet blind = new BitSet();
  Inference inference = Inference.EXACT;
  Selection selection = Selection.SAMPLE;
  double actionPrecision = 1;
  double lapse;
  Payment payment;
  int[] common = {};
  double trust = 1;

  boolean utility = true;
  ModelReduction reduction = ModelReduction.NEVER;
  private boolean waits;
  private boolean hears;
  private Smoothing smoothing = Smoothing.FORWARD_BACKWARD;
  private Search search = Search.POLICIES;
  private int horizon = Integer.MAX_VALUE;
  private double precision = 1;
  private double discount = 1;
  private boolean rolling;
  private InformationGain informationGain = InformationGain.PER_STEP;
  private boolean novelty;
  private double prune;
  private Habits habits;
  private double habitStrength;

  /** Whether the habits are still the counts that the model brought. */
  private boolean habitsOfModel;

  private final Map<Integer, BitSet> goals = new TreeMap<>();
  private double inductiveThreshold = 0.1;
  private double inductiveEpsilon = 0.001;
  private int inductiveDepth = Integer.MAX_VALUE;
  private final Map<Character, Double> rates = new HashMap<>();
  private boolean inferPast;
  private boolean adaptsPrecision;
  private Update when = Update.EPISODE;
  private double rate = 1;
  private double retention = 1;
  private boolean twoStepJoint;
  private boolean expectedLog;
  private int rounds = 1;

  AgentBuilder(GenerativeModel model, int steps) {
    this.model = model;
    this.steps = (int) NumberSetting.STEPS.check(steps);
    LearnedHabits learned = model.task().habits();
    habitsOfModel = learned != null;
    habits =
        learned == null
            ? Habits.none(model.structure().actions())
            : learned.policies().isEmpty()
                ? Habits.ofActions(learned.counts())
                : Habits.ofPolicies(learned.policies(), learned.counts());
    payment = Payment.in(model.structure());
  }

  /** {@code blind}: the agent neither sees these modalities nor plans for them. */
  public AgentBuilder blindTo(String... modalities) {
    for (String modality : modalities) {
      blind.set(model.structure().modality(modality));
    }
    return this;
  }

  /** {@code inference.type}. */
  public AgentBuilder inference(Inference type) {
    inference = type;
    return this;
  }

  /** {@code inference.smoothing}. */
  public AgentBuilder smoothing(Smoothing type) {
    smoothing = type;
    return this;
  }

  /** {@code planning.type}. */
  public AgentBuilder search(Search type) {
    search = type;
    return this;
  }

  /** {@code planning.horizon}. The end of the episode is its default and its upper bound. */
  public AgentBuilder horizon(int stepsAhead) {
    horizon = (int) NumberSetting.HORIZON.check(stepsAhead);
    return this;
  }

  /** {@code planning.precision}. */
  public AgentBuilder precision(double value) {
    precision = NumberSetting.PRECISION.check(value);
    return this;
  }

  /**
   * {@code planning.discount}: what each step of a plan counts for, as a share of the one before.
   */
  public AgentBuilder discount(double share) {
    discount = NumberSetting.DISCOUNT.check(share);
    return this;
  }

  /** {@code planning.information-gain}. */
  public AgentBuilder informationGain(InformationGain type) {
    informationGain = type;
    return this;
  }

  /** {@code planning.utility}: false leaves the preferences out of every plan. */
  public AgentBuilder utility(boolean counted) {
    utility = counted;
    return this;
  }

  /**
   * {@code planning.inductive.goals}: states of a factor that plans are steered towards, however
   * far away.
   */
  public AgentBuilder goals(String factor, int... states) {
    int f = model.structure().factor(factor);
    int size = model.factors().get(f).size();
    refuseIf(
        states.length == 0 || IntStream.of(states).anyMatch(state -> state < 0 || state >= size),
        "planning.inductive.goals",
        factor + " needs at least one goal, among its " + Numbers.count(size, "state"));
    goals.put(f, IntStream.of(states).collect(BitSet::new, BitSet::set, BitSet::or));
    return this;
  }

  /**
   * {@code planning.inductive.threshold}: on the way to a goal, only moves more probable than this
   * count.
   */
  public AgentBuilder inductiveThreshold(double probability) {
    inductiveThreshold = NumberSetting.INDUCTIVE_THRESHOLD.check(probability);
    return this;
  }

  /**
   * {@code planning.inductive.epsilon}: a step that comes no nearer to a goal adds −ln of this to
   * G.
   */
  public AgentBuilder inductiveEpsilon(double epsilon) {
    inductiveEpsilon = NumberSetting.INDUCTIVE_EPSILON.check(epsilon);
    return this;
  }

  /** {@code planning.inductive.depth}: a goal guides only if it is fewer moves away than this. */
  public AgentBuilder inductiveDepth(int moves) {
    inductiveDepth = (int) NumberSetting.INDUCTIVE_DEPTH.check(moves);
    return this;
  }

  /** {@code planning.novelty}. */
  public AgentBuilder novelty(boolean sought) {
    novelty = sought;
    return this;
  }

  /** {@code planning.prune}: a sophisticated search leaves out outcomes less probable than this. */
  public AgentBuilder prune(double probability) {
    prune = NumberSetting.PRUNE.check(probability);
    return this;
  }

  /** {@code planning.action}. */
  public AgentBuilder selection(Selection type) {
    selection = type;
    return this;
  }

  /** {@code planning.action-precision}: the power to which sampled probabilities are raised. */
  public AgentBuilder actionPrecision(double value) {
    actionPrecision = NumberSetting.ACTION_PRECISION.check(value);
    return this;
  }

  /** {@code planning.lapse}: the share of actions that are drawn evenly, whatever the plan. */
  public AgentBuilder lapse(double share) {
    lapse = NumberSetting.LAPSE.check(share);
    return this;
  }

  /** {@code planning.habits}: one weight for each action. It replaces any list of policies. */
  public AgentBuilder habits(double... weights) {
    habits = Habits.ofActions(weights);
    habitsOfModel = false;
    return this;
  }

  /** {@code planning.policies}: the only policies allowed, with one weight each. */
  public AgentBuilder policies(List<int[]> allowed, double... weights) {
    habits = Habits.ofPolicies(allowed, weights);
    habitsOfModel = false;
    return this;
  }

  /**
   * {@code planning.rolling}: the listed policies start afresh at every step, whatever their
   * length.
   */
  public AgentBuilder rolling(boolean afresh) {
    rolling = afresh;
    return this;
  }

  /** For a model whose own labels do not say which modality shows rewards. */
  @Internal
  public AgentBuilder payment(Payment inWorld) {
    payment = payment.modality() < 0 ? inWorld : payment;
    return this;
  }

  /** {@code messages.about}: the factors that are the same for all who talk to each other. */
  @Internal
  public AgentBuilder common(int[] factors) {
    common = Arrays.stream(factors).distinct().sorted().toArray();
    return this;
  }

  /** {@code messages.trust}: what a message counts for. */
  @Internal
  public AgentBuilder trust(double weight) {
    trust = NumberSetting.TRUST.check(weight);
    return this;
  }

  /** Says whether the agents may have to wait for their turn, and whether they hear messages. */
  @Internal
  public AgentBuilder company(boolean mayWait, boolean mayHear) {
    waits = mayWait;
    hears = mayHear;
    return this;
  }

  /** {@code planning.past-actions = inferred}. */
  public AgentBuilder inferPastActions(boolean inferred) {
    inferPast = inferred;
    return this;
  }

  /** {@code planning.adaptive-precision}, which needs inferred past actions. */
  @Internal
  public AgentBuilder adaptivePrecision(boolean adapts) {
    adaptsPrecision = adapts;
    return this;
  }

  /** {@code learning.reduction}. */
  @Internal
  public AgentBuilder reduction(ModelReduction rule) {
    reduction = rule;
    return this;
  }

  /** {@code learning.E.strength}: learns habits, from counts of this times their weights. */
  public AgentBuilder learnHabits(double strength) {
    habitStrength = NumberSetting.HABIT_STRENGTH.check(strength);
    return this;
  }

  /** {@code learning.when}. */
  public AgentBuilder update(Update moment) {
    when = moment;
    return this;
  }

  /** {@code learning.rate}. */
  public AgentBuilder rate(double value) {
    rate = NumberSetting.RATE.check(value);
    return this;
  }

  /**
   * {@code learning.rates}: the rate for the tables of one kind, 'A', 'B' or 'D', in place of
   * {@link #rate(double)}.
   */
  public AgentBuilder rate(char kind, double value) {
    refuseIf("ABD".indexOf(kind) < 0, "learning.rates", "the kinds of table are A, B and D");
    rates.put(kind, NumberSetting.valueOf("RATE_OF_" + kind).check(value));
    return this;
  }

  /** {@code learning.retention}. */
  public AgentBuilder retention(double share) {
    retention = NumberSetting.RETENTION.check(share);
    return this;
  }

  /** {@code learning.transitions = joint}: learns B from the exact two-step joint. */
  public AgentBuilder twoStepJoint(boolean used) {
    twoStepJoint = used;
    return this;
  }

  /** {@code learning.estimate = expected-log}: infers states under exp E[ln θ]. */
  public AgentBuilder expectedLog(boolean used) {
    expectedLog = used;
    return this;
  }

  /** {@code learning.rounds} of CAVI. */
  public AgentBuilder rounds(int count) {
    rounds = (int) NumberSetting.ROUNDS.check(count);
    return this;
  }

  /**
   * Tries one decision, so that a design too large to run fails here.
   *
   * @throws BadInputException if the settings contradict each other or cost too much
   */
  public AgentDesign build() {
    requireSense();
    return new AgentDesign(this, null);
  }

  /** A design that differs from another only in its numbers, and shares its scratch space. */
  @Internal
  public AgentDesign buildLike(AgentDesign sibling) {
    requireSense();
    return new AgentDesign(this, sibling);
  }

  Planning planning() {
    Habits used =
        inferPast && !habits.isListed() && steps > 1
            ? habits.spelledOut(steps - 1)
            : rolling ? habits.rolling() : habits;
    return new Planning(
        search,
        horizon,
        precision,
        discount,
        informationGain,
        novelty,
        prune,
        used,
        inferPast,
        adaptsPrecision && inferPast,
        new Induction(new TreeMap<>(goals), inductiveThreshold, inductiveEpsilon, inductiveDepth));
  }

  Learning learning() {
    return new Learning(
        when,
        rate,
        retention,
        smoothing,
        twoStepJoint,
        expectedLog,
        rounds,
        new Learning.Rates(
            rates.getOrDefault('A', rate),
            rates.getOrDefault('B', rate),
            rates.getOrDefault('D', rate)));
  }

  /**
   * A model's counts are learned further. A strength replaces them, as it does those of a table.
   */
  double[] habitPrior(Habits used) {
    return IntStream.range(0, habitStrength > 0 || habitsOfModel ? used.size() : 0)
        .mapToDouble(
            i ->
                habitStrength == 0
                    ? used.weight(i)
                    : habitStrength
                        * (habitsOfModel ? Math.signum(used.weight(i)) : used.weight(i)))
        .toArray();
  }

  private void requireSense() {
    requireFitForCompany();
    requireFitForGoals();
    boolean exact = inference == Inference.EXACT;
    boolean policies = search == Search.POLICIES;
    boolean variational = smoothing == Smoothing.VARIATIONAL;
    boolean trajectory = informationGain == InformationGain.TRAJECTORY;
    refuseIf(
        variational && !exact,
        "inference.smoothing",
        "the variational smoother keeps one joint belief for each step, so it"
            + " needs inference.type = exact");
    refuseIf(
        variational && when == Update.STEP,
        "inference.smoothing",
        "learning.when = step learns from filtered beliefs, and never smooths");
    refuseIf(
        variational && twoStepJoint,
        "learning.transitions",
        "the variational smoother takes steps as independent, so it has no" + " two-step joint");
    refuseIf(
        rounds > 1 && when == Update.STEP,
        "learning.rounds",
        "each round goes over a whole episode, so it needs learning.when = episode");
    refuseIf(
        trajectory && !exact,
        "planning.information-gain",
        "trajectory follows exact posteriors, so it needs" + " inference.type = exact");
    refuseIf(
        trajectory && !policies,
        "planning.information-gain",
        "trajectory scores whole policies, so it needs planning.type =" + " policies");
    refuseIf(
        prune > 0 && search != Search.SOPHISTICATED,
        "planning.prune",
        "only planning.type = sophisticated has outcomes to prune");
    refuseIf(
        actionPrecision != 1 && selection == Selection.BEST,
        "planning.action-precision",
        "planning.action = best does not sample, so it has no effect");
    refuseIf(
        search == Search.BACKWARD
            && model.structure().everything().states() > BeliefSpace.MOST_STATES,
        "planning.type",
        "backward planning visits joint states, and this model has more than "
            + Numbers.count(BeliefSpace.MOST_STATES)
            + ". Use planning.type = policies");
    refuseIf(
        !habits.fits(model.structure().actions()),
        (habits.isListed() ? "planning.policies" : "planning.habits"),
        "the model has " + Numbers.count(model.structure().actions(), "action"));
    refuseIf(
        habits.isListed() && !policies,
        "planning.policies",
        "this search picks one action at a time; a list needs planning.type =" + " policies");
    refuseIf(
        habits.isListed() && !rolling && habits.length() >= steps,
        "planning.policies",
        "an episode has room for " + Numbers.count(steps - 1, "action"));
    refuseIf(
        inferPast && (!policies || (habits.isListed() && (rolling || !habits.spans(steps)))),
        "planning.past-actions",
        "inferring them needs planning.type = policies, with policies as" + " long as the episode");
  }

  private void requireFitForGoals() {
    Structure structure = model.structure();
    for (int f : goals.keySet()) {
      refuseIf(
          search != Search.POLICIES,
          "planning.inductive.goals",
          "the inductive cost is one of whole policies, so it needs planning.type = policies");
      refuseIf(
          !structure.given(structure.slotB(f)).equals(structure.only(f))
              || structure.givenNew(f).length() > 0,
          "planning.inductive.goals",
          "paths are found for each factor by itself, but "
              + structure.name(structure.slotB(f))
              + (structure.given(structure.slotB(f)).positionOf(f) < 0
                  ? " does not depend on that factor"
                  : " depends on other factors"));
    }
  }

  /** The approximations that know nothing of waiting, messages or new states. */
  private void requireFitForCompany() {
    Structure structure = model.structure();
    boolean learnsCoupled =
        IntStream.range(0, structure.factorCount())
            .anyMatch(
                f ->
                    structure.givenNew(f).length() > 0 && model.counts(structure.slotB(f)) != null);
    String coupled = "a factor of this model depends on another's new value";
    refuseIf(
        inference != Inference.EXACT
            && IntStream.range(0, structure.slots())
                .anyMatch(slot -> structure.givenNewAt(slot).length() > 0),
        "inference.type",
        coupled + ", which only exact inference follows");
    refuseIf(
        learnsCoupled && novelty,
        "planning.novelty",
        coupled + ", and novelty is not computed for its B. Learn another B, or turn novelty off");
    refuseIf(
        learnsCoupled && twoStepJoint,
        "learning.transitions",
        coupled + ", and its B is learned from marginals only");
    refuseIf(
        smoothing == Smoothing.VARIATIONAL
            && (waits || hears || structure.usesNewStates() || structure.keepsAny()),
        "inference.smoothing",
        "the variational smoother knows nothing of waiting, of messages, of kept factors or of new"
            + " values. Use forward-backward");
    refuseIf(
        waits && inferPast,
        "planning.past-actions",
        "the agents of this world may wait, so their actions do not form one policy");
    refuseIf(
        waits && !rolling && habits.spans(steps),
        "planning.policies",
        "the agents of this world may wait, so no policy spans an episode. Set planning.rolling ="
            + " true");
  }

  private static void refuseIf(boolean senseless, String key, String reason) {
    if (senseless) {
      throw new BadSettingException(key, reason);
    }
  }
}

package umwelt.planning.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import umwelt.inference.BeliefSpace;
import umwelt.model.PortableMath;
import umwelt.model.Sparse;
import umwelt.planning.ActionMasks;
import umwelt.planning.AdaptivePrecision;
import umwelt.planning.Deliberation.Option;
import umwelt.planning.Habits;
import umwelt.planning.Planning;
import umwelt.planning.PolicyNumbering;
import umwelt.planning.Situation;
import umwelt.planning.Terms;

/** The paper's approx-post-policies, policy by policy: q(π) = σ(ln E − precision · G − F). */
public final class PolicyScores {
  private final Rollout rollout;
  private final PastActions past;
  private final int actionCount;
  private double[] scores = new double[0];
  private double[] posterior = new double[0];
  private double[] freeEnergies = new double[0];
  private Terms[] terms = new Terms[0];
  private double[] inductiveCosts = new double[0];
  private int[] decoded = new int[0];
  private int count;
  private double precision;

  /** Where the next action stands in each policy. */
  private int offset;

  PolicyScores(BeliefSpace space, BeliefGraph graph) {
    rollout = new Rollout(graph);
    past = new PastActions(space);
    actionCount = graph.actions();
  }

  /** {@code rootAt} begins the graph anew at another belief. */
  void run(Situation situation, Node root, Function<Sparse, Node> rootAt, double[] probabilities) {
    Habits habits = situation.planning().habits();
    int length = situation.horizon();
    boolean spans = habits.spans(situation.episodeSteps());
    offset = spans ? situation.step() : 0;
    length = habits.isListed() ? Math.min(length, habits.length() - offset) : length;
    reserve(
        habits.isListed() ? habits.size() : PolicyNumbering.requireFew(actionCount, length),
        length);
    if (spans) {
      past.freeEnergies(situation, freeEnergies);
    }
    ActionMasks masks = situation.masks();
    boolean adapts = situation.planning().adaptsPrecision() && offset > 0;
    rollout.begin(situation, root, length);
    for (int policy = 0; policy < count; policy++) {
      int[] actions = actions(habits, policy);
      if (adapts && !PastActions.isAsBefore(habits, policy, offset)) {
        rollout.begin(situation, rootAt.apply(past.beliefAfter(situation, actions)), length);
      }
      double habit = habits.isListed() ? situation.lnHabits()[policy] : 0;
      for (int t = 0; t < length && !habits.isListed(); t++) {
        habit += situation.lnHabits()[actions[t]];
      }
      habit = masks == null || masks.allows(actions[offset]) ? habit : Double.NEGATIVE_INFINITY;
      terms[policy] = rollout.score(actions, offset).withHabit(habit);
      inductiveCosts[policy] = rollout.inductiveCost();
    }
    precision = situation.planning().precision();
    if (adapts) {
      precision =
          new AdaptivePrecision(
                  column(Terms::habit), column(Terms::expectedFreeEnergy), freeEnergies)
              .solve(precision);
    }
    for (int policy = 0; policy < count; policy++) {
      double weighed = precision * terms[policy].expectedFreeEnergy();
      scores[policy] = terms[policy].habit() - weighed - freeEnergies[policy];
      posterior[policy] = scores[policy];
    }
    if (PortableMath.softmax(posterior, count) == Double.NEGATIVE_INFINITY && masks != null) {
      throw ActionMasks.nothingLeft();
    }
    Arrays.fill(probabilities, 0);
    for (int policy = 0; policy < count; policy++) {
      probabilities[actions(habits, policy)[offset]] += posterior[policy];
    }
  }

  /** What G was multiplied by in the last run. */
  public double precision() {
    return precision;
  }

  /** The policies of the last run. */
  public List<Option> policies(Planning planning) {
    List<Option> options = new ArrayList<>();
    for (int policy = 0; policy < count; policy++) {
      List<Integer> actions = Arrays.stream(actions(planning.habits(), policy)).boxed().toList();
      double freeEnergy = planning.inferPast() ? freeEnergies[policy] : 0;
      options.add(new Option(actions, terms[policy], freeEnergy, posterior[policy]));
    }
    return options;
  }

  /** The inductive part of each policy's terms in the last run. */
  public double[] inductiveCosts() {
    return Arrays.copyOf(inductiveCosts, count);
  }

  /**
   * Each action's terms in the last run, averaged over the policies that would take it next. It
   * writes their inductive parts to {@code costs}.
   */
  public List<Terms> byAction(Habits habits, double[] costs) {
    double[] highest = new double[actionCount];
    Arrays.fill(highest, Double.NEGATIVE_INFINITY);
    for (int policy = 0; policy < count; policy++) {
      int action = actions(habits, policy)[offset];
      highest[action] = Math.max(highest[action], scores[policy]);
    }
    double[] total = new double[actionCount];
    Terms[] sums = new Terms[actionCount];
    Arrays.fill(sums, Terms.ZERO);
    for (int policy = 0; policy < count; policy++) {
      int action = actions(habits, policy)[offset];
      if (scores[policy] > Double.NEGATIVE_INFINITY) {
        double weight = PortableMath.exp(scores[policy] - highest[action]);
        total[action] += weight;
        costs[action] += weight * inductiveCosts[policy];
        sums[action] = sums[action].plus(weight, terms[policy]);
      }
    }
    Arrays.setAll(costs, a -> total[a] == 0 ? 0 : costs[a] / total[a]);
    Terms barred = Terms.ZERO.withHabit(Double.NEGATIVE_INFINITY);
    Arrays.setAll(sums, a -> total[a] == 0 ? barred : Terms.ZERO.plus(1 / total[a], sums[a]));
    return List.of(sums);
  }

  private double[] column(ToDoubleFunction<Terms> term) {
    return Arrays.stream(terms, 0, count).mapToDouble(term).toArray();
  }

  private int[] actions(Habits habits, int policy) {
    if (habits.isListed()) {
      return habits.policy(policy);
    }
    PolicyNumbering.decode(policy, actionCount, decoded);
    return decoded;
  }

  private void reserve(int policies, int length) {
    count = policies;
    if (scores.length < count) {
      scores = new double[count];
      posterior = new double[count];
      freeEnergies = new double[count];
      terms = new Terms[count];
      inductiveCosts = new double[count];
    }
    if (decoded.length != length) {
      decoded = new int[length];
    }
  }
}

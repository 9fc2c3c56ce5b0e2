package umwelt.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static umwelt.testing.Close.assertClose;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import umwelt.agent.ActiveInference;
import umwelt.agent.AgentBuilder;
import umwelt.agent.AgentDesign;
import umwelt.inference.Inference;
import umwelt.model.Endings;
import umwelt.model.GenerativeModel;
import umwelt.model.Task;
import umwelt.model.Variable;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Vectors;

/** Plans through states that end the episode, against a sum over every path. */
class EndingsTest {
  private static final int STATES = 4;
  private static final int ACTIONS = 2;
  private static final int HORIZON = 3;

  private double[][][] moves;
  private double[][] ends;
  private double[] lnLiked;
  private double[] lnPaid;
  private double discount;

  @Seeded
  void everySearchHoldsATerminatedAgentAndPaysItNothing(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    AgentBuilder builder =
        AgentDesign.builder(model(random), HORIZON + 1)
            .discount(discount)
            .precision(2)
            .inference(RandomModels.oneOf(Inference.values(), random));

    Deliberation policies = first(builder).deliberate(100);
    double[] marginal = new double[ACTIONS];
    for (Deliberation.Option policy : policies.policies()) {
      assertThat(policy.terms().expectedFreeEnergy())
          .isCloseTo(-ofPolicy(new double[] {1, 0, 0, 0}, policy.actions()), within(1e-9));
      marginal[policy.actions().get(0)] += policy.probability();
    }
    assertClose(Decision.probabilities(policies.actions()), marginal);
    for (Search search : List.of(Search.SOPHISTICATED, Search.BACKWARD)) {
      ActiveInference agent = first(builder.search(search));
      double[] gains = Vectors.of(ACTIONS, action -> ofAction(0, action, HORIZON));
      assertClose(
          agent.deliberate(0).actions().stream()
              .mapToDouble(o -> -o.terms().expectedFreeEnergy())
              .toArray(),
          gains);
      assertClose(
          agent.actionProbabilities(), Vectors.softmax(Vectors.of(ACTIONS, a -> 2 * gains[a])));
    }
  }

  private static ActiveInference first(AgentBuilder builder) {
    ActiveInference agent = new ActiveInference(builder.build());
    agent.observe(new int[] {0, 0}, 0);
    return agent;
  }

  /** The state is seen, and the odd states pay. */
  private GenerativeModel model(Random random) {
    moves = new double[STATES][ACTIONS][];
    ends = new double[STATES][ACTIONS];
    double[] ended = new double[STATES * ACTIONS];
    for (int i = 0; i < ended.length; i++) {
      moves[i / ACTIONS][i % ACTIONS] =
          Vectors.normalised(random.doubles(STATES).map(p -> p * p * p).toArray());
      ended[i] = ends[i / ACTIONS][i % ACTIONS] = random.nextInt(3) / 2.0;
    }
    double[] liked = random.doubles(STATES, -2, 2).toArray();
    double[] paid = {0, 3 * random.nextDouble()};
    lnLiked = Arrays.stream(Vectors.softmax(liked)).map(Math::log).toArray();
    lnPaid = Arrays.stream(Vectors.softmax(paid)).map(Math::log).toArray();
    discount = random.nextBoolean() ? 1 : random.nextDouble();
    Variable place = Variable.numbered("place", STATES);
    return GenerativeModel.builder()
        .factor(place)
        .initial("place", 1, 0, 0, 0)
        .transition(
            "place",
            List.of("place"),
            List.of("a", "b"),
            (given, next) ->
                IntStream.range(0, STATES).forEach(s -> next.add(s, moves[given[0]][given[1]][s])))
        .modality(place, List.of("place"), (given, seen) -> seen.add(given[0], 1))
        .modality(
            Variable.numbered("reward", 2),
            List.of("place"),
            (given, seen) -> seen.add(given[0] % 2, 1))
        .build()
        .prefer("place", liked)
        .prefer("reward", paid)
        .withTask(
            Task.PLAIN.withEndings(
                new Endings(ACTIONS, Arrays.stream(ended).map(p -> 1 - p).toArray(), ended)));
  }

  /** −G. {@code live} is the probability of each state with the episode going on. */
  private double ofPolicy(double[] live, List<Integer> actions) {
    double mass = Vectors.sum(live);
    if (actions.isEmpty() || mass == 0) {
      return 0;
    }
    int action = actions.get(0);
    double[] next =
        Vectors.of(STATES, to -> Vectors.sum(STATES, from -> live[from] * moves[from][action][to]));
    return mass * Vectors.entropy(Vectors.normalised(next))
        + Vectors.sum(
            STATES,
            s ->
                next[s]
                    * (lnLiked[s] + lnPaid[s % 2] + ends[s][action] * held(s, actions.size() - 1)))
        + discount
            * ofPolicy(
                Vectors.of(STATES, s -> next[s] * (1 - ends[s][action])),
                actions.subList(1, actions.size()));
  }

  private double ofAction(int state, int action, int horizon) {
    double[] next = moves[state][action];
    return Vectors.entropy(next)
        + Vectors.sum(
            STATES,
            s ->
                next[s]
                    * (lnLiked[s]
                        + lnPaid[s % 2]
                        + ends[s][action] * held(s, horizon - 1)
                        + (1 - ends[s][action]) * discount * ofState(s, horizon - 1)));
  }

  private double ofState(int state, int horizon) {
    double[] gains =
        Vectors.of(ACTIONS, action -> horizon == 0 ? 0 : ofAction(state, action, horizon));
    double[] q = Vectors.softmax(Vectors.of(ACTIONS, action -> 2 * gains[action]));
    return Vectors.sum(ACTIONS, action -> q[action] * gains[action]);
  }

  private double held(int state, int steps) {
    return Vectors.sum(
        steps, later -> Math.pow(discount, later + 1) * (lnLiked[state] + lnPaid[0]));
  }
}

package umwelt.world.game;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import umwelt.model.GenerativeModel;
import umwelt.model.ModelBuilder;
import umwelt.model.Variable;
import umwelt.world.Episode;
import umwelt.world.RandomOrder;
import umwelt.world.Seating;
import umwelt.world.World;

/** A repeated game for two. The state is the last outcome: one's own action, then the other's. */
final class Game implements World {
  static final int DRAWN = -1;

  private final List<String> actions;
  private final int choices;

  /** By seat and outcome. */
  private final double[][] payoffs;

  private final int start;

  /** It prefers the payoffs only if they are the same for both seats. */
  private final GenerativeModel model;

  private final List<GenerativeModel> bySeat;

  Game(List<String> actions, List<String> outcomes, double[][] payoffs, int start) {
    this.actions = actions;
    this.payoffs = payoffs;
    this.start = start;
    choices = actions.size();
    Variable outcome = new Variable("outcome", outcomes);
    ModelBuilder builder =
        GenerativeModel.builder()
            .factor(outcome)
            .modality(outcome, List.of("outcome"), (given, seen) -> seen.add(given[0], 1))
            .transition(
                "outcome",
                List.of("outcome"),
                actions,
                (given, next) -> {
                  for (int other = 0; other < choices; other++) {
                    next.add(given[1] * choices + other, 1.0 / choices);
                  }
                });
    if (start != DRAWN) {
      double[] initial = new double[outcomes.size()];
      initial[start] = 1;
      builder.initial("outcome", initial);
    }
    GenerativeModel indifferent = builder.build();
    GenerativeModel first = indifferent.prefer("outcome", payoffs[0]);
    boolean symmetric = Arrays.equals(payoffs[0], payoffs[1]);
    model = symmetric ? first : indifferent;
    bySeat = List.of(first, symmetric ? first : indifferent.prefer("outcome", payoffs[1]));
  }

  @Override
  public GenerativeModel modelFor(int seat) {
    return bySeat.get(seat);
  }

  @Override
  public GenerativeModel model() {
    return model;
  }

  @Override
  public boolean mayEndEarly() {
    return false;
  }

  @Override
  public boolean prefersItsRewards() {
    return true;
  }

  @Override
  public List<String> measures() {
    List<String> measures = new ArrayList<>(List.of("reward"));
    actions.forEach(action -> measures.add("share_" + action));
    return measures;
  }

  @Override
  public Map<String, String> idleKeys(int mostAgents) {
    return mostAgents > 1
        ? Map.of()
        : Map.of("second-payoffs", "no player has the second seat. Set world.agents = 2");
  }

  @Override
  public List<String> rewardKeys() {
    return List.of("payoffs", "second-payoffs");
  }

  @Override
  public int capacity() {
    return 2;
  }

  @Override
  public List<String> approximateTables() {
    return List.of("B[outcome]");
  }

  @Override
  public Episode begin(Seating seating, RandomGenerator random) {
    return new Match(random);
  }

  private final class Match implements Episode {
    private final RandomGenerator random;
    private final int[] latest;
    private final double[] earned = new double[2];
    private final int[][] taken = new int[2][choices];
    private int rounds;

    Match(RandomGenerator random) {
      this.random = random;
      int one = RandomOrder.draw(choices, random);
      int other = RandomOrder.draw(choices, random);
      latest =
          start == DRAWN
              ? new int[] {one * choices + other, other * choices + one}
              : new int[] {start, start};
    }

    @Override
    public double observe(int seat, int[] outcomes) {
      outcomes[0] = latest[seat];
      return rounds == 0 ? 0 : payoffs[seat][latest[seat]];
    }

    /** A player left without a partner plays against chance. */
    @Override
    public void act(int[] chosen) {
      int[] moves = {chosen[0], chosen.length > 1 ? chosen[1] : RandomOrder.draw(choices, random)};
      for (int seat = 0; seat < 2; seat++) {
        latest[seat] = moves[seat] * choices + moves[1 - seat];
        earned[seat] += payoffs[seat][latest[seat]];
        taken[seat][moves[seat]]++;
      }
      rounds++;
    }

    @Override
    public void measure(int seat, double[] measures) {
      measures[0] = earned[seat];
      for (int action = 0; action < choices; action++) {
        measures[1 + action] = (double) taken[seat][action] / rounds;
      }
    }

    @Override
    public void state(int seat, int[] states) {
      states[0] = latest[seat];
    }
  }
}

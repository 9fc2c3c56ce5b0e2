package umwelt.world.tmaze;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import umwelt.model.Column;
import umwelt.model.GenerativeModel;
import umwelt.model.ModelBuilder;
import umwelt.model.Variable;
import umwelt.world.Episode;
import umwelt.world.Layout;
import umwelt.world.RewardModality;
import umwelt.world.Seating;
import umwelt.world.World;

/** The paper's T-maze: one arm pays, the other costs, and a cue off to the side tells which. */
final class TMaze implements World {
  static final int CENTER = 0;
  static final int RIGHT = 1;
  static final int LEFT = 2;
  static final int CUE = 3;

  private static final Variable LOCATION =
      Variable.of("location", "center", "right", "left", "cue");

  /**
   * @param others whether agents see which arm holds more of the others
   * @param portions how many agents can be rewarded in one step
   */
  record Rules(
      boolean absorbing,
      double rewardProbability,
      double cueValidity,
      double rightProbability,
      boolean others,
      int portions) {
    int move(int location, int action) {
      return absorbing && isArm(location) ? location : action;
    }

    /** The probability of a reward, rather than a loss, in an arm. */
    double rewardChance(int arm, int context) {
      return arm == armOf(context) ? rewardProbability : 1 - rewardProbability;
    }

    /** The probability that the cue modality names the true context. */
    double cueChance(int location) {
      return location == CUE ? cueValidity : 0.5;
    }
  }

  private final Rules rules;
  private final GenerativeModel model;

  TMaze(Rules rules) {
    this.rules = rules;
    List<String> both = List.of("location", "context");
    ModelBuilder builder =
        GenerativeModel.builder()
            .factor(LOCATION)
            .factor(Variable.of("context", "right", "left"))
            .initial("location", 1, 0, 0, 0)
            .initial("context", rules.rightProbability, 1 - rules.rightProbability)
            .transition(
                "location",
                List.of("location"),
                LOCATION.values(),
                (given, next) -> next.add(rules.move(given[0], given[1]), 1))
            .modality(LOCATION, List.of("location"), (given, seen) -> seen.add(given[0], 1))
            .modality(RewardModality.MODALITY, both, this::reward)
            .modality(Variable.of("cue", "right", "left"), both, this::cue);
    if (rules.others) {
      Variable others = Variable.of("others", "neither", "right", "left");
      builder.modality(others, List.of("context"), (given, seen) -> seen.addToAll(1.0 / 3));
    }
    model = builder.build();
  }

  static boolean isArm(int location) {
    return location == RIGHT || location == LEFT;
  }

  static int armOf(int context) {
    return RIGHT + context;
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
  public double[][] worth() {
    return RewardModality.worthIn(model());
  }

  @Override
  public Map<String, String> modalityKeys() {
    return Map.of("cue-validity", "cue", "others", "others");
  }

  @Override
  public Map<String, String> idleKeysInOneMove() {
    return Map.of("arms", "no agent has a move left to leave an arm with");
  }

  @Override
  public List<String> measures() {
    return List.of("reward", "visited_cue", "success");
  }

  @Override
  public Episode begin(Seating seating, RandomGenerator random) {
    return new TMazeEpisode(rules, seating.agents(), random);
  }

  @Override
  public List<String> approximateTables() {
    boolean limited = rules.portions < Integer.MAX_VALUE;
    return limited ? List.of("A[others]", "A[reward]") : List.of("A[others]");
  }

  @Override
  public Map<String, String> idleKeys(int mostAgents) {
    Map<String, String> idle = new HashMap<>();
    if (mostAgents == 1) {
      idle.put("others", "each agent is alone in its maze. Raise world.agents");
    }
    if (rules.portions >= mostAgents) {
      idle.put(
          "portions", "there is enough for every agent in a maze. Lower it, or raise world.agents");
    }
    return idle;
  }

  @Override
  public Optional<Layout> layout() {
    return Optional.of(
        new Layout(List.of(List.of("HSG", "#1#"), List.of("GSH", "#1#")), List.of(1, 2, 0, 4)));
  }

  private void reward(int[] given, Column seen) {
    if (isArm(given[0])) {
      seen.add(RewardModality.REWARD, rules.rewardChance(given[0], given[1]));
      seen.add(RewardModality.LOSS, 1 - rules.rewardChance(given[0], given[1]));
    } else {
      seen.add(RewardModality.NONE, 1);
    }
  }

  private void cue(int[] given, Column seen) {
    seen.add(given[1], rules.cueChance(given[0]));
    seen.add(1 - given[1], 1 - rules.cueChance(given[0]));
  }
}

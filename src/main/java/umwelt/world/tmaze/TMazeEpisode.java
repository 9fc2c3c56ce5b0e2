package umwelt.world.tmaze;

import java.util.random.RandomGenerator;
import umwelt.world.Episode;
import umwelt.world.RandomOrder;
import umwelt.world.RewardModality;

/** Agents in one maze, who share its context. */
final class TMazeEpisode implements Episode {
  private static final class Runner {
    int location = TMaze.CENTER;
    int rewardOutcome = RewardModality.NONE;
    int reward;
    boolean visitedCue;
  }

  private final TMaze.Rules rules;
  private final RandomGenerator random;
  private final int context;
  private final Runner[] runners;

  /** How many more agents are in the right arm than in the left. */
  private int rightLead;

  TMazeEpisode(TMaze.Rules rules, int agents, RandomGenerator random) {
    this.rules = rules;
    this.random = random;
    context = random.nextDouble() < rules.rightProbability() ? 0 : 1;
    runners = new Runner[agents];
    for (int seat = 0; seat < agents; seat++) {
      runners[seat] = new Runner();
    }
  }

  @Override
  public double observe(int seat, int[] outcomes) {
    Runner runner = runners[seat];
    outcomes[0] = runner.location;
    outcomes[1] = runner.rewardOutcome;
    outcomes[2] = random.nextDouble() < rules.cueChance(runner.location) ? context : 1 - context;
    if (rules.others()) {
      int lead = rightLead - side(runner.location);
      outcomes[3] = lead > 0 ? 1 : lead < 0 ? 2 : 0;
    }
    runner.reward += RewardModality.worth(runner.rewardOutcome);
    return RewardModality.worth(runner.rewardOutcome);
  }

  @Override
  public void act(int[] actions) {
    rightLead = 0;
    for (int seat = 0; seat < runners.length; seat++) {
      Runner runner = runners[seat];
      runner.location = rules.move(runner.location, actions[seat]);
      runner.visitedCue |= runner.location == TMaze.CUE;
      rightLead += side(runner.location);
      // The draw is made wherever the agent is, so that paired runs stay in step.
      boolean lucky = random.nextDouble() < rules.rewardChance(runner.location, context);
      boolean inArm = TMaze.isArm(runner.location);
      runner.rewardOutcome =
          !inArm ? RewardModality.NONE : lucky ? RewardModality.REWARD : RewardModality.LOSS;
    }
    if (rules.portions() < runners.length) {
      ration();
    }
  }

  @Override
  public void measure(int seat, double[] measures) {
    measures[0] = runners[seat].reward;
    measures[1] = runners[seat].visitedCue ? 1 : 0;
    measures[2] = runners[seat].location == TMaze.armOf(context) ? 1 : 0;
  }

  @Override
  public void state(int seat, int[] states) {
    states[0] = runners[seat].location;
    states[1] = context;
  }

  private void ration() {
    int portions = rules.portions();
    for (int seat : RandomOrder.order(runners.length, random)) {
      if (runners[seat].rewardOutcome == RewardModality.REWARD && portions-- <= 0) {
        runners[seat].rewardOutcome = RewardModality.NONE;
      }
    }
  }

  private static int side(int location) {
    return location == TMaze.RIGHT ? 1 : location == TMaze.LEFT ? -1 : 0;
  }
}

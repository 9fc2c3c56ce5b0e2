package umwelt.world.sampled;

import java.util.List;
import java.util.random.RandomGenerator;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;
import umwelt.world.Episode;
import umwelt.world.Seating;
import umwelt.world.World;

/**
 * A world that draws from a model's A, B and D. Each agent in it has a state of its own.
 *
 * @param worth what each outcome of each modality adds to the reward
 */
record SampledWorld(GenerativeModel model, double[][] worth) implements World {
  @Override
  public List<String> measures() {
    return List.of("reward");
  }

  @Override
  public Episode begin(Seating seating, RandomGenerator random) {
    return new Sampling(seating.agents(), random);
  }

  private final class Sampling implements Episode {
    private final Structure structure = model.structure();
    private final RandomGenerator random;
    private final int[][] states;
    private final double[] rewards;
    private int[] spare = new int[structure.factorCount()];

    Sampling(int agents, RandomGenerator random) {
      this.random = random;
      states = new int[agents][structure.factorCount()];
      rewards = new double[agents];
      for (int[] state : states) {
        for (int f = 0; f < state.length; f++) {
          state[f] = model.table(structure.slotD(f)).sample(0, random);
        }
      }
    }

    @Override
    public double observe(int seat, int[] outcomes) {
      double reward = 0;
      for (int m = 0; m < outcomes.length; m++) {
        int slot = structure.slotA(m);
        outcomes[m] = model.table(slot).sample(structure.given(slot).indexOf(states[seat]), random);
        reward += worth[m][outcomes[m]];
      }
      rewards[seat] += reward;
      return reward;
    }

    @Override
    public void act(int[] actions) {
      for (int seat = 0; seat < states.length; seat++) {
        int[] before = states[seat];
        for (int f = 0; f < before.length; f++) {
          int slot = structure.slotB(f);
          int given = structure.given(slot).indexOf(before);
          int column = given * structure.controlCount(f) + structure.control(actions[seat], f);
          spare[f] = model.table(slot).sample(column, random);
        }
        states[seat] = spare;
        spare = before;
      }
    }

    @Override
    public void measure(int seat, double[] measures) {
      measures[0] = rewards[seat];
    }

    @Override
    public void state(int seat, int[] out) {
      System.arraycopy(states[seat], 0, out, 0, out.length);
    }
  }
}

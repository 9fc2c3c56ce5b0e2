package umwelt.world.sampled;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.world.Episode;
import umwelt.world.Seating;
import umwelt.world.World;

/**
 * A world that draws from a model's A, B and D. Each agent in it has a state of its own.
 *
 * @param worth what each outcome of each modality adds to the reward
 */
public record SampledWorld(GenerativeModel model, double[][] worth) implements World {
  /** One in which no outcome is worth anything. */
  public SampledWorld(GenerativeModel model) {
    this(
        model,
        model.modalities().stream()
            .map(modality -> new double[modality.size()])
            .toArray(double[][]::new));
  }

  @Override
  public boolean mayEndEarly() {
    return false;
  }

  @Override
  public List<String> measures() {
    return List.of("reward");
  }

  @Override
  public Map<String, String> idleKeys(int mostAgents) {
    String reason =
        "each agent in a model's world has a state of its own, so they never meet. Leave it out";
    return mostAgents == 1 ? Map.of() : Map.of("agents", reason, "redeal", reason);
  }

  @Override
  public List<String> rewardKeys() {
    return List.of("reward");
  }

  @Override
  public Optional<String> whyUnrewarding() {
    if (Arrays.stream(worth).flatMapToDouble(Arrays::stream).anyMatch(value -> value != 0)) {
      return Optional.empty();
    }
    int m =
        IntStream.range(0, worth.length)
            .filter(each -> !model.preferences().isIndifferent(each))
            .findFirst()
            .orElse(0);
    double[] liked = model.preferences().given(m)[0];
    int outcome =
        IntStream.range(0, liked.length)
            .reduce((best, next) -> liked[next] > liked[best] ? next : best)
            .orElseThrow();
    Variable example = model.modalities().get(m);
    return Optional.of(
        "no outcome has a worth. Give one, as in world.reward { "
            + example.name()
            + "."
            + example.label(outcome)
            + " = 1 }");
  }

  @Override
  public Episode begin(Seating seating, RandomGenerator random) {
    return new Sampling(seating.agents(), random);
  }

  private final class Sampling implements Episode {
    private final Structure structure = model.structure();
    private final int[] moveOrder = structure.moveOrder();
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
        for (int f : moveOrder) {
          int slot = structure.slotB(f);
          int column =
              structure.columnOfB(
                  f,
                  structure.given(slot).indexOf(before),
                  structure.givenNew(f).indexOf(spare),
                  actions[seat]);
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

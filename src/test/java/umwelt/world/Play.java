package umwelt.world;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;
import umwelt.testing.Runs;

/** One episode of a world, played by hand and read by label. */
public final class Play {
  private final World world;
  private final Structure structure;
  private final Episode episode;
  private final int[][] outcomes;
  private final double[] rewards;

  public Play(World world, int agents, RandomGenerator random) {
    this.world = world;
    structure = world.model().structure();
    episode = world.begin(Seating.of(List.of("all"), agents), random);
    outcomes = new int[agents][structure.modalityCount()];
    rewards = new double[agents];
    observe();
  }

  public Play(World world, int agents) {
    this(world, agents, new SplittableRandom(1));
  }

  /** The world that these keys describe. They start on line 1 of the file "scenario". */
  public static World world(String keys) {
    return Runs.parse(
            "world { " + keys + "\n}, steps = 2, populations.a { size = 1, type = random }")
        .condition(0)
        .schedule()
        .first();
  }

  /** Plays at random, and compares how often each outcome and state came with the world's model. */
  public static void assertFollowsItsModel(World world, int episodes, int steps) {
    GenerativeModel model = world.model();
    Structure structure = model.structure();
    Map<List<Integer>, int[]> counts = new HashMap<>();
    RandomGenerator random = new SplittableRandom(7);
    for (int episode = 0; episode < episodes; episode++) {
      Play play = new Play(world, 1, random);
      for (int f = 0; f < structure.factorCount(); f++) {
        tally(counts, structure, structure.slotD(f), 0, play.state(0)[f]);
      }
      for (int step = 0; step < steps; step++) {
        int[] state = play.state(0);
        for (int m = 0; m < structure.modalityCount(); m++) {
          int slot = structure.slotA(m);
          tally(counts, structure, slot, structure.given(slot).indexOf(state), play.outcomes[0][m]);
        }
        int action = random.nextInt(structure.actions());
        play.act(new int[] {action});
        for (int f = 0; f < state.length; f++) {
          int slot = structure.slotB(f);
          int column =
              structure.given(slot).indexOf(state) * structure.controlCount(f)
                  + structure.control(action, f);
          tally(counts, structure, slot, column, play.state(0)[f]);
        }
      }
    }
    counts.forEach(
        (at, seen) -> {
          for (int row = 0; row < seen.length; row++) {
            assertFrequency(
                structure.describe(at.get(0), at.get(1)),
                seen[row],
                Arrays.stream(seen).sum(),
                model.table(at.get(0)).get(row, at.get(1)));
          }
        });
  }

  /** Within five standard errors, so a probability of 0 or 1 allows no exception. */
  public static void assertFrequency(String what, int count, int trials, double probability) {
    double error = Math.sqrt(trials * Math.max(0, probability * (1 - probability)));
    assertThat((double) count).as(what).isCloseTo(trials * probability, within(5 * error + 1e-6));
  }

  public Play act(String... actions) {
    return act(Arrays.stream(actions).mapToInt(structure.actionLabels()::indexOf).toArray());
  }

  public Play act(int[] actions) {
    episode.act(actions);
    observe();
    return this;
  }

  public String seen(int seat, String modality) {
    int m = structure.modality(modality);
    return structure.modalities().get(m).label(outcomes[seat][m]);
  }

  public int[] state(int seat) {
    int[] state = new int[structure.factorCount()];
    episode.state(seat, state);
    return state;
  }

  public double reward(int seat) {
    return rewards[seat];
  }

  public double measure(int seat, String name) {
    double[] measures = new double[world.measures().size()];
    episode.measure(seat, measures);
    return measures[world.measures().indexOf(name)];
  }

  public int stocked() {
    return episode.stockedPlaces().length;
  }

  private void observe() {
    Arrays.setAll(rewards, seat -> episode.observe(seat, outcomes[seat]));
  }

  private static void tally(
      Map<List<Integer>, int[]> counts, Structure structure, int slot, int column, int row) {
    counts
        .computeIfAbsent(List.of(slot, column), at -> new int[structure.rows(slot).size()])[row]++;
  }
}

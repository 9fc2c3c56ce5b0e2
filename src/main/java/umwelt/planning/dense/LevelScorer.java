package umwelt.planning.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.model.Scope;
import umwelt.model.Structure;
import umwelt.model.Tables;
import umwelt.planning.ExpectedFreeEnergy;
import umwelt.planning.InformationGain;
import umwelt.planning.PlannedModalities;
import umwelt.planning.Planning;
import umwelt.planning.Situation;
import umwelt.planning.Terms;
import umwelt.planning.matrix.Kernels;

/** Scores the step that led to each of a level's beliefs. */
final class LevelScorer {
  final List<ModalityGroup> groups = new ArrayList<>();

  private double[] expected = {};

  LevelScorer(Parts parts, PlannedModalities planned, Planning planning, Tables tables) {
    Structure structure = parts.structure();
    List<int[]> linked = new ArrayList<>();
    boolean joint = planning.informationGain() != InformationGain.PER_MODALITY;
    for (int m : planned.scored().observed()) {
      int[] group = {m};
      for (int[] other : List.copyOf(linked)) {
        if (joint
            && IntStream.of(other)
                .anyMatch(n -> sharePart(parts, structure.given(m), structure.given(n)))) {
          group = IntStream.concat(IntStream.of(other), IntStream.of(group)).toArray();
          linked.remove(other);
        }
      }
      linked.add(group);
    }
    linked.forEach(group -> groups.add(new ModalityGroup(parts, group, true, true, tables)));
    for (int m : planned.scored().unobserved()) {
      boolean observed = IntStream.of(planned.observed()).anyMatch(seen -> seen == m);
      groups.add(new ModalityGroup(parts, new int[] {m}, false, observed, tables));
    }
  }

  /** Writes −G into the level's gains, but for what is the same under every plan. */
  void score(Situation situation, Level level, int lanes) {
    expected = expected.length < lanes ? new double[lanes] : expected;
    System.arraycopy(level.noveltyOfB, 0, level.gains, 0, lanes);

    for (ModalityGroup group : groups) {
      if (group.steered) {
        double[][] beliefs = group.inputs.beliefs(level, lanes);
        group.expect(ModalityGroup.LinearTerm.GAIN, situation, level, beliefs, lanes, expected);
        Kernels.add(level.gains, level.gains, lanes, 1, expected);
        group.addEntropies(situation.tables(), level, beliefs, lanes, level.gains);
      }
    }
  }

  /**
   * Each lane's G in full, term by term. {@code commonNovelty} is that of the moves that no action
   * steers.
   */
  Terms[] terms(Situation situation, Level level, int lanes, double commonNovelty) {
    Terms[] terms = new Terms[lanes];
    Arrays.setAll(terms, lane -> new Terms(0, 0, level.noveltyOfB[lane] + commonNovelty, 0, 0, 0));
    for (ModalityGroup group : groups) {
      Terms[] own = terms(group, situation, level, group.steered ? lanes : 1);
      Arrays.setAll(terms, lane -> terms[lane].plus(1, own[group.steered ? lane : 0]));
    }
    return terms;
  }

  private Terms[] terms(ModalityGroup group, Situation situation, Level level, int lanes) {
    double[][] beliefs = group.inputs.beliefs(level, lanes);
    double[] utility = new double[lanes];
    double[] ambiguity = new double[lanes];
    double[] novelty = new double[lanes];
    double[] entropy = new double[lanes];
    group.expect(ModalityGroup.LinearTerm.UTILITY, situation, level, beliefs, lanes, utility);
    group.expect(ModalityGroup.LinearTerm.AMBIGUITY, situation, level, beliefs, lanes, ambiguity);
    group.expect(ModalityGroup.LinearTerm.NOVELTY, situation, level, beliefs, lanes, novelty);
    group.addEntropies(situation.tables(), level, beliefs, lanes, entropy);
    Terms[] terms = new Terms[lanes];
    // Where nothing can be learned, rounding must not show as a negative gain.
    Arrays.setAll(
        terms,
        lane ->
            new Terms(
                Math.max(0, ExpectedFreeEnergy.informationGain(entropy[lane], ambiguity[lane])),
                utility[lane],
                novelty[lane],
                ambiguity[lane],
                0,
                0));
    return terms;
  }

  private static boolean sharePart(Parts parts, Scope one, Scope other) {
    return IntStream.of(parts.of(one))
        .anyMatch(part -> Arrays.binarySearch(parts.of(other), part) >= 0);
  }
}

package umwelt.planning.dense;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import umwelt.model.Scope;
import umwelt.model.Structure;
import umwelt.model.Tables;
import umwelt.planning.matrix.Entropies;

/**
 * The joint outcome of several modalities by variable elimination. Each stage adds one modality's
 * outcome, and sums over the factors that no later modality depends on.
 */
final class OutcomeStages {
  private final List<OutcomeStage> stages = new ArrayList<>();
  private boolean loaded;

  /** Each stage takes the modality that leaves the fewest rows. */
  OutcomeStages(Structure structure, Scope all, int[] modalities) {
    List<Integer> left = new ArrayList<>(IntStream.of(modalities).boxed().toList());
    Scope before = all;
    for (int outcomes = 1; !left.isEmpty(); ) {
      OutcomeStage best = null;
      for (int m : left) {
        OutcomeStage other =
            new OutcomeStage(
                structure, m, before, neededAfter(structure, m, left, before), outcomes);
        best = best == null || other.rows() < best.rows() ? other : best;
      }
      stages.add(Objects.requireNonNull(best));
      left.remove(Integer.valueOf(best.modality));
      before = best.after;
      outcomes *= structure.rows(best.modality).size();
    }
  }

  /** About how many entries one belief meets in all the stages. */
  double entries(Tables tables) {
    return stages.stream().mapToDouble(stage -> stage.entries(tables)).sum();
  }

  /** How many of those share each entry of the matrices, on average. */
  double sharing(Tables tables) {
    return entries(tables)
        / stages.stream().mapToDouble(stage -> stage.entries(tables) / stage.blocks()).sum();
  }

  void beginDecision(boolean tablesChanged) {
    loaded &= !tablesChanged;
  }

  void addEntropies(
      Tables tables, double[][] beliefs, int lanes, Entropies scratch, double[] entropies) {
    if (!loaded) {
      stages.forEach(stage -> stage.load(tables));
      loaded = true;
    }
    stages.get(0).gather(null, beliefs, lanes);
    for (int i = 1; i < stages.size(); i++) {
      stages.get(i).gather(stages.get(i - 1), stages.get(i - 1).apply(lanes), lanes);
    }
    stages.get(stages.size() - 1).addEntropies(lanes, scratch, entropies);
  }

  private static Scope neededAfter(
      Structure structure, int modality, List<Integer> left, Scope before) {
    return structure.scope(
        IntStream.of(before.factors())
            .filter(
                f ->
                    left.stream()
                        .anyMatch(m -> m != modality && structure.given(m).positionOf(f) >= 0))
            .toArray());
  }
}

package umwelt.planning.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import umwelt.model.Tables;
import umwelt.planning.Situation;

/**
 * Scores a plan's last step from the belief before it, by A·B multiplied out beforehand. Most of a
 * tree's beliefs are at its last level, and they then need not be predicted.
 */
final class LastStep {
  private final PartMove move;
  private final Parts parts;
  private final List<ModalityGroup> groups;
  private final Entropies entropies = new Entropies();

  /** By action: the part's B by next state and state, and the matrices that give the outcomes. */
  private final List<double[][]> transitions = new ArrayList<>();

  private final List<List<Matrix>> outcomes = new ArrayList<>();
  private final double[] ofState;
  private final double[] ofNextState;
  private double[] gains = {};

  private LastStep(Parts parts, PartMove move, List<ModalityGroup> groups) {
    this.parts = parts;
    this.move = move;
    this.groups = groups;
    ofState = new double[parts.states(move.part)];
    ofNextState = new double[ofState.length];
  }

  /**
   * There is one where a single part is steered, its tables are fixed, and their product is no
   * larger than they are.
   */
  static Optional<LastStep> of(
      Parts parts, List<PartMove> moves, List<ModalityGroup> all, Tables tables) {
    List<PartMove> steered = moves.stream().filter(move -> parts.isSteered(move.part)).toList();
    List<ModalityGroup> groups = all.stream().filter(group -> group.steered).toList();
    if (steered.size() != 1) {
      return Optional.empty();
    }
    PartMove move = steered.get(0);
    int states = parts.states(move.part);
    boolean fixed =
        move.moves.stream()
                .allMatch(
                    one ->
                        one.inputs.scope.equals(parts.scope(move.part))
                            && tables.countsOfB(one.factor) == null)
            && groups.stream()
                .allMatch(group -> group.inputs.weightCount == 1 && !group.learns(tables));
    double apart =
        move.moves.stream().mapToDouble(one -> one.entries(tables)).sum()
            + groups.stream().mapToDouble(group -> group.entries(tables)).sum();
    double product = states * groups.stream().mapToDouble(ModalityGroup::outcomeCount).sum();
    // Taking the gains back through B costs as much as predicting one belief with a dense B.
    boolean denseMove =
        move.moves.stream().mapToDouble(one -> one.entries(tables)).sum()
            >= Matrix.LEAST_DENSE * states * states;
    return fixed && denseMove && product <= apart
        ? Optional.of(new LastStep(parts, move, groups))
        : Optional.empty();
  }

  /** Writes the gains of {@code to}, each action's lanes after those of the one before. */
  void score(Situation situation, Level from, int lanes, int firstAction, int actions, Level to) {
    if (transitions.isEmpty()) {
      multiplyOut(situation.tables(), to);
    }
    gains = gains.length < lanes ? new double[lanes] : gains;
    Arrays.fill(ofNextState, 0);
    for (ModalityGroup group : groups) {
      Kernels.add(
          ofNextState,
          ofNextState,
          ofState.length,
          1,
          group.byInput(ModalityGroup.LinearTerm.GAIN, situation, to));
    }
    double[][] beliefs = from.beliefs[move.part];
    for (int action = firstAction; action < firstAction + actions; action++) {
      Kernels.combine(
          ofNextState, transitions.get(action), ofState.length, ofState, ofState.length);
      Kernels.combine(ofState, beliefs, ofState.length, gains, lanes);
      entropies.addTo(gains);
      for (Matrix matrix : outcomes.get(action)) {
        matrix.addOutcomes(beliefs, lanes, entropies);
      }
      entropies.finish();
      System.arraycopy(gains, 0, to.gains, (action - firstAction) * lanes, lanes);
    }
  }

  /** Predicts from each certain state, one in each lane. */
  private void multiplyOut(Tables tables, Level level) {
    int states = ofState.length;
    Level certain = new Level(parts, 0, states);
    for (int state = 0; state < states; state++) {
      certain.beliefs[move.part][state][state] = 1;
    }
    for (int action = 0; action < parts.structure().actions(); action++) {
      Level next = new Level(parts, 1, states);
      move.predict(tables, certain, states, action, 1, next, next.noveltyOfB);
      List<Matrix> products = new ArrayList<>();
      for (ModalityGroup group : groups) {
        products.addAll(group.after(tables, level, next.beliefs[move.part]));
      }
      transitions.add(next.beliefs[move.part]);
      outcomes.add(products);
    }
  }
}

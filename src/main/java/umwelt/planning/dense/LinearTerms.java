package umwelt.planning.dense;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import umwelt.inference.blocks.TableWatch;
import umwelt.model.Preferences;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.model.kernels.Kernels;
import umwelt.planning.Situation;

/**
 * One modality's terms of G that are linear in the belief: utility, novelty and ambiguity. Each is
 * the expectation of one number for each column of A.
 */
final class LinearTerms {
  final TableStep expectation;

  private final int modality;
  private final boolean sensed;
  private final boolean novel;

  /**
   * Whether its outcome is among those whose entropy is taken, so that its ambiguity is no
   * information.
   */
  private final boolean weighed;

  private final TableWatch watch;
  private final double[] byColumn;

  /** What those numbers are for. */
  private @Nullable ScoredTerm term;

  private @Nullable Preferences preferences;
  private int step;

  LinearTerms(
      int modality,
      boolean sensed,
      boolean weighed,
      boolean novel,
      Tables typical,
      TableStep expectation) {
    this.modality = modality;
    this.sensed = sensed;
    this.weighed = weighed;
    this.expectation = expectation;
    this.novel = novel && typical.counts(modality) != null;
    watch = new TableWatch(modality);
    byColumn = new double[typical.a(modality).columns() + Kernels.SLACK];
    expectation.first().load(byColumn);
  }

  /** Whether they add the same to every plan's gain. */
  boolean areConstant(Situation situation) {
    return !novel
        && situation.preferences().isIndifferent(modality)
        && (!weighed || situation.tables().a(modality).isDeterministic());
  }

  @SuppressWarnings("ReferenceEquality") // Agents of one design hold the very same preferences.
  void load(ScoredTerm wanted, Situation situation, int depth) {
    Preferences liked = situation.preferences();
    int present = liked.representative(situation.step() + depth);
    if (!watch.changed(situation.tables())
        && wanted == term
        && liked == preferences
        && present == step) {
      return;
    }
    term = wanted;
    preferences = liked;
    step = present;
    Table likelihood = situation.tables().a(modality);
    if (novel && wanted.includes(ScoredTerm.NOVELTY)) {
      Objects.requireNonNull(situation.tables().counts(modality)).novelties(byColumn);
    } else {
      Arrays.fill(byColumn, 0);
    }
    double ambiguity =
        sensed && wanted == ScoredTerm.AMBIGUITY
            ? 1
            : weighed && wanted.includes(ScoredTerm.INFORMATION_GAIN) ? -1 : 0;
    boolean valued = wanted.includes(ScoredTerm.UTILITY);
    for (int column = 0; column < likelihood.columns(); column++) {
      byColumn[column] +=
          (ambiguity == 0 ? 0 : ambiguity * likelihood.entropy(column))
              + (!valued
                  ? 0
                  : liked.isIndifferent(modality)
                      ? liked.flatUtility(modality)
                      : liked.utility(modality, step, likelihood, column));
    }
  }
}

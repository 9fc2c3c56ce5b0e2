package umwelt.planning.dense;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.inference.blocks.Axes;
import umwelt.inference.blocks.Contraction;
import umwelt.inference.blocks.TableWatch;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.model.kernels.Kernels;
import umwelt.model.kernels.Lanes;
import umwelt.planning.Situation;

/** Scores predicted beliefs by some modalities whose outcomes are weighed together. */
final class ModalityGroup {
  final Steering steering;

  private final BlockProduct given;
  private final int chunk;

  /** Sums over the factors that none of them reads, if there are any. */
  private final @Nullable Contraction marginal;

  private final LinearTerms[] linear;
  private final @Nullable OutcomeEntropy entropy;

  /** A modality that shows their joint state, beside which the others tell nothing; or −1. */
  private final int revealing;

  private final TableWatch watch;
  private boolean stillReveals = true;

  private final boolean[] counted;
  private final Lanes summed = new Lanes();
  private final Lanes view = new Lanes();
  private double[] states = {};
  private double[] expected = {};
  private double[] sums = {};

  /** Only {@code sensed} modalities earn information gain, and only {@code novel} ones novelty. */
  ModalityGroup(
      SteeredBlocks steered, int[] modalities, boolean sensed, boolean novel, Tables typical) {
    Structure structure = steered.structure;
    IntFunction<int[]> blocksOf = m -> steered.blocks.of(structure.given(m));
    int[] read = IntStream.of(modalities).flatMap(m -> IntStream.of(blocksOf.apply(m))).toArray();
    steering = steered.of(read);
    IntPredicate isAveraged =
        b ->
            steering.count > 1
                && !steered.isSteered(b)
                && IntStream.of(read).filter(other -> other == b).count() == 1;
    IntFunction<int[]> averaged = m -> IntStream.of(blocksOf.apply(m)).filter(isAveraged).toArray();
    given =
        new BlockProduct(
            steered, IntStream.of(read).filter(isAveraged.negate()).distinct().toArray(), steering);
    Axes axes =
        given.axes.where(
            axis ->
                IntStream.of(modalities)
                    .anyMatch(m -> structure.given(m).positionOf(axis.number()) >= 0));
    marginal =
        axes.equals(given.axes)
            ? null
            : new Contraction(Axes.NONE, Contraction.ONE_ROW, given.axes, axes);
    if (marginal != null) {
      marginal.load(Arrays.copyOf(new double[] {1}, 1 + Kernels.SLACK));
    }
    revealing =
        modalities.length == 1 || IntStream.of(read).anyMatch(isAveraged)
            ? -1
            : IntStream.of(modalities)
                .filter(
                    m -> structure.given(m).length() == axes.list().size() && reveals(typical.a(m)))
                .findFirst()
                .orElse(-1);
    watch = new TableWatch(Math.max(0, revealing));
    entropy =
        sensed
            ? new OutcomeEntropy(
                steered, revealing < 0 ? modalities : new int[] {revealing}, axes, averaged)
            : null;
    linear =
        IntStream.of(modalities)
            .mapToObj(
                m ->
                    new LinearTerms(
                        m,
                        sensed,
                        sensed && (revealing < 0 || m == revealing),
                        novel,
                        typical,
                        new TableStep(
                            steered,
                            averaged.apply(m),
                            Axes.ofColumns(structure, m),
                            Contraction.ONE_ROW,
                            axes,
                            Axes.NONE)))
            .toArray(LinearTerms[]::new);
    counted = new boolean[linear.length];
    chunk =
        SteeredBlocks.chunk(Math.max(given.scope.states(), entropy == null ? 1 : entropy.widest()));
  }

  /** False for an agent whose own tables lack what was made use of. */
  boolean suits(Tables tables) {
    if (revealing >= 0 && watch.changed(tables)) {
      stillReveals = reveals(tables.a(revealing));
    }
    return stillReveals;
  }

  /**
   * A term for each lane of the level at a depth. It is valid until the next call. Unless it must
   * be {@code whole}, it may lack a constant.
   */
  double[] score(ScoredTerm term, Situation situation, Level level, int depth, boolean whole) {
    int all = steering.lanes(level.steps);
    sums = Kernels.room(sums, all);
    expected = Kernels.room(expected, Math.min(chunk, all));
    Arrays.fill(sums, 0, all, 0);
    for (int i = 0; i < linear.length; i++) {
      counted[i] = whole || !linear[i].areConstant(situation);
      if (counted[i]) {
        linear[i].load(term, situation, depth);
        linear[i].expectation.average(level);
      }
    }
    OutcomeEntropy outcomes = term.includes(ScoredTerm.INFORMATION_GAIN) ? entropy : null;
    if (outcomes != null) {
      outcomes.load(situation.tables());
      outcomes.average(level);
    }
    for (int first = 0; first < all; first += chunk) {
      int lanes = Math.min(chunk, all - first);
      Lanes beliefs = beliefs(level, first, lanes);
      for (int i = 0; i < linear.length; i++) {
        if (counted[i]) {
          linear[i].expectation.step.apply(0, beliefs, view.of(expected, 0, lanes), lanes);
          for (int lane = 0; lane < lanes; lane++) {
            sums[first + lane] += expected[lane];
          }
        }
      }
      if (outcomes != null) {
        outcomes.add(beliefs, lanes, sums, first);
      }
    }
    return sums;
  }

  void count(DenseWork work, Tables tables, int steps) {
    int lanes = steering.lanes(steps);
    work.listed += work.repeats * lanes * given.products();
    work.hold(given.scope.states());
    if (marginal != null) {
      work.add(marginal, null, lanes, 1);
    }
    Stream.of(linear).forEach(terms -> terms.expectation.count(work, null, lanes, 1));
    if (entropy != null) {
      entropy.count(work, tables, lanes);
    }
  }

  private Lanes beliefs(Level level, int first, int lanes) {
    Lanes beliefs = given.lanes(level, first, lanes);
    if (marginal == null) {
      return beliefs;
    }
    states = Kernels.room(states, marginal.rowCount() * lanes);
    marginal.apply(0, beliefs, summed.of(states, 0, lanes), lanes);
    return summed;
  }

  private static boolean reveals(Table likelihood) {
    return likelihood.isDeterministic()
        && IntStream.range(0, likelihood.columns()).map(likelihood::rowAt).distinct().count()
            == likelihood.columns();
  }
}

package umwelt.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static umwelt.testing.Close.assertClose;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import umwelt.model.Tables;
import umwelt.testing.Close;
import umwelt.testing.DenseModel;
import umwelt.testing.Paths;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Trace;
import umwelt.testing.Vectors;

class SmootherTest {
  @Seeded
  void exactSmoothingMatchesTheSumOverPaths(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    check(new RandomModels(random).next(), Inference.EXACT, random);
  }

  @Seeded
  void factorisedSmoothingIsExactForUnlinkedFactors(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    check(
        new RandomModels(random).unlinked().next(),
        random.nextBoolean() ? Inference.FIXED_POINT : Inference.MEAN_FIELD,
        random);
  }

  @Seeded
  void coordinateDescentNeverRaisesFreeEnergy(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).withoutZeros().next();
    Trace trace = Trace.sample(model, 3, random);
    Tables tables = new Tables(model.build());
    Smoother smoother = smoother(model, Inference.EXACT);
    smoother.smooth(tables, trace.history(), Smoothing.FORWARD_BACKWARD);
    VariationalSmoother descent = new VariationalSmoother(smoother, tables, trace.history());
    double before = descent.freeEnergy();
    for (int move = 0; move < 12; move++) {
      descent.minimise(random.nextInt(3));
      assertThat(descent.freeEnergy()).isLessThan(before + 1e-12);
      before = descent.freeEnergy();
    }
  }

  @Seeded
  void theVariationalSmootherEndsAtAMinimumThatBoundsSurprise(@ForAll long seed) {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).next();
    Trace trace = Trace.sample(model, 3, random);
    Tables tables = new Tables(model.build());
    Smoother smoother = smoother(model, Inference.EXACT);
    smoother.smooth(tables, trace.history(), Smoothing.VARIATIONAL);
    double[][] q = new double[3][];
    Arrays.setAll(
        q,
        step ->
            smoother
                .space()
                .marginal(smoother.smoothed(step), smoother.space().structure().everything())
                .toDense(model.states.length));
    double f = smoother.freeEnergy(tables, trace.history());
    assertClose(f, freeEnergy(model, trace, q));
    assertThat(f).isGreaterThan(-Math.log(new Paths(model, trace).evidence) - Close.EXACT);

    int step = random.nextInt(3);
    double[] found = q[step];
    q[step] =
        Vectors.normalised(
            Vectors.of(found.length, s -> found[s] * (1 + 0.01 * random.nextGaussian())));
    assertThat(freeEnergy(model, trace, q)).isGreaterThan(f - Close.EXACT);
  }

  private static double freeEnergy(DenseModel model, Trace trace, double[][] q) {
    double f = 0;
    for (int[] path : Vectors.sequences(model.states.length, 3)) {
      double p = q[0][path[0]] * q[1][path[1]] * q[2][path[2]];
      f += p == 0 ? 0 : p * Math.log(p / Paths.weight(model, trace, path));
    }
    return f;
  }

  private static void check(DenseModel model, Inference inference, Random random) {
    Trace trace = Trace.sample(model, Paths.affordableSteps(model), random);
    Paths paths = new Paths(model, trace);
    Tables tables = new Tables(model.build());
    Smoother smoother = smoother(model, inference);
    smoother.smooth(tables, trace.history(), Smoothing.FORWARD_BACKWARD);
    for (int step = 0; step < trace.steps(); step++) {
      assertClose(
          smoother.space().marginals(smoother.smoothed(step)),
          model.marginals(paths.smoothed[step]),
          Close.EXACT);
      for (int f = 0; step + 1 < trace.steps() && f < model.sizes.length; f++) {
        double[][] actual = new double[tables.b(f).columns()][model.sizes[f]];
        smoother.twoStepJoint(
            tables,
            trace.history(),
            step,
            f,
            (column, rows, weight) ->
                Arrays.setAll(actual[column], row -> actual[column][row] + weight * rows.get(row)));
        double[][] expected = new double[actual.length][model.sizes[f]];
        for (int[] pair : Vectors.sequences(model.states.length, 2)) {
          expected[model.columnOfB(f, pair[0], trace.actions().get(step))][
                  model.states[pair[1]][f]] +=
              paths.pairs[step][pair[0]][pair[1]];
        }
        assertClose(actual, expected, Close.EXACT);
      }
    }
  }

  private static Smoother smoother(DenseModel model, Inference inference) {
    BeliefSpace space = BeliefSpace.of(model.build().structure(), inference);
    return new Smoother(space, new Filter(space));
  }
}

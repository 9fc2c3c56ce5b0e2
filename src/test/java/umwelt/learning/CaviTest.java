package umwelt.learning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import umwelt.inference.BeliefSpace;
import umwelt.inference.Filter;
import umwelt.inference.History;
import umwelt.inference.Inference;
import umwelt.inference.Smoothing;
import umwelt.model.GenerativeModel;
import umwelt.model.Tables;
import umwelt.testing.Close;
import umwelt.testing.DenseModel;
import umwelt.testing.RandomModels;
import umwelt.testing.Seeded;
import umwelt.testing.Trace;
import umwelt.testing.Vectors;

/** F = F(states) under exp E[ln θ], plus the counts' divergence from the prior. */
class CaviTest {
  @Seeded
  void roundsWithTheTwoStepJointNeverRaiseFreeEnergy(@ForAll long seed) {
    check(seed, Smoothing.FORWARD_BACKWARD);
  }

  @Seeded
  void roundsWithTheVariationalSmootherNeverRaiseFreeEnergy(@ForAll long seed) {
    check(seed, Smoothing.VARIATIONAL);
  }

  /** On this rare model, a descent begun afresh in each round ends in a worse minimum. */
  @Test
  void aRoundGoesOnFromTheLastRoundsBeliefs() {
    check(-4580101, Smoothing.VARIATIONAL);
  }

  private static void check(long seed, Smoothing smoothing) {
    Random random = RandomModels.stream(seed);
    DenseModel model = new RandomModels(random).learning().next();
    Trace trace = Trace.sample(model, 3, random);
    double surprise = -Math.log(evidence(model, trace));
    double before = Double.POSITIVE_INFINITY;
    for (int rounds = 1; rounds <= 5; rounds++) {
      double f = freeEnergy(model, trace.history(), smoothing, rounds);
      assertThat(f).isFinite().isBetween(surprise - Close.EXACT, before + Close.EXACT);
      before = f;
    }
  }

  private static double freeEnergy(
      DenseModel model, History history, Smoothing smoothing, int rounds) {
    GenerativeModel built = model.build();
    BeliefSpace space = BeliefSpace.of(built.structure(), Inference.EXACT);
    Learner learner = new Learner(space, new Filter(space), built.learnedSlots());
    Tables tables = new Tables(built);
    boolean joint = smoothing == Smoothing.FORWARD_BACKWARD;
    learner.afterEpisode(
        tables,
        history,
        new Learning(
            Update.EPISODE, 1, 1, smoothing, joint, true, rounds, new Learning.Rates(1, 1, 1)));
    double f =
        joint
            ? learner.smoother().filter(tables.expectedLog(), history)
            : learner.smoother().freeEnergy(tables.expectedLog(), history);
    // The digammas cancel those in exp E[ln θ], so they must come from the same library.
    for (int slot : model.learned()) {
      double[][] counts = DenseModel.dense(tables.counts(slot).counts());
      f +=
          Vectors.sum(
              counts.length,
              c -> Vectors.dirichletDivergence(counts[c], model.counts[slot][c], Gamma::digamma));
    }
    return f;
  }

  /** p(o) with the parameters integrated out: along a path, each column is a Pólya urn. */
  private static double evidence(DenseModel model, Trace trace) {
    double evidence = 0;
    for (int[] path : Vectors.sequences(model.states.length, trace.steps())) {
      List<int[]> drawn = new ArrayList<>();
      double p = 1;
      for (int t = 0; t < path.length && p > 0; t++) {
        for (int f = 0; f < model.sizes.length; f++) {
          int column = t == 0 ? 0 : model.columnOfB(f, path[t - 1], trace.actions().get(t - 1));
          p *=
              draw(
                  model,
                  drawn,
                  t == 0 ? model.slotD(f) : model.slotB(f),
                  column,
                  model.states[path[t]][f]);
        }
        for (int m = 0; m < model.outcomes.length; m++) {
          p *= draw(model, drawn, m, model.column(m, path[t]), trace.observations().get(t)[m]);
        }
      }
      evidence += p;
    }
    return evidence;
  }

  private static double draw(DenseModel model, List<int[]> drawn, int slot, int column, int row) {
    if (model.counts[slot] == null) {
      return model.tables[slot][column][row];
    }
    double[] urn = model.counts[slot][column].clone();
    for (int[] earlier : drawn) {
      if (earlier[0] == slot && earlier[1] == column) {
        urn[earlier[2]]++;
      }
    }
    drawn.add(new int[] {slot, column, row});
    return urn[row] / Vectors.sum(urn);
  }
}

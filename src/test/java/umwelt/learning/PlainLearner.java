package umwelt.learning;

import java.util.Arrays;
import java.util.function.IntPredicate;
import umwelt.inference.Inference;
import umwelt.testing.DenseModel;
import umwelt.testing.Paths;
import umwelt.testing.PlainFilter;
import umwelt.testing.Trace;
import umwelt.testing.Vectors;

/** The update rules on dense counts, with beliefs from the sum over paths. */
final class PlainLearner {
  private final DenseModel prior;
  private final Learning learning;
  double[][][] counts;

  PlainLearner(DenseModel prior, Learning learning) {
    this.prior = prior;
    this.learning = learning;
    counts = prior.counts;
  }

  void learn(Trace trace) {
    if (learning.when() == Update.STEP) {
      stepByStep(trace);
      return;
    }
    double[][][] original = counts;
    for (int round = 0; round < learning.rounds(); round++) {
      Paths paths = new Paths(prior.withCounts(counts, learning.expectedLog()), trace);
      counts = forgotten(original, slot -> true);
      addD(paths.smoothed[0]);
      for (int t = 0; t < trace.steps(); t++) {
        addA(trace.observations().get(t), paths.smoothed[t]);
        if (t > 0) {
          addB(
              trace.actions().get(t - 1),
              learning.twoStepJoint()
                  ? paths.pairs[t - 1]
                  : outer(paths.smoothed[t - 1], paths.smoothed[t]));
        }
      }
    }
  }

  private void stepByStep(Trace trace) {
    double[] before = {};
    for (int t = 0; t < trace.steps(); t++) {
      DenseModel model = prior.withCounts(counts, learning.expectedLog());
      PlainFilter filter = new PlainFilter(model, Inference.EXACT);
      int[] seen = trace.observations().get(t);
      if (t == 0) {
        before = filter.condition(filter.initial(), seen);
        counts = forgotten(counts, slot -> slot < prior.slotB(0) || slot >= prior.slotD(0));
        addD(before);
      } else {
        int action = trace.actions().get(t - 1);
        double[] predicted = filter.predict(before, action);
        double evidence = filter.evidence(predicted, seen);
        double[] after = filter.condition(predicted, seen);
        double[][] pairs = outer(before, after);
        for (int s = 0; learning.twoStepJoint() && s < pairs.length; s++) {
          for (int next = 0; next < pairs.length; next++) {
            pairs[s][next] =
                before[s]
                    * model.transition(next, s, action)
                    * model.likelihood(seen, next)
                    / evidence;
          }
        }
        counts = forgotten(counts, slot -> slot < prior.slotD(0));
        addB(action, pairs);
        before = after;
      }
      addA(seen, before);
    }
  }

  private void addA(int[] seen, double[] q) {
    for (int m = 0; m < seen.length; m++) {
      for (int s = 0; s < q.length; s++) {
        add(m, prior.column(m, s), seen[m], q[s]);
      }
    }
  }

  private void addB(int action, double[][] pairs) {
    for (int f = 0; f < prior.sizes.length; f++) {
      for (int s = 0; s < pairs.length; s++) {
        for (int next = 0; next < pairs.length; next++) {
          add(prior.slotB(f), prior.columnOfB(f, s, action), prior.states[next][f], pairs[s][next]);
        }
      }
    }
  }

  private void addD(double[] q) {
    for (int f = 0; f < prior.sizes.length; f++) {
      for (int s = 0; s < q.length; s++) {
        add(prior.slotD(f), 0, prior.states[s][f], q[s]);
      }
    }
  }

  private void add(int slot, int column, int row, double amount) {
    Learning.Rates rates = learning.rates();
    double rate = slot < prior.slotB(0) ? rates.a() : slot < prior.slotD(0) ? rates.b() : rates.d();
    if (counts[slot] != null && prior.counts[slot][column][row] > 0) {
      counts[slot][column][row] += rate * amount;
    }
  }

  private double[][][] forgotten(double[][][] from, IntPredicate updated) {
    double[][][] kept = new double[from.length][][];
    for (int slot : prior.learned()) {
      double retention = updated.test(slot) ? learning.retention() : 1;
      kept[slot] = new double[from[slot].length][];
      for (int column = 0; column < kept[slot].length; column++) {
        double[] start = prior.counts[slot][column];
        double[] now = from[slot][column];
        kept[slot][column] =
            Vectors.of(now.length, r -> start[r] + retention * (now[r] - start[r]));
      }
    }
    return kept;
  }

  private static double[][] outer(double[] left, double[] right) {
    return Arrays.stream(left)
        .mapToObj(p -> Vectors.of(right.length, i -> p * right[i]))
        .toArray(double[][]::new);
  }
}

package umwelt.planning;

import java.util.Arrays;
import umwelt.testing.DenseModel;
import umwelt.testing.PlainFilter;
import umwelt.testing.Vectors;

/** The terms of G, each from its definition, with novelty on. */
final class PlainEnergy {
  /** {@code risk} is a divergence of its own here, not what the other terms leave over. */
  record Parts(
      double informationGain, double utility, double novelty, double ambiguity, double risk) {
    double g() {
      return -(informationGain + utility + novelty);
    }

    Parts plus(Parts other) {
      return new Parts(
          informationGain + other.informationGain,
          utility + other.utility,
          novelty + other.novelty,
          ambiguity + other.ambiguity,
          risk + other.risk);
    }
  }

  private static final Parts ZERO = new Parts(0, 0, 0, 0, 0);

  final DenseModel model;
  final PlainFilter filter;
  final int[][] observations;
  private final InformationGain gain;
  private final int[] sensed;
  private final double[][] novelty;

  PlainEnergy(PlainFilter filter, InformationGain gain, int[] sensed) {
    this.filter = filter;
    this.gain = gain;
    this.sensed = sensed;
    model = filter.model();
    observations = observationsOf(sensed);
    novelty = new double[model.counts.length][];
    for (int slot : model.learned()) {
      novelty[slot] = Arrays.stream(model.counts[slot]).mapToDouble(PlainEnergy::novelty).toArray();
    }
  }

  /** A policy followed from the belief at a step. */
  Parts policy(double[] belief, int step, int[] actions) {
    Parts sum = ZERO;
    double[] q = belief;
    for (int t = 0; t < actions.length; t++) {
      sum = sum.plus(move(q, step + t, actions[t]));
      q = filter.predict(q, actions[t]);
    }
    if (gain != InformationGain.TRAJECTORY) {
      return sum;
    }
    double entropy = entropyOfSequences(belief, actions, 0);
    return new Parts(
        entropy - sum.ambiguity, sum.utility, sum.novelty, sum.ambiguity, -entropy - sum.utility);
  }

  Parts move(double[] belief, int step, int action) {
    double[] q = filter.predict(belief, action);
    double learned = 0;
    for (int s = 0; s < q.length; s++) {
      for (int m : sensed) {
        learned += novelty[m] == null ? 0 : q[s] * novelty[m][model.column(m, s)];
      }
      for (int f = 0; f < model.sizes.length; f++) {
        double[] ofB = novelty[model.slotB(f)];
        learned += ofB == null ? 0 : belief[s] * ofB[model.columnOfB(f, s, action)];
      }
    }
    Parts sum = new Parts(0, 0, learned, 0, 0);
    if (gain != InformationGain.PER_MODALITY) {
      return sum.plus(observing(q, step + 1, observations));
    }
    for (int m : sensed) {
      sum = sum.plus(observing(q, step + 1, observationsOf(m)));
    }
    return sum;
  }

  private Parts observing(double[] q, int step, int[][] possible) {
    Parts sum = ZERO;
    for (int[] o : possible) {
      double[] joint = Vectors.of(q.length, s -> q[s] * model.likelihood(o, s));
      double p = Vectors.sum(joint);
      if (p > 0) {
        double liked = Vectors.sum(o.length, m -> o[m] < 0 ? 0 : lnPreference(m, step, o[m]));
        double ambiguity =
            -Vectors.sum(q.length, s -> joint[s] == 0 ? 0 : joint[s] * Math.log(joint[s] / q[s]));
        double learned = Vectors.divergence(Vectors.normalised(joint), q);
        sum = sum.plus(new Parts(p * learned, p * liked, 0, ambiguity, p * (Math.log(p) - liked)));
      }
    }
    return sum;
  }

  /** {@code weights} is p(state, the observations so far). */
  private double entropyOfSequences(double[] weights, int[] actions, int t) {
    double p = Vectors.sum(weights);
    if (p == 0 || t == actions.length) {
      return Vectors.entropy(new double[] {p});
    }
    double[] next = filter.predict(weights, actions[t]);
    double entropy = 0;
    for (int[] o : observations) {
      entropy +=
          entropyOfSequences(
              Vectors.of(next.length, s -> next[s] * model.likelihood(o, s)), actions, t + 1);
    }
    return entropy;
  }

  private double lnPreference(int modality, int step, int outcome) {
    double[][] byStep = model.preferences[modality];
    return Math.log(Vectors.softmax(byStep[Math.min(step, byStep.length - 1)])[outcome]);
  }

  private int[][] observationsOf(int... modalities) {
    int[][] values =
        Vectors.combinations(Arrays.stream(modalities).map(m -> model.outcomes[m]).toArray());
    int[][] all = new int[values.length][model.outcomes.length];
    for (int n = 0; n < all.length; n++) {
      Arrays.fill(all[n], -1);
      for (int i = 0; i < modalities.length; i++) {
        all[n][modalities[i]] = values[n][i];
      }
    }
    return all;
  }

  /** The expected divergence of the counts after one draw from the counts before it. */
  private static double novelty(double[] counts) {
    return Vectors.sum(
        counts.length,
        i -> {
          double[] updated = counts.clone();
          updated[i]++;
          return counts[i] == 0
              ? 0
              : counts[i] / Vectors.sum(counts) * Vectors.dirichletDivergence(updated, counts);
        });
  }
}

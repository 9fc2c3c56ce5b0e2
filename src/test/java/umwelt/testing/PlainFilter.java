package umwelt.testing;

import umwelt.inference.Inference;

/** The three kinds of inference. A factorised belief is written out as a joint one. */
public record PlainFilter(DenseModel model, Inference inference) {
  public double[] initial() {
    return Vectors.of(model.states.length, model::initial);
  }

  public double[] predict(double[] belief, int action) {
    int n = belief.length;
    double[] joint =
        Vectors.of(
            n,
            next ->
                Vectors.sum(
                    n, s -> belief[s] == 0 ? 0 : model.transition(next, s, action) * belief[s]));
    return inference == Inference.EXACT
        ? joint
        : product(model.marginals(Vectors.normalised(joint)), -1);
  }

  public double evidence(double[] prior, int[] observation) {
    return Vectors.sum(prior.length, s -> prior[s] * model.likelihood(observation, s));
  }

  /** Mean-field inference is only defined here for an A without zeros. */
  public double[] condition(double[] prior, int[] observation) {
    double[] likelihood = Vectors.of(prior.length, s -> model.likelihood(observation, s));
    if (inference == Inference.EXACT) {
      return Vectors.normalised(Vectors.of(prior.length, s -> prior[s] * likelihood[s]));
    }
    boolean logs = inference == Inference.MEAN_FIELD;
    double[][] priors = model.marginals(prior);
    double[][] q = model.marginals(prior);
    double moved = 1;
    for (int sweep = 0; sweep < 1000 && moved >= 1e-9; sweep++) {
      moved = 0;
      for (int f = 0; f < q.length; f++) {
        double[] others = product(q, f);
        double[] expected =
            model
                .marginals(
                    Vectors.of(
                        prior.length,
                        s -> others[s] * (logs ? Math.log(likelihood[s]) : likelihood[s])))[f];
        double[] own = priors[f];
        double[] next =
            Vectors.normalised(
                Vectors.of(own.length, i -> own[i] * (logs ? Math.exp(expected[i]) : expected[i])));
        for (int i = 0; i < next.length; i++) {
          moved = Math.max(moved, Math.abs(next[i] - q[f][i]));
        }
        q[f] = next;
      }
    }
    return product(q, -1);
  }

  /** The belief just before the trace's last observation. */
  public double[] prior(Trace trace) {
    int last = trace.steps() - 1;
    return last == 0
        ? initial()
        : predict(belief(trace.first(last)), trace.actions().get(last - 1));
  }

  public double[] belief(Trace trace) {
    return condition(prior(trace), trace.observations().get(trace.steps() - 1));
  }

  private double[] product(double[][] marginals, int leftOut) {
    return Vectors.of(
        model.states.length,
        s -> {
          double p = 1;
          for (int f = 0; f < marginals.length; f++) {
            p *= f == leftOut ? 1 : marginals[f][model.states[s][f]];
          }
          return p;
        });
  }
}

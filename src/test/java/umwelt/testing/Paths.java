package umwelt.testing;

/** The posterior over whole paths of states, by listing every path. */
public final class Paths {
  /** p(o). */
  public final double evidence;

  /** By [step][state]. */
  public final double[][] smoothed;

  /** By [step][state][next state]. */
  public final double[][][] pairs;

  public Paths(DenseModel model, Trace trace) {
    int states = model.states.length;
    int[][] paths = Vectors.sequences(states, trace.steps());
    double[] weights = Vectors.of(paths.length, i -> weight(model, trace, paths[i]));
    evidence = Vectors.sum(weights);
    smoothed = new double[trace.steps()][states];
    pairs = new double[trace.steps() - 1][states][states];
    for (int i = 0; i < paths.length; i++) {
      for (int t = 0; t < trace.steps(); t++) {
        smoothed[t][paths[i][t]] += weights[i] / evidence;
        if (t > 0) {
          pairs[t - 1][paths[i][t - 1]][paths[i][t]] += weights[i] / evidence;
        }
      }
    }
  }

  /** The longest episode, up to five steps, whose paths are quick to list. */
  public static int affordableSteps(DenseModel model) {
    return model.states.length <= 4 ? 5 : model.states.length <= 9 ? 4 : 3;
  }

  /** p(o, path). */
  public static double weight(DenseModel model, Trace trace, int[] path) {
    double p = model.initial(path[0]);
    for (int t = 0; t < path.length && p > 0; t++) {
      p *= model.likelihood(trace.observations().get(t), path[t]);
      p *= t == 0 ? 1 : model.transition(path[t], path[t - 1], trace.actions().get(t - 1));
    }
    return p;
  }
}

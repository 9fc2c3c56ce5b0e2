package umwelt.planning;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.testing.PlainFilter;
import umwelt.testing.Vectors;

/** The sophisticated and backward recursions, as a tree with nothing merged. */
record PlainSearch(
    PlainEnergy energy,
    Search search,
    double precision,
    double prune,
    double[] habits,
    double discount) {
  /** For each action, G and the probability of meeting an outcome that was pruned. */
  record Values(double[] g, double[] dropped) {}

  private record Branch(double probability, double[] belief) {}

  Values of(double[] belief, int step, int horizon) {
    int actions = energy.model.actions.length;
    Values values = new Values(new double[actions], new double[actions]);
    for (int u = 0; u < actions; u++) {
      values.g[u] = energy.move(belief, step, u).g();
      if (horizon == 1) {
        continue;
      }
      List<Branch> all = branches(energy.filter.predict(belief, u));
      double least =
          Math.min(prune, all.stream().mapToDouble(Branch::probability).max().orElseThrow());
      List<Branch> kept = all.stream().filter(branch -> branch.probability >= least).toList();
      double mass = kept.stream().mapToDouble(Branch::probability).sum();
      values.dropped[u] = 1 - mass;
      for (Branch branch : kept) {
        Values later = of(branch.belief, step + 1, horizon - 1);
        double[] q =
            Vectors.softmax(
                Vectors.of(
                    actions,
                    a -> habits[a] == 0 ? Double.NEGATIVE_INFINITY : -precision * later.g[a]));
        values.g[u] +=
            discount * branch.probability / mass * Vectors.sum(actions, a -> q[a] * later.g[a]);
        values.dropped[u] +=
            branch.probability * Vectors.sum(actions, a -> q[a] * later.dropped[a]);
      }
    }
    return values;
  }

  private List<Branch> branches(double[] predicted) {
    if (search == Search.BACKWARD) {
      return IntStream.range(0, predicted.length)
          .filter(s -> predicted[s] > 0)
          .mapToObj(
              s -> new Branch(predicted[s], Vectors.of(predicted.length, i -> i == s ? 1 : 0)))
          .toList();
    }
    PlainFilter filter = energy.filter;
    return Arrays.stream(energy.observations)
        .filter(o -> filter.evidence(predicted, o) > 0)
        .map(o -> new Branch(filter.evidence(predicted, o), filter.condition(predicted, o)))
        .toList();
  }
}

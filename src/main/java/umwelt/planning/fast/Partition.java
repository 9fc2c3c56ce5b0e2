package umwelt.planning.fast;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import umwelt.model.PortableMath;
import umwelt.model.Table;
import umwelt.planning.matrix.Entropies;

/** States, sorted by what some noiseless modalities show. The information they give is H[q(o)]. */
final class Partition {
  private final boolean tellsEveryState;

  /** The states outside the largest class, whose mass is what the others leave. */
  private final int[] listed;

  private final int[] classOf;
  private final double[] mass;
  private final Entropies entropies = new Entropies();

  Partition(int states, List<Table> likelihoods) {
    Map<List<Integer>, Integer> classes = new HashMap<>();
    classOf = new int[states];
    int[] sizes = new int[states];
    int largest = 0;
    for (int s = 0; s < states; s++) {
      int state = s;
      List<Integer> shown = likelihoods.stream().map(a -> a.rowAt(a.start(state))).toList();
      classOf[s] = classes.computeIfAbsent(shown, unseen -> classes.size());
      largest = ++sizes[classOf[s]] > sizes[largest] ? classOf[s] : largest;
    }
    int common = largest;
    listed = IntStream.range(0, states).filter(s -> classOf[s] != common).toArray();
    tellsEveryState = classes.size() == states;
    mass = new double[classes.size()];
  }

  /** {@code floor} is the probability of each state that no known move leads to. */
  double informationGain(double[] belief, double floor) {
    if (tellsEveryState) {
      // The states at the floor share one logarithm.
      int count = 0;
      for (double probability : belief) {
        mass[count] = probability;
        count += probability != floor ? 1 : 0;
      }
      return entropies.of(mass, count) - (belief.length - count) * PortableMath.xLnX(floor);
    }
    Arrays.fill(mass, 0);
    double rest = 1;
    for (int state : listed) {
      mass[classOf[state]] += belief[state];
      rest -= belief[state];
    }
    double entropy = -PortableMath.xLnX(rest);
    for (double probability : mass) {
      entropy -= PortableMath.xLnX(probability);
    }
    return entropy;
  }
}

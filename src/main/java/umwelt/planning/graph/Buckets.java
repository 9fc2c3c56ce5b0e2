package umwelt.planning.graph;

import java.util.Arrays;

/** Weighted states, sorted into one linked list for each outcome of a modality. */
final class Buckets {
  static final int END = -1;

  int[] state = new int[8];
  double[] weight = new double[8];
  int[] next = new int[8];
  private int size;

  /** For each outcome, its list's first entry and total weight. */
  final int[] head;

  final double[] mass;

  /** The outcomes whose lists are not empty, in the order they were met. */
  final int[] outcomes;

  int count;

  Buckets(int possibleOutcomes) {
    head = new int[possibleOutcomes];
    mass = new double[possibleOutcomes];
    outcomes = new int[possibleOutcomes];
    Arrays.fill(head, END);
  }

  void clear() {
    for (int i = 0; i < count; i++) {
      head[outcomes[i]] = END;
      mass[outcomes[i]] = 0;
    }
    count = 0;
    size = 0;
  }

  int size() {
    return size;
  }

  void add(int outcome, int member, double amount) {
    if (amount == 0) {
      return;
    }
    if (size == state.length) {
      state = Arrays.copyOf(state, 2 * size);
      weight = Arrays.copyOf(weight, 2 * size);
      next = Arrays.copyOf(next, 2 * size);
    }
    if (head[outcome] == END) {
      outcomes[count++] = outcome;
    }
    state[size] = member;
    weight[size] = amount;
    next[size] = head[outcome];
    head[outcome] = size++;
    mass[outcome] += amount;
  }
}

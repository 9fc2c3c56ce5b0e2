package umwelt.planning.planner;

import java.util.Arrays;
import umwelt.planning.Terms;

/**
 * The {@link Terms} of many nodes or edges, with their inductive parts. A traced agent explains
 * every decision, so they are summed in place.
 */
final class TermSums {
  private static final int WIDTH = 7;
  private static final int INDUCTIVE = 6;

  private double[] numbers = {};

  void clear(int count) {
    numbers = numbers.length < count * WIDTH ? new double[count * WIDTH] : numbers;
    Arrays.fill(numbers, 0, count * WIDTH, 0);
  }

  void set(int item, Terms terms, double inductiveCost) {
    int at = item * WIDTH;
    numbers[at] = terms.informationGain();
    numbers[at + 1] = terms.utility();
    numbers[at + 2] = terms.novelty();
    numbers[at + 3] = terms.ambiguity();
    numbers[at + 4] = terms.habit();
    numbers[at + 5] = terms.pruned();
    numbers[at + INDUCTIVE] = inductiveCost;
  }

  /** A weight of 0 adds nothing, even of a habit that is −∞. */
  void add(int item, double weight, TermSums other, int otherItem) {
    for (int i = 0; weight != 0 && i < WIDTH; i++) {
      numbers[item * WIDTH + i] += weight * other.numbers[otherItem * WIDTH + i];
    }
  }

  Terms terms(int item) {
    int at = item * WIDTH;
    return new Terms(
        numbers[at],
        numbers[at + 1],
        numbers[at + 2],
        numbers[at + 3],
        numbers[at + 4],
        numbers[at + 5]);
  }

  double inductiveCost(int item) {
    return numbers[item * WIDTH + INDUCTIVE];
  }
}

package umwelt.world;

import java.util.random.RandomGenerator;

/** Puts things in an order that favours none of them. */
public final class RandomOrder {
  private RandomOrder() {}

  /** Shuffles the entries from one position up to another. */
  public static void shuffle(int[] entries, int from, int to, RandomGenerator random) {
    for (int last = to - 1; last > from; last--) {
      int other = from + draw(last - from + 1, random);
      int kept = entries[last];
      entries[last] = entries[other];
      entries[other] = kept;
    }
  }

  /** The numbers below {@code count}, shuffled. */
  public static int[] order(int count, RandomGenerator random) {
    int[] order = new int[count];
    for (int i = 0; i < count; i++) {
      order[i] = i;
    }
    shuffle(order, 0, count, random);
    return order;
  }

  /** One number below {@code count}, for exactly one number from the stream. */
  public static int draw(int count, RandomGenerator random) {
    return (int) (random.nextDouble() * count);
  }
}

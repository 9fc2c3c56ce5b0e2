package umwelt.world.rules;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.world.RandomOrder;

/**
 * Pairs a world's seats. With two roles each pair has one of each, and whoever is left over has no
 * partner.
 */
final class Partners {
  /** {@code world.partners}. */
  enum Pairing {
    FIXED,
    EACH_EPISODE,
    EACH_ROUND
  }

  private Partners() {}

  /** Each seat's partner, counted from 1, or NaN. Without a stream, seats are paired in order. */
  static double[] pair(int[] roles, @Nullable RandomGenerator random) {
    int[] seats =
        random == null
            ? IntStream.range(0, roles.length).toArray()
            : RandomOrder.order(roles.length, random);
    boolean twoRoles = Arrays.stream(roles).distinct().count() == 2;
    IntPredicate isFirst =
        position -> twoRoles ? roles[seats[position]] == roles[0] : position % 2 == 0;
    int[] first =
        IntStream.range(0, seats.length).filter(isFirst).map(position -> seats[position]).toArray();
    int[] second =
        IntStream.range(0, seats.length)
            .filter(isFirst.negate())
            .map(position -> seats[position])
            .toArray();
    double[] partners = new double[seats.length];
    Arrays.fill(partners, Double.NaN);
    for (int pair = 0; pair < Math.min(first.length, second.length); pair++) {
      partners[first[pair]] = second[pair] + 1;
      partners[second[pair]] = first[pair] + 1;
    }
    return partners;
  }
}

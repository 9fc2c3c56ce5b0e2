package umwelt.world.rules;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.model.Links;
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
    EACH_ROUND,
    NEIGHBOURS;

    boolean isDrawnEachRound() {
      return this == EACH_ROUND || this == NEIGHBOURS;
    }
  }

  private Partners() {}

  /**
   * In a random order, each seat that is still free picks evenly among its neighbours that are.
   * Those who have left take no part.
   */
  static double[] amongNeighbours(
      int[] roles, boolean twoRoles, Links links, boolean[] gone, RandomGenerator random) {
    double[] partners = new double[roles.length];
    Arrays.fill(partners, Double.NaN);
    int[] free = new int[roles.length];
    for (int seat : RandomOrder.order(roles.length, random)) {
      int count = 0;
      for (int link = links.start(seat);
          link < links.start(seat + 1) && !gone[seat] && Double.isNaN(partners[seat]);
          link++) {
        int other = links.other(link);
        if (!gone[other]
            && Double.isNaN(partners[other])
            && !(twoRoles && roles[other] == roles[seat])) {
          free[count++] = other;
        }
      }
      if (count > 0) {
        int other = free[random.nextInt(count)];
        partners[seat] = other + 1;
        partners[other] = seat + 1;
      }
    }
    return partners;
  }

  /** Each seat's partner, counted from 1, or NaN. Without a stream, seats are paired in order. */
  static double[] pair(int[] roles, boolean twoRoles, @Nullable RandomGenerator random) {
    int[] seats =
        random == null
            ? IntStream.range(0, roles.length).toArray()
            : RandomOrder.order(roles.length, random);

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

package umwelt.world.rules;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.syntax.Inputs;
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

  private static final double[] NONE = {};

  private final RuleWorld world;
  private final Frame frame;
  private final boolean twoRoles;

  /** Null until pairs are drawn. */
  private double @Nullable [] seats;

  Partners(RuleWorld world, Frame frame, int[] ofFounders) {
    this.world = world;
    this.frame = frame;
    twoRoles = world.usesPartners && Arrays.stream(ofFounders).distinct().count() == 2;
  }

  /** Read-only. For each row, the number of its partner's seat, or NaN. */
  double[] seats() {
    return seats == null ? NONE : seats;
  }

  /** Pairs the living, if that is due. */
  void beginRound(SeatRoles roles, boolean[] gone, RandomGenerator random) {
    if (!world.usesPartners || (seats != null && !world.pairing.isDrawnEachRound())) {
      return;
    }
    double[] rows =
        world.pairing == Pairing.NEIGHBOURS && !frame.links().isComplete()
            ? amongNeighbours(roles.ofLiving(), frame.links(), gone, random)
            : pair(roles.ofLiving(), world.pairing == Pairing.FIXED ? null : random);
    double[] numbers = new double[frame.seats()];
    Arrays.setAll(
        numbers,
        row ->
            row >= rows.length || Double.isNaN(rows[row])
                ? Double.NaN
                : frame.seatOf((int) rows[row] - 1));
    set(numbers);
  }

  /** Has the next round draw them again. */
  void forget() {
    seats = null;
  }

  /** {@code before} gives each row the one whose partner it has, or −1. */
  void reseat(int[] before) {
    if (seats != null) {
      set(Frame.gather(seats, before));
    }
  }

  private void set(double[] numbers) {
    seats = numbers;
    Declared next = world.internal(Inputs.NEXT_PARTNER);
    if (next != null) {
      frame.set(next, numbers);
    }
  }

  /**
   * In a random order, each seat that is still free picks evenly among its neighbours that are.
   * Those who have left take no part.
   */
  private double[] amongNeighbours(
      int[] roles, Links links, boolean[] gone, RandomGenerator random) {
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
  private double[] pair(int[] roles, @Nullable RandomGenerator random) {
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

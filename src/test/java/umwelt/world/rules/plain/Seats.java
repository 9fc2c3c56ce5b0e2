package umwelt.world.rules.plain;

import static java.lang.Double.NaN;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import umwelt.world.RandomOrder;

/** Turns and partners, as docs/shared-worlds.md has them. */
final class Seats {
  private final RandomWorld world;
  private final RandomGenerator random;
  private final boolean paired;
  private final int[] order;
  private double[] partners;

  Seats(RandomWorld world, RandomGenerator random) {
    this.world = world;
    this.random = random;
    paired = world.text().contains("partner");
    order =
        IntStream.range(
                0,
                world.turns.equals("together")
                    ? 1
                    : world.turns.equals("by-role") ? 2 : world.roles.length)
            .toArray();
  }

  /** Call it for each step in turn. The actions are still to be filled in. */
  PlainWorld.Step at(int step) {
    int place = (step - 1) % order.length;
    if (place == 0 && world.turns.equals("random-order")) {
      RandomOrder.shuffle(order, 0, order.length, random);
    }
    if (paired && (step == 1 || (place == 0 && world.partners.equals("each-round")))) {
      pair();
    }
    boolean[] turn = new boolean[world.roles.length];
    for (int seat = 0; seat < turn.length; seat++) {
      turn[seat] =
          world.turns.equals("together")
              || order[place] == (world.turns.equals("by-role") ? world.roles[seat] : seat);
    }
    return new PlainWorld.Step(
        turn,
        (step - 1) / order.length + 1,
        step / order.length + 1,
        partners,
        new int[turn.length]);
  }

  private void pair() {
    int count = world.roles.length;
    int[] line =
        world.partners.equals("fixed")
            ? IntStream.range(0, count).toArray()
            : RandomOrder.order(count, random);
    List<List<Integer>> sides = List.of(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < count; i++) {
      sides.get(world.roles[count - 1] == 1 ? world.roles[line[i]] : i % 2).add(line[i]);
    }
    partners = new double[count];
    Arrays.fill(partners, NaN);
    for (int i = 0; i < Math.min(sides.get(0).size(), sides.get(1).size()); i++) {
      partners[sides.get(0).get(i)] = sides.get(1).get(i) + 1;
      partners[sides.get(1).get(i)] = sides.get(0).get(i) + 1;
    }
  }
}

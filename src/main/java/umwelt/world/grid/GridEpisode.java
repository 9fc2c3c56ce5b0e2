package umwelt.world.grid;

import java.util.BitSet;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import umwelt.world.Episode;
import umwelt.world.RandomOrder;
import umwelt.world.RewardModality;

/** Agents in one grid, for one episode. */
final class GridEpisode implements Episode {
  private static final class Walker {
    final BitSet visited = new BitSet();
    int reward;
    int food;
    int blocked;
    int cues;
    boolean fed;
    boolean reachedGoal;
  }

  private final Grid grid;
  private final GridRules rules;
  private final Terrain terrain;
  private final RandomGenerator random;
  private final int layout;
  private final Walker[] walkers;
  private final FoodPatches patches;
  private final @Nullable Occupancy occupancy;
  private final @Nullable VisitMarks marks;
  private int[] places;
  private int step = 1;

  GridEpisode(Grid grid, int agents, RandomGenerator random) {
    this.grid = grid;
    this.random = random;
    rules = grid.rules;
    terrain = rules.terrain();
    int drawn = RandomOrder.draw(terrain.layouts(), random);
    layout = rules.layout() == GridRules.DRAWN ? drawn : rules.layout();
    patches = new FoodPatches(grid.patches[layout]);
    boolean crowded = agents > 1 && (rules.isLimited() || rules.neighbours());
    occupancy = crowded ? new Occupancy(terrain.places(), agents, rules.capacity()) : null;
    marks =
        agents > 1 && rules.marks() > 0 ? new VisitMarks(terrain.places(), rules.marks()) : null;
    walkers = new Walker[agents];
    places = new int[agents];
    int[] free = occupancy == null ? grid.starts[layout] : grid.starts[layout].clone();
    int left = free.length;
    for (int seat : RandomOrder.order(agents, random)) {
      int pick = RandomOrder.draw(left, random);
      walkers[seat] = new Walker();
      places[seat] = free[pick];
      if (occupancy != null) {
        occupancy.enter(places[seat]);
        free[pick] = occupancy.at(places[seat]) == rules.capacity() ? free[--left] : free[pick];
      }
    }
  }

  @Override
  public double observe(int seat, int[] outcomes) {
    Walker walker = walkers[seat];
    int place = places[seat];
    char letter = terrain.letter(layout, place);
    int rewardOutcome =
        letter == 'G' || walker.fed
            ? RewardModality.REWARD
            : letter == 'H' ? RewardModality.LOSS : RewardModality.NONE;
    double noise = random.nextDouble();
    int m = 0;
    outcomes[m++] =
        noise < rules.locationNoise()
            ? (int) (noise / rules.locationNoise() * terrain.places())
            : place;
    outcomes[m++] = rewardOutcome;
    if (rules.cues().exist()) {
      outcomes[m++] = rules.cues().outcomeAt(layout, place);
      walker.cues |= 1 << rules.cues().numberAt(layout, place);
    }
    if (rules.neighbours()) {
      outcomes[m++] = Math.min(2, neighbours(place));
    }
    if (rules.marks() > 0) {
      outcomes[m] = marks != null && marks.isMarked(place, seat, step) ? 1 : 0;
    }
    walker.visited.set(place);
    walker.reachedGoal |= letter == 'G';
    walker.reward += RewardModality.worth(rewardOutcome);
    return RewardModality.worth(rewardOutcome);
  }

  @Override
  public void act(int[] actions) {
    int[] wanted = new int[places.length];
    for (int seat = 0; seat < places.length; seat++) {
      wanted[seat] = target(places[seat], actions[seat], random.nextDouble());
      if (marks != null) {
        marks.leave(places[seat], seat, step);
      }
    }
    if (occupancy != null) {
      int[] asked = wanted.clone();
      occupancy.settle(places, wanted, RandomOrder.order(places.length, random));
      for (int seat = 0; seat < places.length; seat++) {
        walkers[seat].blocked += asked[seat] == wanted[seat] ? 0 : 1;
      }
    }
    places = wanted;
    step++;
    if (grid.hasFood) {
      patches.regrow(rules.regrowth(), random);
      for (int seat : RandomOrder.order(places.length, random)) {
        walkers[seat].fed =
            terrain.letter(layout, places[seat]) == '*' && patches.take(places[seat]);
        walkers[seat].food += walkers[seat].fed ? 1 : 0;
      }
    }
  }

  @Override
  public void measure(int seat, double[] measures) {
    Walker walker = walkers[seat];
    int m = 0;
    measures[m++] = walker.reward;
    measures[m++] = walker.reachedGoal ? 1 : 0;
    measures[m++] = walker.visited.cardinality();
    if (rules.isLimited()) {
      measures[m++] = walker.blocked;
    }
    if (rules.cues().exist()) {
      measures[m++] = Integer.bitCount(walker.cues >> 1);
    }
    if (grid.hasFood) {
      measures[m] = walker.food;
    }
  }

  @Override
  public void state(int seat, int[] states) {
    states[0] = places[seat];
    if (states.length > 1) {
      states[1] = layout;
    }
  }

  @Override
  public int[] stockedPlaces() {
    return patches.stocked();
  }

  private int target(int place, int action, double luck) {
    if (action == Terrain.STAY || rules.holds(layout, place)) {
      return place;
    }
    boolean slips = luck < rules.slip();
    return terrain.next(
        layout, place, slips ? Terrain.sideways(action, luck < rules.slip() / 2 ? 0 : 1) : action);
  }

  private int neighbours(int place) {
    if (occupancy == null) {
      return 0;
    }
    int others = occupancy.at(place) - 1;
    for (int action = 0; action < Terrain.STAY; action++) {
      int next = terrain.next(layout, place, action);
      others += next == place ? 0 : occupancy.at(next);
    }
    return others;
  }
}

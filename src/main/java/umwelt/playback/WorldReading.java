package umwelt.playback;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.model.Links;
import umwelt.model.Space;
import umwelt.model.Variable;
import umwelt.world.Episode;
import umwelt.world.Layout;
import umwelt.world.World;
import umwelt.world.shared.SharedEpisode;
import umwelt.world.shared.SharedWorld;
import umwelt.world.shared.StateColumn;

/**
 * The columns and the positions of any world at one step.
 *
 * @param links null unless it has a network to draw
 */
record WorldReading(List<StateColumn> columns, int[] xs, int[] ys, @Nullable Links links) {
  /** The cells' layer that a map gives. */
  static final String MAP = "map";

  private static final List<String> GROUND =
      List.of("floor", "wall", "start", "goal", "hazard", "cue", "food", "eaten");
  private static final int MOST_LINKS = 200_000;

  static WorldReading of(World rules, Episode world, Arena arena, int agents) {
    int placed = arena.shape() == Arena.Geometry.NETWORK ? 0 : agents;
    WorldReading reading =
        new WorldReading(
            new ArrayList<>(),
            new int[placed],
            new int[placed],
            world instanceof SharedEpisode shared
                    && !shared.links().isComplete()
                    && shared.links().size() <= MOST_LINKS
                ? shared.links()
                : null);
    if (world instanceof SharedEpisode shared && rules instanceof SharedWorld seated) {
      reading.columns.addAll(shared.columns());
      seated.space().ifPresent(space -> reading.readSpace(space, shared, arena));
    } else {
      reading.readFactors(rules, world, arena, agents);
    }
    return reading;
  }

  private void readSpace(Space space, SharedEpisode world, Arena arena) {
    double[][] positions = world.positions();
    for (int row = 0; row < xs.length; row++) {
      xs[row] = (int) Math.round(positions[0][row] / arena.unit());
      ys[row] = (int) Math.round(positions[1][row] / arena.unit());
    }
    if (!space.walls().isEmpty() || !space.marks().isEmpty()) {
      double[] ground = new double[arena.cells()];
      Arrays.setAll(
          ground,
          cell ->
              space.walls().get(cell)
                  ? 1
                  : space.marks().isEmpty() || space.markOf()[cell] < 0
                      ? 0
                      : 2 + space.markOf()[cell]);
      columns.add(
          new StateColumn(
              MAP,
              StateColumn.Owner.CELL,
              Stream.concat(GROUND.stream().limit(2), space.marks().stream()).toList(),
              ground));
    }
  }

  private void readFactors(World rules, Episode world, Arena arena, int agents) {
    List<Variable> factors = rules.model().factors();
    int[][] states = new int[agents][factors.size()];
    for (int seat = 0; seat < agents; seat++) {
      Arrays.fill(states[seat], -1);
      world.state(seat, states[seat]);
    }
    for (int f = 0; f < factors.size(); f++) {
      int factor = f;
      columns.add(
          new StateColumn(
              factors.get(f).name(),
              StateColumn.Owner.AGENT,
              factors.get(f).values(),
              Arrays.stream(states)
                  .mapToDouble(state -> state[factor] < 0 ? Double.NaN : state[factor])
                  .toArray()));
    }
    Layout layout = rules.layout().orElse(null);
    if (layout == null) {
      return;
    }
    for (int seat = 0; seat < agents; seat++) {
      int cell = arena.flipped(layout.cells().get(Math.max(0, states[seat][0])));
      xs[seat] = cell % arena.width();
      ys[seat] = cell / arena.width();
    }
    String letters =
        String.join(
            "", layout.maps().get(layout.maps().size() > 1 ? Math.max(0, states[0][1]) : 0));
    double[] ground = new double[arena.cells()];
    for (int cell = 0; cell < ground.length; cell++) {
      char letter = letters.charAt(cell);
      ground[arena.flipped(cell)] =
          letter == '*'
              ? GROUND.indexOf("eaten")
              : Math.max(0, ".#SGH1".indexOf(Character.isDigit(letter) ? '1' : letter));
    }
    for (int place : world.stockedPlaces()) {
      ground[arena.flipped(layout.cells().get(place))] = GROUND.indexOf("food");
    }
    columns.add(new StateColumn(MAP, StateColumn.Owner.CELL, GROUND, ground));
  }
}

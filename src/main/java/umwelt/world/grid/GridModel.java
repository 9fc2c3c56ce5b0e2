package umwelt.world.grid;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.model.Column;
import umwelt.model.GenerativeModel;
import umwelt.model.ModelBuilder;
import umwelt.model.Variable;
import umwelt.world.RewardModality;

/**
 * A grid as one agent may picture it. Other agents appear only as chance, so their number adds
 * nothing.
 */
final class GridModel {
  private final GridRules rules;
  private final Terrain terrain;

  private GridModel(GridRules rules) {
    this.rules = rules;
    terrain = rules.terrain();
  }

  static GenerativeModel of(GridRules rules) {
    return new GridModel(rules).build();
  }

  private GenerativeModel build() {
    Variable location =
        new Variable(
            "location", IntStream.range(0, terrain.places()).mapToObj(terrain::label).toList());
    List<String> here = List.of("location");
    boolean hidden = terrain.layouts() > 1;
    List<String> both = hidden ? List.of("location", "layout") : here;
    ModelBuilder model = GenerativeModel.builder().factor(location).initial("location", starts());
    if (hidden) {
      model.factor(new Variable("layout", terrain.names)).initial("layout", layouts());
    }
    model.transition(
        "location",
        movesDiffer() ? both : here,
        Terrain.ACTIONS,
        (given, next) ->
            move(given.length > 2 ? given[1] : 0, given[0], given[given.length - 1], next));
    model.modality(location, here, this::sense);
    model.modality(
        RewardModality.MODALITY,
        both,
        (given, seen) -> reward(hidden ? given[1] : 0, given[0], seen));
    if (rules.cues().exist()) {
      model.modality(
          rules.cues().modality(),
          both,
          (given, seen) -> seen.add(rules.cues().outcomeAt(hidden ? given[1] : 0, given[0]), 1));
    }
    if (rules.neighbours()) {
      model.modality(
          Variable.of("neighbours", "none", "one", "several"),
          here,
          (given, seen) -> seen.addToAll(1.0 / 3));
    }
    if (rules.marks() > 0) {
      model.modality(
          Variable.of("mark", "none", "marked"), here, (given, seen) -> seen.addToAll(0.5));
    }
    return model.build();
  }

  private double[] layouts() {
    double[] layouts = new double[terrain.layouts()];
    Arrays.setAll(
        layouts,
        i ->
            rules.layout() == GridRules.DRAWN ? 1.0 / layouts.length : i == rules.layout() ? 1 : 0);
    return layouts;
  }

  private double[] starts() {
    double[] starts = new double[terrain.places()];
    double[] layouts = layouts();
    for (int layout = 0; layout < layouts.length; layout++) {
      int[] places = terrain.starts(layout);
      for (int place : places) {
        starts[place] += layouts[layout] / places.length;
      }
    }
    return starts;
  }

  private boolean movesDiffer() {
    for (int layout = 1; layout < terrain.layouts(); layout++) {
      for (int place = 0; place < terrain.places(); place++) {
        if (rules.holds(layout, place) != rules.holds(0, place)
            || (terrain.letter(layout, place) == '#') != (terrain.letter(0, place) == '#')) {
          return true;
        }
      }
    }
    return false;
  }

  private void move(int layout, int place, int action, Column next) {
    if (action == Terrain.STAY || rules.holds(layout, place)) {
      next.add(place, 1);
      return;
    }
    double blocked = rules.isLimited() ? rules.expectBlocked() : 0;
    next.add(place, blocked);
    next.add(terrain.next(layout, place, action), (1 - blocked) * (1 - rules.slip()));
    for (int side = 0; side < 2; side++) {
      next.add(
          terrain.next(layout, place, Terrain.sideways(action, side)),
          (1 - blocked) * rules.slip() / 2);
    }
  }

  private void sense(int[] given, Column seen) {
    seen.add(given[0], 1 - rules.locationNoise());
    seen.addToAll(rules.locationNoise() / terrain.places());
  }

  private void reward(int layout, int place, Column seen) {
    switch (terrain.letter(layout, place)) {
      case 'G' -> seen.add(RewardModality.REWARD, 1);
      case 'H' -> seen.add(RewardModality.LOSS, 1);
      case '*' -> {
        seen.add(RewardModality.REWARD, rules.expectFood());
        seen.add(RewardModality.NONE, 1 - rules.expectFood());
      }
      default -> seen.add(RewardModality.NONE, 1);
    }
  }
}

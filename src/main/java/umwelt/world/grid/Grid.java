package umwelt.world.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import umwelt.model.GenerativeModel;
import umwelt.world.Episode;
import umwelt.world.Layout;
import umwelt.world.Seating;
import umwelt.world.World;

/** A grid world. */
final class Grid implements World {
  final GridRules rules;

  /** By layout. */
  final int[][] starts;

  final int[][] patches;
  final boolean hasFood;
  private final GenerativeModel model;
  private final Layout layout;

  Grid(GridRules rules) {
    this.rules = rules;
    Terrain terrain = rules.terrain();
    starts = IntStream.range(0, terrain.layouts()).mapToObj(terrain::starts).toArray(int[][]::new);
    patches =
        IntStream.range(0, terrain.layouts())
            .mapToObj(i -> terrain.placesWith(i, '*'))
            .toArray(int[][]::new);
    hasFood = terrain.has("*");
    model = GridModel.of(rules);
    layout = new Layout(terrain.maps, Arrays.stream(terrain.cells).boxed().toList());
  }

  @Override
  public GenerativeModel model() {
    return model;
  }

  @Override
  public List<String> measures() {
    List<String> measures = new ArrayList<>(List.of("reward", "success", "explored"));
    if (rules.isLimited()) {
      measures.add("blocked");
    }
    if (rules.cues().exist()) {
      measures.add("cues");
    }
    if (hasFood) {
      measures.add("food");
    }
    return measures;
  }

  @Override
  public Episode begin(Seating seating, RandomGenerator random) {
    return new GridEpisode(this, seating.agents(), random);
  }

  @Override
  public int capacity() {
    long fewest = Arrays.stream(starts).mapToInt(places -> places.length).min().orElse(0);
    return (int) Math.min(Integer.MAX_VALUE, fewest * rules.capacity());
  }

  @Override
  public List<String> approximateTables() {
    List<String> tables = new ArrayList<>(List.of("A[neighbours]", "A[mark]"));
    if (hasFood) {
      tables.add("A[reward]");
    }
    if (rules.isLimited()) {
      tables.add("B[location]");
    }
    return tables;
  }

  @Override
  public Optional<Layout> layout() {
    return Optional.of(layout);
  }
}

package umwelt.world.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import umwelt.model.GenerativeModel;
import umwelt.world.Episode;
import umwelt.world.Layout;
import umwelt.world.RewardModality;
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
  public boolean mayEndEarly() {
    return false;
  }

  @Override
  public double[][] worth() {
    return RewardModality.worthIn(model());
  }

  @Override
  public Map<String, String> modalityKeys() {
    return Map.of("location-noise", "location", "neighbours", "neighbours", "marks", "mark");
  }

  @Override
  public List<String> modelKeys() {
    return List.of("expect");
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
  public Map<String, String> idleKeys(int mostAgents) {
    Terrain terrain = rules.terrain();
    Map<String, String> idle = new HashMap<>();
    if (terrain.layouts() == 1) {
      idle.put("layout", "there is only one map. Give several under world.maps");
    }
    if (!terrain.has("GH")) {
      idle.put("absorbing", "the map has no goal or hazard. Mark one with G or H");
    }
    if (!hasFood) {
      List.of("regrowth", "expect.food")
          .forEach(key -> idle.put(key, "the map has no food. Mark some with *"));
    }
    if (!rules.isLimited()) {
      idle.put("expect.blocked", "cells have room for everyone. Set world.capacity");
    }
    if (rules.capacity() >= mostAgents) {
      idle.put(
          "capacity",
          "one cell has room for all the agents of a world, who only come to expect blocked moves."
              + " Lower it, or raise world.agents");
    }
    if (mostAgents == 1) {
      List.of("neighbours", "marks")
          .forEach(key -> idle.put(key, "each agent is alone in its grid. Raise world.agents"));
    }
    return idle;
  }

  @Override
  public Optional<String> whyUnrewarding() {
    return rules.terrain().has("GH*")
        ? Optional.empty()
        : Optional.of("the map has no goal, hazard or food. Mark one with G, H or *");
  }

  @Override
  public List<String> warnings() {
    return rules.cues().doubts();
  }

  @Override
  public Optional<Layout> layout() {
    return Optional.of(layout);
  }
}

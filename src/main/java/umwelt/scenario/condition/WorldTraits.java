package umwelt.scenario.condition;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import umwelt.scenario.files.Section;
import umwelt.world.shared.SharedEpisode;
import umwelt.world.shared.SharedWorld;
import umwelt.world.shared.SharedWorld.WorldTrait;
import umwelt.world.shared.WorldTables;

/** Gives the worlds their agents' first traits, and asks them what an agent has in an episode. */
public final class WorldTraits {
  private final Scenario scenario;
  private final List<WorldTrait> declared;

  /** By population. */
  private final List<Traits> traits;

  private final Map<Integer, double[]> typical = new ConcurrentHashMap<>();

  WorldTraits(Scenario scenario, List<WorldTrait> declared, List<Traits> traits) {
    this.scenario = scenario;
    this.declared = declared;
    this.traits = traits;
  }

  /** The tables of a first episode, with what the scenario gives the seated agents. */
  public WorldTables given(RandomStreams streams, WorldTables tables) {
    if (traits.stream().noneMatch(Traits::givesAny)) {
      return tables;
    }
    int[] ids = tables.ids();
    double[][] columns = new double[declared.size()][ids.length];
    for (int seat = 0; seat < ids.length; seat++) {
      int p = scenario.assignment().populationOf(ids[seat]);
      double[] values =
          traits.get(p).firstValues(streams, ids[seat] - scenario.assignment().firstAgent(p));
      for (int t = 0; t < columns.length; t++) {
        columns[t][seat] = values[t];
      }
    }
    Map<String, double[]> agents = new TreeMap<>(tables.agents());
    for (int t = 0; t < columns.length; t++) {
      agents.put(declared.get(t).name(), columns[t]);
    }
    return new WorldTables(ids, agents, tables.shared(), tables.own());
  }

  /** By seat and trait, as an episode begins from the tables that the one before left. */
  double[][] told(RandomStreams streams, int world, int episode, WorldTables before) {
    double[][] told = new double[before.ids().length][];
    Arrays.fill(told, Traits.UNTOLD);
    if (!declared.isEmpty()) {
      SharedEpisode begun =
          (SharedEpisode)
              scenario
                  .instance((SharedWorld) scenario.schedule().at(episode), streams, world)
                  .begin(
                      streams.world(world, episode),
                      episode,
                      episode == 1 ? given(streams, before) : before);
      Arrays.setAll(told, begun::traits);
    }
    return told;
  }

  /** The first values of all a replicate's agents, counted through the job. */
  public double[][] first(RandomStreams streams) {
    double[][] all = new double[scenario.assignment().agents()][];
    Arrays.fill(all, Traits.UNTOLD);
    int[] deal = deal(streams);
    for (int world = 0; world < scenario.assignment().worlds() && !declared.isEmpty(); world++) {
      int[] ids = seated(world, deal);
      double[][] told = told(streams, world, 1, WorldTables.empty(ids));
      for (int seat = 0; seat < ids.length; seat++) {
        all[ids[seat]] = told[seat];
      }
    }
    return all;
  }

  /** The same for one of them. */
  public double[] first(RandomStreams streams, int agent) {
    if (declared.isEmpty()) {
      return Traits.UNTOLD;
    }
    int[] deal = deal(streams);
    int world = scenario.assignment().worldOf(deal.length == 0 ? agent : indexOf(agent, deal));
    int[] ids = seated(world, deal);
    return told(streams, world, 1, WorldTables.empty(ids))[indexOf(agent, ids)];
  }

  /** Those of a population's first agent, with which its settings are first read. */
  double[] typical(int population) {
    return typical.computeIfAbsent(
        population,
        p -> Section.inFile(() -> first(scenario.streams(0), scenario.assignment().firstAgent(p))));
  }

  Traits of(int population) {
    return traits.get(population);
  }

  /** Empty where agents keep their seats. */
  private int[] deal(RandomStreams streams) {
    return scenario.assignment().reassigns() ? scenario.assignment().deal(streams, 1) : new int[0];
  }

  private int[] seated(int world, int[] deal) {
    int[] seats = scenario.assignment().seats(world);
    return deal.length == 0 ? seats : Arrays.stream(seats).map(place -> deal[place]).toArray();
  }

  private static int indexOf(int agent, int[] agents) {
    return IntStream.range(0, agents.length)
        .filter(i -> agents[i] == agent)
        .findFirst()
        .orElseThrow();
  }
}

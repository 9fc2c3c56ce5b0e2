package umwelt.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import umwelt.agent.Experience;
import umwelt.model.Accumulator;
import umwelt.model.Sparse;
import umwelt.telemetry.Trace;

/** Gathers the rows that one order asks for. Episodes before its first are not recorded. */
final class Ledger {
  private final Cast cast;
  private final int[] agents;
  private final int firstEpisode;
  private final double[] values;
  private final int[] worlds;
  private final List<Trace> traces = new ArrayList<>();
  private final Accumulator visits = new Accumulator();
  private final byte[][] states;
  private long unconverged;

  Ledger(Cast cast, int[] agents, Order order) {
    this.cast = cast;
    this.agents = agents;
    firstEpisode = order.firstEpisode();
    worlds = new int[order.episodes() * agents.length];
    values = new double[worlds.length * cast.width];
    Arrays.fill(values, Double.NaN);
    states = new byte[order.save() ? agents.length : 0][];
  }

  /** {@code seats} holds, for each seat, its agent's position in the block. */
  void addWorld(int episode, int world, int[] seats, WorldOutcome ended) {
    int steps = ended.path().length / seats.length;
    for (int seat = 0; seat < seats.length && episode >= firstEpisode; seat++) {
      int row = row(episode, seats[seat]);
      worlds[row] = world;
      for (int m = 0; m < cast.worldColumns.length; m++) {
        values[row * cast.width + cast.worldColumns[m]] = ended.measures()[seat][m];
      }
      int offset = cast.scenario.dealing().populationOf(agents[seats[seat]]) * cast.places;
      for (int at = seat * steps; at < (seat + 1) * steps; at++) {
        if (ended.path()[at] >= 0) {
          visits.add(offset + ended.path()[at], 1);
        }
      }
    }
  }

  void addAgent(int episode, int agent, AgentOutcome learned) {
    if (episode < firstEpisode) {
      return;
    }
    Experience experience = learned.experience();
    int at = row(episode, agent) * cast.width;
    values[at + cast.agentColumns[0]] = experience.surprise();
    values[at + cast.agentColumns[1]] = experience.informationGain();
    values[at + cast.agentColumns[2]] = learned.modelError();
    values[at + cast.agentColumns[3]] = experience.impossible();
    if (cast.prunedColumn >= 0) {
      values[at + cast.prunedColumn] = experience.pruned();
    }
    if (cast.discountedColumn >= 0) {
      values[at + cast.discountedColumn] = learned.discountedReward();
    }
    unconverged += experience.unconverged();
    if (!learned.trace().isEmpty()) {
      traces.add(new Trace(episode, agents[agent], learned.trace(), learned.closing().name()));
    }
  }

  void addState(int agent, byte[] state) {
    states[agent] = state;
  }

  BlockRows rows() {
    Sparse counted = new Sparse();
    visits.drain(counted);
    int[] visited = new int[counted.size()];
    double[] counts = new double[counted.size()];
    Arrays.setAll(visited, counted::index);
    Arrays.setAll(counts, counted::value);
    return new BlockRows(values, worlds, traces, visited, counts, unconverged, states);
  }

  private int row(int episode, int agent) {
    return (episode - firstEpisode) * agents.length + agent;
  }
}

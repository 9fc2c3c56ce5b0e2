package umwelt.world.rules.plain;

import static java.lang.Double.NaN;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A living world at one moment. Whatever has values has an id: an agent its serial from 0, the
 * world −1, and a cell −1 less its number.
 */
final class PlainState {
  static final int WORLD = -1;

  /** From the neighbour to the agent that has it. */
  record Link(int from, int to) {}

  final Map<Integer, Map<String, Double>> values = new HashMap<>();

  /** Ids by seat. */
  final TreeMap<Integer, Integer> living = new TreeMap<>();

  /** Those who have their last step. */
  final List<Integer> dead = new ArrayList<>();

  /** Their weights. Null if all agents are linked for good. */
  Map<Link, Double> links;

  /** A cell's id from its number, and its number from its id. */
  static int cell(double other) {
    return -1 - (int) other;
  }

  double get(int id, String name) {
    return values.getOrDefault(id, Map.of()).getOrDefault(name, NaN);
  }

  void set(int id, String name, double value) {
    values.computeIfAbsent(id, first -> new HashMap<>()).put(name, value);
  }

  /** The living by their seats, and then the dead. */
  List<Integer> agents() {
    List<Integer> agents = new ArrayList<>(living.values());
    agents.addAll(dead);
    return agents;
  }

  /** Null if there is no such link. */
  Double weight(int from, int to) {
    return links != null ? links.get(new Link(from, to)) : from == to ? null : (Double) 1.0;
  }

  long crowd(double cell) {
    return living.values().stream().filter(id -> get(id, "cell") == cell).count();
  }

  PlainState copy() {
    PlainState copy = new PlainState();
    values.forEach((id, own) -> copy.values.put(id, new HashMap<>(own)));
    copy.living.putAll(living);
    copy.dead.addAll(dead);
    copy.links = links == null ? null : new HashMap<>(links);
    return copy;
  }
}

package umwelt.world.network;

/** Takes a network's links. Nodes count from 0. */
@FunctionalInterface
interface LinkSink {
  void add(int from, int to, double weight, boolean directed);
}

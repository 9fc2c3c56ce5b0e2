package umwelt.formats.graph;

/** Takes a network's links. Nodes count from 0. */
@FunctionalInterface
public interface LinkSink {
  void add(int from, int to, double weight, boolean directed);
}

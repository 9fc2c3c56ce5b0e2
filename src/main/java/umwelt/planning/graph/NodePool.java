package umwelt.planning.graph;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import umwelt.model.Sparse;
import umwelt.planning.PlanCost;

/** Gives equal beliefs one node. It recycles nodes, so planning allocates nothing once warm. */
final class NodePool {

  private static final int MOST_ENTRIES = 6_000_000;
  private static final int BYTES_PER_NODE = 230;

  private Node[] nodes = new Node[16];
  private @Nullable Node[] buckets = new Node[32];
  private int size;
  private long entries;

  int size() {
    return size;
  }

  long bytes() {
    return (long) size * BYTES_PER_NODE + 12 * entries;
  }

  void clear() {
    for (int i = 0; i < size; i++) {
      buckets[nodes[i].fingerprint & (buckets.length - 1)] = null;
    }
    size = 0;
    entries = 0;
  }

  Node intern(Sparse belief) {
    return intern(belief, 1);
  }

  Node intern(Sparse belief, double weight) {
    int fingerprint = belief.fingerprint() + Double.hashCode(weight);
    Node node = buckets[fingerprint & (buckets.length - 1)];
    for (; node != null; node = node.sameBucket) {
      if (node.fingerprint == fingerprint && node.weight == weight && node.belief.sameAs(belief)) {
        return node;
      }
    }
    charge(belief.size());
    node = leaf();
    node.hold(belief, weight, fingerprint);
    link(node);
    return node;
  }

  /** A node without a belief, which nothing else will merge with. */
  Node leaf() {
    if (size == PlanCost.MOST_BELIEFS) {
      throw new TooLarge();
    }
    if (size == nodes.length) {
      grow();
    }
    if (nodes[size] == null) {
      nodes[size] = new Node();
    }
    nodes[size].reset();
    return nodes[size++];
  }

  /** Counts numbers that are held for the nodes against the limit. */
  void charge(int count) {
    entries += count;
    if (entries > MOST_ENTRIES) {
      throw new TooLarge();
    }
  }

  private void link(Node node) {
    int bucket = node.fingerprint & (buckets.length - 1);
    node.linkTo(buckets[bucket]);
    buckets[bucket] = node;
  }

  private void grow() {
    nodes = Arrays.copyOf(nodes, 2 * size);
    buckets = new Node[4 * size];
    for (int i = 0; i < size; i++) {
      if (nodes[i].belief.size() > 0) {
        link(nodes[i]);
      }
    }
  }
}

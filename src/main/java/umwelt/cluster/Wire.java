package umwelt.cluster;

import umwelt.scenario.Bundle;
import umwelt.simulation.Host;
import umwelt.simulation.Order;

/** All that crosses the network. The first two keep their form from version to version. */
sealed interface Wire {
  /**
   * Opens a link: the addresses of the coordinator's two ends of it. It is sent again every second,
   * by which the worker knows that the link is alive.
   */
  record Invite(String version, String producer, String consumer) implements Wire {}

  /** The worker will not take part. */
  record Refused(String reason) implements Wire {}

  /** The worker's heap is full, and it leaves. */
  record OutOfMemory() implements Wire {}

  record Setup(Bundle bundle) implements Wire {}

  record Ready(int threads) implements Wire {}

  record Task(Order order) implements Wire {}

  record Drop(Order.Block block) implements Wire {}

  record Rows(Host.Advanced report) implements Wire {}

  record Failure(Host.Failed report) implements Wire {}

  /** The run is over. The worker says it back. */
  record Farewell() implements Wire {}
}

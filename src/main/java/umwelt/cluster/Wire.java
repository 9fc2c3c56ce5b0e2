package umwelt.cluster;

import umwelt.scenario.Bundle;
import umwelt.simulation.Host;
import umwelt.simulation.Order;

/** All that crosses the network. The first two keep their form from version to version. */
sealed interface Wire {
  /** Opens a link: the addresses of the coordinator's two ends of it. Sent until it is answered. */
  record Invite(String version, String producer, String consumer) implements Wire {}

  /** The worker will not take part. */
  record Refused(String reason) implements Wire {}

  record Setup(Bundle bundle) implements Wire {}

  record Ready(int threads) implements Wire {}

  record Task(Order order) implements Wire {}

  record Drop(Order.Block block) implements Wire {}

  record Rows(Host.Advanced report) implements Wire {}

  record Failure(Host.Failed report) implements Wire {}

  /** The run is over. The worker says it back. */
  record Farewell() implements Wire {}
}

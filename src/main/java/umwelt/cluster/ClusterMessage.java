package umwelt.cluster;

import umwelt.engine.actors.Host;
import umwelt.engine.protocol.GroupAnswer;
import umwelt.engine.protocol.GroupOrder;
import umwelt.engine.protocol.Order;
import umwelt.results.rows.SliceValues;
import umwelt.results.statistics.SliceBytes;
import umwelt.scenario.files.Bundle;

/** All that crosses the network. The first two keep their form from version to version. */
sealed interface ClusterMessage {
  /**
   * Opens a link: the addresses of the coordinator's two ends of it. It is sent again every second,
   * by which the worker knows that the link is alive.
   */
  record Invite(String version, String producer, String consumer) implements ClusterMessage {}

  /** The worker will not take part. */
  record Refused(String reason) implements ClusterMessage {}

  /** The worker's heap is full, and it leaves. */
  record OutOfMemory() implements ClusterMessage {}

  record Prepare(Bundle bundle) implements ClusterMessage {}

  record Ready(int threads) implements ClusterMessage {}

  record Work(Order order) implements ClusterMessage {}

  record Drop(Order.Block block) implements ClusterMessage {}

  record GroupWork(GroupOrder order) implements ClusterMessage {}

  record GroupDone(GroupAnswer answer) implements ClusterMessage {}

  record DropGroup(long group) implements ClusterMessage {}

  /** Rows for the worker to format and sum up. */
  record FormatWork(long id, SliceValues values) implements ClusterMessage {}

  record FormatDone(long id, SliceBytes bytes) implements ClusterMessage {}

  record Rows(Host.Advanced report) implements ClusterMessage {}

  record RowsAhead(Host.SentAhead report) implements ClusterMessage {}

  record Failure(Host.OrderFailed report) implements ClusterMessage {}

  /** The run is over. The worker says it back. */
  record Farewell() implements ClusterMessage {}
}

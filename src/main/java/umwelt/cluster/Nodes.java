package umwelt.cluster;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.List;
import java.util.Map;
import umwelt.simulation.Version;

/** The Akka settings of one node. */
final class Nodes {
  private static final String WATCHING_ALL =
      "akka.cluster.failure-detector.monitored-by-nr-of-members = 100000";

  /** Akka has every node watch at least one other, so a worker is given endless patience. */
  private static final String WATCHING_NONE =
      "akka.cluster.failure-detector { monitored-by-nr-of-members = 1, acceptable-heartbeat-pause = 3650 d }";

  /** Rises when the same version of the jar comes to send other messages, or to give other rows. */
  private static final int REVISION = 3;

  private Nodes() {}

  /** What a coordinator and its workers must share. */
  static String version() {
    return Version.get() + " (revision " + REVISION + ")";
  }

  static Config settings(String role, Endpoint own, Security security) {
    Config watching =
        ConfigFactory.parseString(role.equals("coordinator") ? WATCHING_ALL : WATCHING_NONE);
    return ConfigFactory.parseMap(
            Map.of(
                "akka.cluster.roles", List.of(role),
                "akka.remote.artery.canonical.hostname", own.host(),
                "akka.remote.artery.canonical.port", own.port()))
        .withFallback(watching)
        .withFallback(security.settings())
        .withFallback(
            ConfigFactory.parseResources(Nodes.class.getClassLoader(), "umwelt/conf/cluster.conf"));
  }
}

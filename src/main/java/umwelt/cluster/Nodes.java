package umwelt.cluster;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.List;
import java.util.Map;

/** The Akka settings of one node. */
final class Nodes {
  private Nodes() {}

  static Config settings(String role, Endpoint own, Security security) {
    return ConfigFactory.parseMap(
            Map.of(
                "akka.cluster.roles", List.of(role),
                "akka.remote.artery.canonical.hostname", own.host(),
                "akka.remote.artery.canonical.port", own.port()))
        .withFallback(security.settings())
        .withFallback(
            ConfigFactory.parseResources(Nodes.class.getClassLoader(), "umwelt/conf/cluster.conf"));
  }
}

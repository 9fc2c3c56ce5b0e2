package umwelt.cluster;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import umwelt.model.BadInputException;

/**
 * How a node knows its peers: by the cluster's keys, or on loopback or a trusted network, not at
 * all.
 */
public record Security(Optional<Path> keys, boolean insecure) {
  public Security {
    if (keys.isPresent() && insecure) {
      throw new BadInputException("give either --keys or --insecure, not both");
    }
    keys.ifPresent(ClusterKeys::context);
  }

  void requireFitFor(Endpoint endpoint) {
    if (!endpoint.address().isLoopbackAddress() && keys.isEmpty() && !insecure) {
      throw new BadInputException(
          endpoint
              + " is not a loopback address, so anyone on that network could join or steer the run."
              + " Make keys with \"umwelt keys cluster.p12\" and give every node --keys cluster.p12,"
              + " or say --insecure");
    }
  }

  /** What a worker must say to match. */
  String flags() {
    return keys.map(file -> " --keys " + file.getFileName()).orElse(insecure ? " --insecure" : "");
  }

  Config settings() {
    if (keys.isEmpty()) {
      return ConfigFactory.empty();
    }
    String file = keys.get().toAbsolutePath().toString();
    String engine = "akka.remote.artery.ssl.config-ssl-engine.";
    return ConfigFactory.parseMap(
        Map.of(
            "akka.remote.artery.transport",
            "tls-tcp",
            engine + "key-store",
            file,
            engine + "trust-store",
            file,
            engine + "key-store-password",
            ClusterKeys.PASSWORD,
            engine + "key-password",
            ClusterKeys.PASSWORD,
            engine + "trust-store-password",
            ClusterKeys.PASSWORD));
  }
}

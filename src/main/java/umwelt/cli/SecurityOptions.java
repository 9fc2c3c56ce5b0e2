package umwelt.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import umwelt.cluster.Security;

/** How the nodes of a cluster know each other. */
final class SecurityOptions {
  @Option(
      names = "--keys",
      paramLabel = "FILE",
      description = "The cluster's key file, for mutual TLS.")
  @Nullable Path keys;

  @Option(names = "--insecure", description = "Allows an address other than loopback without keys.")
  boolean insecure;

  Security security() {
    return new Security(Optional.ofNullable(keys), insecure);
  }
}

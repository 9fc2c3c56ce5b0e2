package umwelt.cli;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import umwelt.cluster.ClusterPlacement;
import umwelt.cluster.Endpoint;
import umwelt.engine.rounds.Placement;
import umwelt.model.BadInputException;
import umwelt.scenario.Experiment;

/** The options that make a run a cluster run. */
final class ClusterOptions {
  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "Coordinates a cluster from this address.")
  @Nullable String listen;

  @Option(
      names = "--workers",
      paramLabel = "N",
      description = "With --listen: how many workers to wait for. Default: 1.")
  @Nullable Integer workers;

  @Mixin SecurityOptions trust = new SecurityOptions();

  /** None for a local run. */
  Optional<Placement> placement(Experiment experiment) {
    if (listen == null) {
      if (workers != null || trust.keys != null || trust.insecure) {
        throw new BadInputException(
            "--workers, --keys and --insecure belong to a cluster run. Add --listen HOST:PORT");
      }
      return Optional.empty();
    }
    int awaited = workers == null ? 1 : workers;
    if (awaited < 1) {
      throw new BadInputException("--workers must be at least 1");
    }
    return Optional.of(
        new ClusterPlacement(
            experiment, Endpoint.parse("--listen", listen), awaited, trust.security()));
  }
}

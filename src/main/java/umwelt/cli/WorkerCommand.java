package umwelt.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import umwelt.cli.output.Terminal;
import umwelt.cluster.Endpoint;
import umwelt.cluster.Worker;

@Command(
    name = "worker",
    sortOptions = false,
    description = "Joins a cluster run, and simulates a share of it.")
final class WorkerCommand implements Callable<Integer> {
  @Option(
      names = "--join",
      required = true,
      paramLabel = "HOST:PORT",
      description = "The coordinator's --listen address.")
  String join = "";

  @Option(names = "--threads", paramLabel = "N", description = "Default: one for each core.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description =
          "Its own address. Default: a free port of the address that leads to the coordinator.")
  @Nullable String listen;

  @Option(
      names = "--wait",
      paramLabel = "S",
      description = "How many seconds to wait for the coordinator. Default: 60.")
  int waitSeconds = 60;

  @Mixin SecurityOptions trust = new SecurityOptions();

  private final Terminal terminal;

  WorkerCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    RunCommand.requireThreads(threads);
    Warmup.directCompiler();
    Optional<Endpoint> own =
        Optional.ofNullable(listen).map(text -> Endpoint.parse("--listen", text));
    new Worker(Endpoint.parse("--join", join), own, trust.security(), threads, terminal::say)
        .serve(Duration.ofSeconds(waitSeconds));
    return 0;
  }
}

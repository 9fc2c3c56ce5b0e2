package umwelt.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import umwelt.cli.output.Terminal;
import umwelt.cluster.ClusterKeys;

@Command(
    name = "keys",
    description = "Makes the key file with which a cluster's nodes know each other.")
final class KeysCommand implements Callable<Integer> {
  @Parameters(arity = "0..1", paramLabel = "FILE", description = "Default: cluster.p12.")
  Path file = Path.of("cluster.p12");

  private final Terminal terminal;

  KeysCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    ClusterKeys.make(file);
    terminal.print(
        "Wrote "
            + file
            + ". Keep it secret, copy it to every machine, and give each --keys "
            + file);
    return 0;
  }
}

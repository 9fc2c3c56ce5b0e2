package umwelt.cli;

import picocli.CommandLine.Option;

/** The option of the commands that spread their work over this machine's cores. */
final class ThreadsOption {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Default: one for each core. Results do not depend on it.")
  int threads = Runtime.getRuntime().availableProcessors();
}

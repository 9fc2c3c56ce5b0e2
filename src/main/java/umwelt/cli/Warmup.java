package umwelt.cli;

import org.slf4j.LoggerFactory;
import umwelt.telemetry.RunFolder;

/** Loads the slow libraries on another core while the scenario is being read. */
final class Warmup {
  private Warmup() {}

  static void start() {
    Thread thread =
        new Thread(
            () -> {
              RunFolder.json();
              LoggerFactory.getILoggerFactory();
            },
            "warm-up");
    thread.setDaemon(true);
    thread.start();
  }
}

package umwelt.cli;

import umwelt.engine.actors.ActorSystems;
import umwelt.results.folder.RunFolder;

/** Shortens the JVM's slow start. Nothing here can change a result. */
final class Warmup {

  private Warmup() {}

  /** Loads the slow libraries on another core while the scenario is being read. */
  static void start() {
    inBackground(
        () -> {
          RunFolder.json();
          ActorSystems.preload();
        });
  }

  private static void inBackground(Runnable task) {
    Thread thread = new Thread(task, "warm-up");
    thread.setDaemon(true);
    thread.start();
  }
}

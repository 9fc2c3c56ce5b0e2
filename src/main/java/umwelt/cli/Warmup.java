package umwelt.cli;

import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.management.JMException;
import javax.management.ObjectName;
import umwelt.engine.actors.ActorSystems;
import umwelt.results.folder.RunFolder;

/** Shortens the JVM's slow start. Nothing here can change a result. */
final class Warmup {

  static final String DIRECTIVES = "/umwelt/conf/compiler-directives.json";

  /** HotSpot holds only 50 directives, so a process that makes many runs adds them once. */
  private static final AtomicBoolean DIRECTED = new AtomicBoolean();

  private Warmup() {}

  /** Loads the slow libraries on another core while the scenario is being read. */
  static void start() {
    inBackground(
        () -> {
          RunFolder.json();
          ActorSystems.preload();
        });
  }

  /** Tells HotSpot where not to inline. conf/compiler-directives.json says why. */
  static void directCompiler() {
    if (DIRECTED.getAndSet(true)) {
      return;
    }
    inBackground(
        () -> {
          try {
            addDirectives();
          } catch (IOException | JMException | RuntimeException | LinkageError otherJvm) {
            // The run only takes longer to reach its full speed.
          }
        });
  }

  /** HotSpot reads directives only from a file. It answers with a line of text. */
  static Object addDirectives() throws IOException, JMException {
    Path file = Files.createTempFile("umwelt", ".json");
    try (InputStream bundled = Warmup.class.getResourceAsStream(DIRECTIVES)) {
      Files.write(file, Objects.requireNonNull(bundled).readAllBytes());
      return ManagementFactory.getPlatformMBeanServer()
          .invoke(
              new ObjectName("com.sun.management:type=DiagnosticCommand"),
              "compilerDirectivesAdd",
              new Object[] {new String[] {'"' + file.toString() + '"'}},
              new String[] {String[].class.getName()});
    } finally {
      Files.delete(file);
    }
  }

  private static void inBackground(Runnable task) {
    Thread thread = new Thread(task, "warm-up");
    thread.setDaemon(true);
    thread.start();
  }
}

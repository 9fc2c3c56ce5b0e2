package umwelt.cli;

import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import javax.management.JMException;
import javax.management.ObjectName;
import umwelt.engine.actors.ActorSystems;
import umwelt.results.folder.RunFolder;

/** Shortens the JVM's slow start. Nothing here can change a result. */
final class Warmup {

  static final String DIRECTIVES = "/umwelt/conf/compiler-directives.json";

  /** HotSpot's answer. It holds only 50 directives, so they are added once. */
  private static @org.jspecify.annotations.Nullable Object answer;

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
    inBackground(
        () -> {
          try {
            addDirectives();
          } catch (IOException | JMException | RuntimeException | LinkageError otherJvm) {
            // The run only takes longer to reach its full speed.
          }
        });
  }

  static synchronized Object addDirectives() throws IOException, JMException {
    if (answer == null) {
      answer = load();
    }
    return answer;
  }

  /** HotSpot reads directives only from a file. */
  private static Object load() throws IOException, JMException {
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

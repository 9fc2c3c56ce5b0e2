package umwelt.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.results.folder.RunFolder;
import umwelt.testing.Jar;

/** The library inside someone else's program. */
class HostProgramIT {
  @Test
  void itPrintsNothingBringsNoLoggerAndHeedsAnInterrupt(@TempDir Path folder) throws Exception {
    String classPath =
        Jar.FILE + File.pathSeparator + Path.of("target/test-classes").toAbsolutePath();
    try (Jar jar = new Jar(folder)) {
      assertThat(
              jar.startWith(List.of(), List.of("-cp", classPath, Program.class.getName()))
                  .expectExit(0)
                  .output())
          .isEqualTo("InterruptedIOException true interrupted");
    }
    try (ZipFile jar = new ZipFile(Jar.FILE.toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .noneMatch(
              name ->
                  name.contains("logback")
                      || name.contains("org/slf4j/")
                      || name.contains("services/org.slf4j"));
    }
  }

  static final class Program {
    private Program() {}

    public static void main(String[] arguments) throws IOException {
      Thread main = Thread.currentThread();
      Path run = Path.of("run");
      new Thread(
              () -> {
                while (run.resolve("episodes.csv").toFile().length() < 1000) {
                  LockSupport.parkNanos(10_000_000);
                }
                main.interrupt();
              })
          .start();
      try {
        Simulation.parse("episodes = 1e8, steps = 3, world.type = t-maze, populations.a.size = 5")
            .run(run);
      } catch (IOException stopped) {
        System.out.print(
            stopped.getClass().getSimpleName()
                + " "
                + Thread.interrupted()
                + " "
                + new RunFolder(run).status().status());
      }
    }
  }
}

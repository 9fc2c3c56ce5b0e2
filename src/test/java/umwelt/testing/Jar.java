package umwelt.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Starts the built jar in JVMs of its own, in one folder, and ends whichever are left when closed.
 */
public final class Jar implements AutoCloseable {
  public static final Path FILE = Path.of("target", "umwelt.jar").toAbsolutePath();

  private static final int PATIENCE_SECONDS = 180;

  private final Path folder;
  private final List<Process> started = new ArrayList<>();

  /** A JVM, with its standard output and error together in a file. */
  public record Started(Process process, Path log) {
    public String output() {
      try {
        return Files.readString(log);
      } catch (IOException fault) {
        throw new UncheckedIOException(fault);
      }
    }

    public Started expectExit(int code) throws InterruptedException {
      assertThat(process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)).as(this::output).isTrue();
      assertThat(process.exitValue()).as(this::output).isEqualTo(code);
      return this;
    }

    public Started await(String words) throws Exception {
      return await(() -> output().contains(words));
    }

    public Started await(Callable<Boolean> condition) throws Exception {
      long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
      while (!condition.call()) {
        assertThat(System.nanoTime() < deadline && (process.isAlive() || condition.call()))
            .as(this::output)
            .isTrue();
        Thread.sleep(20);
      }
      return this;
    }

    /** Where a coordinator tells workers to join, once it has said so. */
    public String address() throws Exception {
      Matcher join = Pattern.compile("--join (\\S+)\\s").matcher("");
      await(() -> join.reset(output()).find());
      return join.group(1);
    }

    public void signal(String name) throws IOException, InterruptedException {
      assertThat(
              new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                  .start()
                  .waitFor())
          .isZero();
    }
  }

  public Jar(Path folder) {
    this.folder = folder;
  }

  /**
   * The quick compiler alone starts sooner, and shows that the bytes do not depend on the compiler.
   */
  public static List<String> java() {
    return List.of(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:TieredStopAtLevel=1",
        "-XX:+UseSerialGC");
  }

  public Started start(Object... arguments) throws IOException {
    return startWith(List.of(), List.of("-jar", FILE.toString()), arguments);
  }

  /** {@code wrapper} goes before java, and {@code options} after it. */
  public Started startWith(List<String> wrapper, List<String> options, Object... arguments)
      throws IOException {
    List<String> all = new ArrayList<>(ClassArchive.options());
    all.addAll(options);
    return launch(wrapper, all, arguments);
  }

  Started launch(List<String> wrapper, List<String> options, Object... arguments)
      throws IOException {
    List<String> command = new ArrayList<>(wrapper);
    command.addAll(java());
    command.addAll(options);
    Arrays.stream(arguments).map(Object::toString).forEach(command::add);
    Path log = Files.createTempFile(folder, "jvm", ".log");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    started.add(process);
    return new Started(process, log);
  }

  @Override
  public void close() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
  }
}

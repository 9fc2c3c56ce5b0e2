package umwelt.testing;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/**
 * The jar's classes, parsed and verified once for all the JVMs that the tests start. That saves a
 * third of a short run. A JVM that cannot use the archive ignores it, and conftest.py names it too.
 */
final class ClassArchive {
  private static final Path FILE = Jar.FILE.resolveSibling("umwelt.jsa");

  private ClassArchive() {}

  /** The JVM's options for the archive, which is made first if it is older than the jar. */
  static synchronized List<String> options() throws IOException {
    Path folder = Files.createDirectories(FILE.resolveSibling("class-archive"));
    try (FileChannel lock =
        FileChannel.open(
            folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      // The other fork of the tests may be making it.
      lock.lock();
      if (FILE.toFile().lastModified() < Jar.FILE.toFile().lastModified()) {
        make(Files.createTempDirectory(folder, "run"));
      }
    } catch (Exception fault) {
      throw new IOException("cannot make " + FILE, fault);
    }
    return List.of("-XX:SharedArchiveFile=" + FILE, "-Xlog:cds=off");
  }

  /** A coordinator loads nearly every class that any other command does. */
  private static void make(Path folder) throws Exception {
    Files.writeString(folder.resolve("s.conf"), Scenarios.MIXED + "episodes = 6, replicates = 1");
    try (Jar jar = new Jar(folder)) {
      Jar.Started coordinator =
          jar.launch(
              List.of(),
              List.of("-XX:DumpLoadedClassList=classes", "-jar", Jar.FILE.toString()),
              "s.conf",
              "--listen=127.0.0.1:0");
      jar.launch(
          List.of(),
          List.of("-jar", Jar.FILE.toString()),
          "worker",
          "--join",
          coordinator.address());
      coordinator.expectExit(0);
      List<String> dump =
          List.of(
              "-Xshare:dump", "-XX:SharedClassListFile=classes", "-XX:SharedArchiveFile=" + FILE);
      jar.launch(List.of(), dump, "-cp", Jar.FILE).expectExit(0);
    }
  }
}

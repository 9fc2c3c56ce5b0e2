package umwelt.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.report.Report;
import umwelt.telemetry.RunFolder;
import umwelt.testing.Runs;

/** A sweep that version 0.1.0 left in the middle of a job. Never make this folder anew. */
class StoredFormatTest {
  private static final Path STORED = Path.of("src/test/resources/format-1");

  @TempDir Path scratch;
  private Path folder;

  @BeforeEach
  void copy() throws IOException {
    folder = scratch.resolve("run");
    try (Stream<Path> files = Files.walk(STORED)) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(STORED.relativize(file).toString()));
      }
    }
  }

  @Test
  void itResumesFromItsCheckpoint() throws IOException {
    long rowsBefore = new RunFolder(folder).status().rows();

    Simulation.load(folder.resolve("scenario.conf")).resume().run(folder);

    var status = new RunFolder(folder).status();
    assertThat(rowsBefore).isPositive().isLessThan(status.plannedRows());
    assertThat(status.timings().rows()).isEqualTo(status.plannedRows() - rowsBefore);
    Simulation.load(STORED.resolve("scenario.conf")).run(scratch.resolve("anew"));
    assertThat(new Runs(folder).csvFiles()).isEqualTo(new Runs(scratch.resolve("anew")).csvFiles());
  }

  @Test
  void itsReportCanBeWritten() throws IOException {
    Report.of(new RunFolder(folder)).write();

    assertThat(folder.resolve("report.html")).content().contains("mappers");
  }
}

package umwelt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.cli.output.Terminal;

class ReportCommandTest {
  private final StringWriter said = new StringWriter();
  private Path scenario;
  private Path run;

  @BeforeEach
  void writeScenario(@TempDir Path home) throws IOException {
    String text = "episodes = 2, steps = 3, world.type = t-maze, populations.a.size = 2";
    scenario = Files.writeString(home.resolve("small.conf"), text);
    run = home.resolve("run");
  }

  @Test
  void writesAgainWhatTheRunWrote() throws IOException {
    assertThat(umwelt(scenario, "--out", run)).isZero();
    Path first = Files.move(run.resolve("report.html"), run.resolveSibling("first.html"));
    assertThat(umwelt("report", run)).isZero();
    assertThat(run.resolve("report.html")).hasSameBinaryContentAs(first);

    Files.writeString(run.resolve("plan.json"), "{");
    assertThat(umwelt("report", run)).isEqualTo(Main.BAD_INPUT);
    assertThat(said.toString()).contains("plan.json is no longer as the run wrote it", "--resume");
  }

  @Test
  void aFailedRunGetsAReportAndKeepsItsOwnErrorFirst() throws IOException {
    assertThat(umwelt(scenario, "--out", run)).isZero();
    block("learned.json");
    assertThat(umwelt(scenario, "--out", run, "--resume")).isEqualTo(Main.FAILED);
    assertThat(run.resolve("report.html")).content().contains("\"status\":\"failed\"");

    block("report.html");
    said.getBuffer().setLength(0);
    assertThat(umwelt(scenario, "--out", run, "--resume")).isEqualTo(Main.FAILED);
    assertThat(said.toString())
        .containsSubsequence("cannot write the results", "cannot write report.html");
  }

  @Test
  void aFinishedRunSucceedsWithoutItsReport() throws IOException {
    assertThat(umwelt(scenario, "--out", run)).isZero();
    block("report.html");
    assertThat(umwelt(scenario, "--out", run, "--resume")).isZero();
    assertThat(said.toString())
        .contains("warning: cannot write report.html", "The results are complete")
        .doesNotContain("error");
  }

  @Test
  void aPortThatCannotBeUsedIsBadInputAndLeavesNoFolder() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      for (int port : new int[] {taken.getLocalPort(), 70_000}) {
        assertThat(umwelt(scenario, "--out", run, "--watch-port", port)).isEqualTo(Main.BAD_INPUT);
      }
    }
    assertThat(said.toString()).contains("Choose another", "between 0 and 65535");
    assertThat(run).doesNotExist();
  }

  /** Puts a folder where the file must go. */
  private void block(String file) throws IOException {
    Files.delete(run.resolve(file));
    Files.createDirectories(run.resolve(file).resolve("in-the-way"));
  }

  private int umwelt(Object... words) {
    PrintWriter both = new PrintWriter(said);
    String[] arguments = Stream.of(words).map(String::valueOf).toArray(String[]::new);
    return Main.execute(new Terminal(both, both, false), arguments);
  }
}

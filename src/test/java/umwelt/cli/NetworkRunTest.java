package umwelt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.cli.output.Terminal;
import umwelt.results.folder.LogFiles.Mark;
import umwelt.results.folder.RunFolder;
import umwelt.results.folder.RunStatus;
import umwelt.scenario.Experiment;
import umwelt.testing.Folder;
import umwelt.testing.Runs;
import umwelt.testing.Workbooks;

class NetworkRunTest {
  @TempDir Path home;

  private final StringWriter said = new StringWriter();
  private Path scenario;
  private Path run;

  @BeforeEach
  void writeScenario() throws IOException {
    new Folder(home)
        .with("a.world", "number n\nmeasure degree: count(neighbours)")
        .with(
            "s.conf",
            "episodes = 1, steps = 1, populations.a { size = 3, type = random }, world { type = rules, file = a.world, network { file = e.xlsx, sheet = Edges } }");
    Files.write(home.resolve("e.xlsx"), Workbooks.of("Notes", "a", "Edges", "from,to/1,2/1,3"));
    scenario = home.resolve("s.conf");
    run = home.resolve("run");
  }

  @Test
  void checkAndRunSayWhatWasUnderstood() {
    String line = "e.xlsx is read as an edge list: 3 nodes, 2 links, undirected, no weights";
    assertThat(umwelt("check", scenario)).contains(line).doesNotContain("warning");
    assertThat(umwelt(scenario, "--out", run)).contains(line).doesNotContain("warning");
  }

  @Test
  void aWorkbookIsStoredWholeAndAnEditIsNoticed() throws IOException {
    umwelt(scenario, "--out", run);
    assertThat(run.resolve("e.xlsx")).hasSameBinaryContentAs(home.resolve("e.xlsx"));
    umwelt(run, "--resume", "--set", "episodes=2");
    assertThat(new Runs(run).episodes().numbers("degree")).containsExactly(2, 1, 1, 2, 1, 1);
    Experiment loaded = Experiment.load(scenario, List.of(), List.of());
    assertThat(Experiment.of(loaded.bundle(), List.of()).networkReadings())
        .isEqualTo(loaded.networkReadings());

    Files.write(run.resolve("e.xlsx"), Workbooks.of("Edges", "from,to/1,2/2,3"));
    assertThat(umwelt(run, "--resume")).contains("e.xlsx has been edited");
  }

  @Test
  void aRunThatWasBegunOnOtherLinksStartsAgain() throws IOException {
    umwelt(scenario, "--out", run);
    RunFolder folder = new RunFolder(run);
    Path links = run.resolve("links.csv");
    String right = Files.readString(links);
    Files.writeString(links, right + "0,0,0,1,2,3,1\n");
    RunStatus status = folder.status();
    status
        .files()
        .put("links.csv", Mark.of(out -> Files.copy(links, out), OutputStream.nullOutputStream()));
    folder.write(status);

    assertThat(umwelt("explain", run, "--episode", 1)).contains("network otherwise");
    assertThat(umwelt(run, "--resume")).contains("network otherwise. It starts again");
    assertThat(links).hasContent(right);
    assertThat(run.resolve("links.csv.changed")).exists();
    assertThat(umwelt(run, "--resume")).doesNotContain("warning");
  }

  private String umwelt(Object... words) {
    said.getBuffer().setLength(0);
    PrintWriter both = new PrintWriter(said);
    Main.execute(
        new Terminal(both, both, false),
        Stream.of(words).map(String::valueOf).toArray(String[]::new));
    return said.toString();
  }
}

package umwelt.store;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.cli.Invocation;
import umwelt.engine.failure.RunEnd;
import umwelt.released.Released;
import umwelt.results.rows.Batch;
import umwelt.simulation.Run;
import umwelt.store.files.RunListener;
import umwelt.testing.Runs;
import umwelt.testing.Scenarios;

/** People and spreadsheets change a run's files. */
class EditedFolderTest {
  private static final String MODEL =
      "factor s: a, b\nactions: a, b\nmodality reward: reward, loss\ns becomes the action\nreward is reward with probability 0.8\n";
  private static final Map<String, Function<String, byte[]>> RESAVINGS =
      Map.of(
          "crlf", text -> text.replace("\n", "\r\n").getBytes(UTF_8),
          "semicolons", text -> text.replace(',', ';').getBytes(UTF_8),
          "utf-16", text -> text.getBytes(UTF_16),
          "sorted",
              text ->
                  Stream.concat(
                          text.lines().limit(1),
                          text.lines().skip(1).sorted(Comparator.reverseOrder()))
                      .collect(Collectors.joining("\n", "", "\n"))
                      .getBytes(UTF_8));

  @TempDir Path home;
  private Path run;

  @BeforeEach
  void runOnce() throws IOException {
    run = home.resolve("run");
    Files.writeString(Files.createDirectory(home.resolve("models")).resolve("m.model"), MODEL);
    Files.writeString(home.resolve("models/n.model"), MODEL.replace("0.8", "0.3"));
    Path scenario =
        Files.writeString(
            Files.createDirectory(home.resolve("scenarios")).resolve("s.conf"),
            "episodes = 3, steps = 3, trace = 1, world.type = model\npopulations.a { size = 3, planning.precision { uniform = [1, 2] } }\n"
                + "sweep.world.file = [\"../models/m.model\", \"../models/n.model\"]");
    assertThat(Invocation.of(scenario, "--out", run).exitCode()).isZero();
  }

  @Test
  void resumingChangesNoByte() {
    Map<String, String> before = new Runs(run).csvFiles();
    assertThat(resume().err()).doesNotContain("warning");
    assertThat(new Runs(run).csvFiles()).isEqualTo(before);
    assertThat(before.get("conditions.csv")).contains("../models/n.model");
  }

  @ParameterizedTest
  @CsvSource({"inputs/n.model, 0.3, 0.4", "scenario.conf, seed = 1, seed = 2"})
  void anEditedInputIsRefusedByName(String file, String was, String is) throws IOException {
    Map<String, String> before = new Runs(run).csvFiles();
    edit(run, file, was, is);

    for (Invocation refused :
        List.of(
            resume("--set", "episodes=5"),
            Invocation.of(home.resolve("scenarios/s.conf"), "--out", run, "--resume"))) {
      assertThat(refused.exitCode()).isEqualTo(2);
      assertThat(refused.err())
          .contains(run.resolve(file) + " has been edited", "put back the original");
    }
    assertThat(new Runs(run).csvFiles()).isEqualTo(before);
    assertThat(run.resolve(file)).content().contains(is);
  }

  @ParameterizedTest
  @CsvSource({
    "inputs/noisy.model, 0.7, 0.6",
    "scenario.conf, seed = 12, seed = 2",
    "scenario.conf, strength = 2, strength = 9"
  })
  void alsoInAFolderOfTheFirstRelease(String file, String was, String is) throws IOException {
    run = Released.copyOfRun("model-finished", home);
    edit(run, file, was, is);

    Invocation refused = resume("--set", "episodes=5");
    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains(file, "edited");
  }

  @Test
  void inputsThatWereOnlySavedAgainOrDeletedDoNoHarm() throws IOException {
    edit(run, "inputs/m.model", "\n", "\r\n");
    edit(run, "scenario.conf", "episodes = 3", "episodes = 4 # longer");
    Files.delete(run.resolve("inputs/n.model"));
    Files.delete(run.resolve("run.json"));

    assertThat(resume().exitCode()).isZero();
    Invocation.of(
        home.resolve("scenarios/s.conf"), "--out", home.resolve("anew"), "--set", "episodes=4");
    assertThat(new Runs(run).csvFiles()).isEqualTo(new Runs(home.resolve("anew")).csvFiles());
    assertThat(run.resolve("scenario.conf.changed")).content().contains("# longer");
    assertThat(run).isDirectoryNotContaining("glob:**.csv.changed*");
  }

  @Test
  void aFolderWithoutItsScenarioIsStillNotWrittenOver() throws IOException {
    Files.delete(run.resolve("scenario.conf"));
    assertThat(Invocation.of(home.resolve("scenarios/s.conf"), "--out", run, "--seed", 2).err())
        .contains("holds a run already");
    assertThat(resume().exitCode()).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "episodes.csv",
        "steps.csv",
        "summary.csv",
        "curves.csv",
        "conditions.csv",
        "agents.csv"
      })
  void eachEditOfAResultIsKept(String file) throws IOException {
    Map<String, String> before = new Runs(run).csvFiles();
    String appended = before.get(file) + "my note\n";
    Files.writeString(run.resolve(file), appended);
    assertThat(resume().err()).contains(file + ".changed");
    Files.writeString(run.resolve(file), "another\n");
    resume();
    assertThat(new Runs(run).csvFiles()).isEqualTo(before);
    Files.writeString(run.resolve(file), before.get(file) + "a third");
    resume("--set", "episodes=4");

    assertThat(run.resolve(file + ".changed")).hasContent(appended);
    assertThat(run.resolve(file + ".changed-2")).hasContent("another");
    assertThat(run.resolve(file + ".changed-3")).hasContent(before.get(file) + "a third");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "grid-finished", "grid-interrupted", "grid-killed"})
  void aResavedResultGivesTheSameReportOrIsNamed(String released) throws IOException {
    run = released.isEmpty() ? run : Released.copyOfRun(released, home);
    Invocation.of("report", run);
    byte[] good = Files.readAllBytes(run.resolve("report.html"));
    int refusals = 0;
    for (Map.Entry<String, String> file : new Runs(run).csvFiles().entrySet()) {
      for (Function<String, byte[]> resaving : RESAVINGS.values()) {
        Files.write(run.resolve(file.getKey()), resaving.apply(file.getValue()));
        Invocation report = Invocation.of("report", run);
        if (report.exitCode() != 0) {
          assertThat(report.err()).contains(file.getKey() + " is no longer", "--resume");
          refusals++;
        }
        assertThat(run.resolve("report.html")).hasBinaryContent(good);
      }
      Files.writeString(run.resolve(file.getKey()), file.getValue());
    }
    assertThat(refusals).isGreaterThanOrEqualTo(12);
  }

  @ParameterizedTest
  @ValueSource(strings = {"delete", "replace", "empty", "overwrite"})
  void rowsThatAreDisturbedDuringARunFailIt(String how) throws IOException {
    Path folder = home.resolve("disturbed");
    Path episodes = folder.resolve("episodes.csv");
    AtomicBoolean done = new AtomicBoolean();
    RunListener user =
        new RunListener() {
          @Override
          public void written(Batch batch, long rows, long statistics) {
            try {
              switch (done.getAndSet(true) ? "" : how) {
                case "delete" -> Files.delete(episodes);
                case "replace" ->
                    Files.move(
                        Files.copy(episodes, folder.resolve("draft")),
                        episodes,
                        StandardCopyOption.REPLACE_EXISTING);
                case "empty" -> Files.writeString(episodes, "");
                case "overwrite" -> Files.writeString(episodes, "C", StandardOpenOption.WRITE);
                default -> {}
              }
            } catch (IOException fault) {
              throw new UncheckedIOException(fault);
            }
          }
        };

    RunEnd ending = new Run(Runs.parse(Scenarios.MIXED), folder, 1).listen(user).execute();
    assertThat(ending.toString()).contains("Failed", "episodes.csv was changed, moved or deleted");
    new Run(Runs.parse(Scenarios.MIXED), folder, 1).resume(true).execute();
    assertThat(new Runs(folder).csvFiles())
        .isEqualTo(Runs.run(Runs.parse(Scenarios.MIXED), home).csvFiles());
  }

  private Invocation resume(String... more) {
    return Invocation.of(Stream.concat(Stream.of(run, "--resume"), Stream.of(more)).toArray());
  }

  private static void edit(Path folder, String file, String was, String is) throws IOException {
    assertThat(folder.resolve(file)).content().contains(was);
    Files.writeString(
        folder.resolve(file), Files.readString(folder.resolve(file)).replace(was, is));
  }
}

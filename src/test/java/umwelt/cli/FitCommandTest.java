package umwelt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.results.folder.RunFolder;
import umwelt.testing.Runs;

class FitCommandTest {
  private static final String SCENARIO = "scenarios/bandit-fit.conf";
  private static final String DATA = "scenarios/bandit-choices.csv";

  @TempDir Path folder;

  @Test
  void anyThreadsAndAResumptionGiveTheSameBytesAndKeepAnEdit() throws IOException {
    Path one = fit("one", "--threads", 1);
    Path other = fit("other", "--threads", 3);
    Map<String, String> files = new Runs(one).csvFiles();
    assertThat(new Runs(other).csvFiles()).isEqualTo(files).containsKeys("fits.csv", "trials.csv");

    Path kept = other.resolve("checkpoints/fits.jsonl");
    Files.write(kept, Arrays.copyOf(Files.readAllBytes(kept), (int) Files.size(kept) / 2 + 7));
    Files.writeString(other.resolve("fits.csv"), "my notes", StandardOpenOption.APPEND);
    Invocation resumed = Invocation.of("fit", other, "--resume");
    assertThat(resumed.exitCode()).isZero();
    assertThat(resumed.err())
        .containsPattern("Resuming after \\d+ of 16 fits")
        .contains("kept as fits.csv.changed");
    assertThat(new Runs(other).csvFiles()).isEqualTo(files);
    assertThat(other.resolve("report.html")).hasSameBinaryContentAs(one.resolve("report.html"));
  }

  @Test
  void aFolderIsNeverGivenOtherDataAnotherScenarioOrARun() throws IOException {
    Path out = fit("fit", "--set", "populations.forgetting=null");
    Path fewer =
        Files.write(folder.resolve("fewer.csv"), Files.readAllLines(Path.of(DATA)).subList(0, 50));
    assertThat(Invocation.of("fit", SCENARIO, "--data", DATA, "--out", out).err())
        .contains("holds a fit already");
    assertThat(Invocation.of("fit", out, "--resume", "--data", fewer).err())
        .contains("began with other data");
    assertThat(
            Invocation.of("fit", out, "--resume", "--set", "populations.steady.learning.rate=2")
                .err())
        .contains("learning.rate was 1, and is now 2");
    assertThat(Invocation.of("recover", out, "--resume").err()).contains("begun by umwelt fit");
    assertThat(Invocation.of("run", out, "--resume").err()).contains("holds a fit, not a run");
    assertThat(Invocation.of("fit", SCENARIO, "--data", DATA, "--out", folder).err())
        .contains("not empty");
    assertThat(Invocation.of("fit", SCENARIO).err()).contains("--data FILE");
    Files.delete(out.resolve("report.html"));
    assertThat(Invocation.of("report", out).exitCode()).isZero();
    assertThat(out.resolve("report.html")).exists();
  }

  @Test
  void aParticipantIsExplainedWithTheValuesOfItsTrials() throws IOException {
    Path out = fit("fit");
    Runs.Rows trial =
        new Runs(out)
            .csv("trials.csv")
            .where("participant", 3)
            .where("population", "forgetting")
            .where("episode", 33);
    JsonNode whole =
        RunFolder.json()
            .readTree(
                Invocation.of(
                        "explain",
                        out,
                        "--participant",
                        3,
                        "--population",
                        "forgetting",
                        "--episode",
                        33,
                        "--json")
                    .out());
    assertThat(whole.at("/steps/0/action_probabilities/0").asDouble())
        .isEqualTo(trial.mean("p_left"));
    assertThat(
            Invocation.of("explain", out, "--participant", 3, "--population", "forgetting").out())
        .contains("3 under forgetting, with planning.precision = ")
        .containsPattern(
            "\n33 +"
                + trial.texts("action").get(0)
                + " +"
                + trial.texts("reward").get(0)
                + " +"
                + String.format(Locale.ROOT, "%.3f", trial.mean("probability")));
    assertThat(Invocation.of("explain", out, "--participant", 3, "--episode", 999).err())
        .contains("no such episode");
    assertThat(Invocation.of("explain", out).err()).contains("--participant: 1, 2, 3");
  }

  private Path fit(String name, Object... more) {
    Path out = folder.resolve(name);
    Invocation done =
        Invocation.of(
            Stream.concat(Stream.of("fit", SCENARIO, "--data", DATA, "--out", out), Stream.of(more))
                .toArray());
    assertThat(done.exitCode()).as(done.err()).isZero();
    return out;
  }
}

package umwelt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import umwelt.fitting.Fitting;
import umwelt.testing.Jar;
import umwelt.testing.Runs;

/** Stops the real jar in the middle of a recovery, and compares the resumed one's bytes. */
@DisabledOnOs(OS.WINDOWS)
class FitCrashIT {
  @TempDir Path folder;

  @Test
  void aLineOfInputStopsItWhereThereAreNoSignals() throws Exception {
    Process process =
        new ProcessBuilder(
                Jar.java().get(0),
                "-Dumwelt.stop-by-input=true",
                "-jar",
                Jar.FILE.toString(),
                "recover",
                "scenarios/bandit-fit.conf",
                "--participants",
                "500",
                "--out",
                folder.toString())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      while (!Files.exists(folder.resolve("checkpoints/fits.jsonl")) && process.isAlive()) {
        Thread.sleep(20);
      }
      process.getOutputStream().write('\n');
      process.getOutputStream().flush();
      assertThat(process.waitFor()).isEqualTo(130);
      assertThat(folder.resolve("fit.json")).content().contains("interrupted");
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  void aGroupFitThatIsKilledBetweenRoundsEndsWithTheSameBytes() throws Exception {
    Path scenario = Path.of("scenarios/fitting/groups.conf").toAbsolutePath();
    Path data = scenario.resolveSibling("rivals.csv");
    Fitting.load(scenario).set("data.held-out", 0.25).fit(data, folder.resolve("whole"));
    try (Jar jar = new Jar(folder)) {
      Jar.Started first =
          jar.start("fit", scenario, "--data", data, "--out", "out", "--set", "data.held-out=0.25");
      first
          .await(() -> Files.exists(folder.resolve("out/checkpoints/group-0-0-0.json")))
          .signal("KILL");
      first.expectExit(137);
      jar.start("fit", "out", "--resume").expectExit(0);
    }
    assertThat(new Runs(folder.resolve("out")).csvFiles())
        .containsKeys("group.csv", "held-out.csv")
        .isEqualTo(new Runs(folder.resolve("whole")).csvFiles());
  }

  @Test
  void interruptedAndThenKilledItEndsWithTheSameBytes() throws Exception {
    Path scenario = Path.of("scenarios/bandit-fit.conf").toAbsolutePath();
    Fitting.load(scenario).recover(8, folder.resolve("whole"));
    Path kept = folder.resolve("out/checkpoints/fits.jsonl");
    try (Jar jar = new Jar(folder)) {
      Jar.Started first =
          jar.start("recover", scenario, "--participants", 8, "--out", "out", "--threads", 1);
      first.await(() -> Files.exists(kept)).signal("TERM");
      assertThat(first.expectExit(143).output()).contains("recover out --resume");

      long size = Files.size(kept);
      Jar.Started second = jar.start("recover", "out", "--resume", "--threads", 1);
      second.await(() -> Files.size(kept) > size).signal("KILL");
      second.expectExit(137);
      assertThat(folder.resolve("out/fits.csv")).doesNotExist();

      jar.start("recover", "out", "--resume").expectExit(0);
    }
    assertThat(new Runs(folder.resolve("out")).csvFiles())
        .containsKey("recovery.csv")
        .isEqualTo(new Runs(folder.resolve("whole")).csvFiles());
  }
}

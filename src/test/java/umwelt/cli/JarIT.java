package umwelt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import umwelt.testing.Jar;
import umwelt.testing.Runs;

class JarIT {
  @TempDir Path folder;

  @Test
  void aloneInAFolderItWritesAnExampleRunsItAndRunsTheResultAgain() throws Exception {
    List<String> copy =
        List.of("-jar", Files.copy(Jar.FILE, folder.resolve("umwelt.jar")).toString());
    List<String> turkish =
        List.of("-Duser.language=tr", "-Duser.country=TR", copy.get(0), copy.get(1));
    try (Jar jar = new Jar(folder)) {
      jar.startWith(List.of(), copy, "init", "t-maze-typed-model").expectExit(0);
      String printed =
          jar.startWith(List.of(), copy, "t-maze-typed-model.conf").expectExit(0).output();
      Files.delete(folder.resolve("t-maze.model"));
      jar.startWith(List.of(), turkish, "runs/t-maze-typed-model/scenario.conf").expectExit(0);

      assertThat(printed)
          .contains("Mean reward", "●", "100%", "Finished 5,000 rows")
          .doesNotContain("WARN", "SLF4J");
      Path run = folder.resolve("runs/t-maze-typed-model");
      assertThat(run.resolve("report.html")).isNotEmptyFile();
      assertThat(new Runs(folder.resolve("runs/t-maze-typed-model-2")).csvFiles())
          .containsKeys("episodes.csv", "curves.csv", "steps.csv", "conditions.csv", "summary.csv")
          .isEqualTo(new Runs(run).csvFiles());
    }
  }

  @Test
  void aNewCommandGivesWayOnlyToAScenarioOrARunOfItsName() throws Exception {
    Files.writeString(
        folder.resolve("defaults"),
        "episodes = 2, steps = 3, world.type = t-maze, populations.p.size = 2");
    Files.createDirectory(folder.resolve("plot"));
    try (Jar jar = new Jar(folder)) {
      jar.start("defaults", "--out", "fit").expectExit(0);
      assertThat(jar.start("fit", "--resume", "--set", "episodes=3").expectExit(0).output())
          .contains("Finished 6 rows");
      assertThat(jar.start("fit", "--out", "x", "defaults", "--data", "d").expectExit(2).output())
          .doesNotContain("Unknown option", "Unmatched");
      jar.start("plot", "--kind", "curves", "fit").expectExit(0);
      assertThat(folder.resolve("fit/figure.svg")).isNotEmptyFile();
    }
  }

  @Test
  void aLongRunFitsASmallHeapAndALargeOneIsRefused() throws Exception {
    Files.writeString(
        folder.resolve("long.conf"),
        "episodes = 100000, steps = 3, world.type = t-maze, populations.p { size = 4, learning.A.cue {} }");
    List<String> small = List.of("-Xmx64m", "-jar", Jar.FILE.toString());
    try (Jar jar = new Jar(folder)) {
      assertThat(jar.startWith(List.of(), small, "long.conf").expectExit(0).output())
          .contains("Finished 400,000 rows");
      assertThat(
              jar.startWith(List.of(), small, "long.conf", "--set", "populations.p.size=500000")
                  .expectExit(2)
                  .output())
          .contains("-Xmx1g");
    }
  }
}

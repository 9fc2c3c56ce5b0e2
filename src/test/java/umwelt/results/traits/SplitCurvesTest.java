package umwelt.results.traits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.figure.Figure;
import umwelt.figure.FigureRequest;
import umwelt.figure.RunFigures;
import umwelt.report.Report;
import umwelt.results.folder.RunFolder;
import umwelt.testing.Folder;
import umwelt.testing.Runs;
import umwelt.testing.Runs.Rows;

class SplitCurvesTest {
  private static final String TWELVE =
      """
      steps = 2, episodes = 2, summary.split = x
      world { type = rules, file = a.world, agents = 4 }
      populations.a { size = 12, type = random }
      """;

  @TempDir Path root;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1 | low (1 to 4); middle (5 to 8); high (9 to 12) | 4 4 4
          1, 1, 1, 1, 1, 2, 3, 4, 5, 6, 7, 8    | 1; 2; 3; 4; 5; 6; 7; 8                        | 5 1 1 1 1 1 1 1
          1, 2, 3, 4, 4, 4, 4, 5, 6, 7, 8, 9    | low (1 to 4); middle (5 to 5); high (6 to 9)  | 7 1 4
          10, -0.5, 9                           | -0.5; 9; 10                                   | 4 4 4
          """)
  void numbersMakeAGroupEachOrThirds(String values, String names, String sizes) {
    Rows first =
        run("parameters.x.each=[" + values + "]")
            .csv(SplitCurves.FILE)
            .where("episode", 1)
            .where("measure", "m");
    assertThat(first.texts("group")).containsExactly(names.split("; ", -1));
    assertThat(first.texts("n")).containsExactly(sizes.split(" ", -1));
  }

  /** One group of all agents must give curves.csv, whose intervals are over the same units. */
  @ParameterizedTest
  @ValueSource(strings = {"world.agents=1", "world.agents=4", "world.redeal=true"})
  void intervalsAreOverIndependentUnits(String seating) {
    Runs run = run("parameters.x=1", "replicates=3", "sweep.seed=[1, 2]", seating);
    Rows split = run.csv(SplitCurves.FILE).where("measure", "m");
    Rows whole = run.csv("curves.csv").where("measure", "m");
    for (String column : List.of("n", "mean", "sd", "ci_low", "ci_high")) {
      assertThat(split.numbers(column))
          .hasSize(4)
          .containsExactly(whole.numbers(column), within(1e-12));
    }
  }

  @Test
  void theFigureAndTheReportShowTheGroupsOwnMeans() throws IOException {
    Runs run = run("parameters.x.each=[0, 100]");
    RunFolder folder = new RunFolder(run.folder());
    Figure figure =
        RunFigures.of(
            folder,
            new FigureRequest(
                "", "m", List.of(), List.of(), Map.of(), "", 0, false, 1, "x", List.of(), "", 0,
                -1),
            note -> {});
    assertThat(figure.lines())
        .extracting(Figure.DataLine::label)
        .containsExactly("x = 0", "x = 100");
    assertThat(figure.lines().get(1).points().get(1).y())
        .isCloseTo(
            run.episodes().where("episode", 2).between("m", 50, 150).mean("m"), within(1e-9));
    assertThat(Files.readString(Report.of(folder).write()))
        .contains("\"trait\":\"x\"", "\"group\":\"100\"", "\"omissions\":[]");
  }

  private Runs run(String... overrides) {
    return new Folder(root)
        .with(
            "a.world",
            """
            trait x
            shared number luck
            luck starts at normal(0, 1)
            actions: stay, go
            modality seen: a, b
            seen is a
            measure m: x + luck + normal(0, 1)
            """)
        .run(TWELVE, overrides);
  }
}

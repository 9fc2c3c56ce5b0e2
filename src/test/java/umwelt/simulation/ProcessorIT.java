package umwelt.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import umwelt.results.folder.RunFolder;
import umwelt.scenario.Experiment;
import umwelt.testing.Jar;
import umwelt.testing.Runs;
import umwelt.testing.Vectors;

/**
 * The other tests use only the quick compiler, which never turns a loop into vector instructions.
 */
class ProcessorIT {
  private static final String SCENARIO =
      """
      episodes = 5, steps = 8, trace = 2
      world { type = model, file = dense.json }
      populations.exact { size = 60, planning.horizon = 3 }
      populations.learning {
        size = 60
        inference.type = mean-field
        planning { horizon = 3, information-gain = per-modality, novelty = true }
        learning { A.modality0.prior = flat, when = step }
      }
      """;

  @TempDir static Path folder;
  private static Map<String, String> scalar;

  @BeforeAll
  static void runHere() throws IOException {
    Random random = new Random(1);
    RunFolder.json()
        .writeValue(
            folder.resolve("dense.json").toFile(),
            Map.of(
                "A", List.of(table(random, 21, 37, 3), table(random, 3, 37, 3)),
                "B", List.of(table(random, 37, 37, 4), table(random, 3, 3, 1))));
    Path scenario = Files.writeString(folder.resolve("s.conf"), SCENARIO);
    scalar = Runs.run(Experiment.load(scenario, List.of(), List.of()), folder).csvFiles();
  }

  /** -Xbatch waits for each compilation, so that even a short run uses the optimised code. */
  @ParameterizedTest
  @CsvSource({"0, vector", "3, vector", "3, plain"})
  void narrowAndWideVectorsGiveTheSameBytes(int avx, String kernels) throws Exception {
    List<String> options =
        List.of(
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:TieredStopAtLevel=4",
            "-Xbatch",
            "-XX:UseAVX=" + avx,
            "-Dumwelt.kernels=" + kernels,
            "-jar",
            Jar.FILE.toString());
    try (Jar jar = new Jar(folder)) {
      jar.startWith(List.of(), options, "s.conf", "--out", kernels + avx).expectExit(0);
    }

    assertThat(new Runs(folder.resolve(kernels + avx)).csvFiles()).isEqualTo(scalar);
  }

  @Test
  void theJarLoadsTheVectorApiWithoutAFlag() throws Exception {
    try (Jar jar = new Jar(folder)) {
      assertThat(jar.start("check", "s.conf").expectExit(0).output()).contains("the Vector API");
    }
  }

  /** A distribution over the rows for each pair of the other two indices. */
  private static double[][][] table(Random random, int rows, int first, int second) {
    double[][][] table = new double[rows][first][second];
    for (int i = 0; i < first * second; i++) {
      double[] column = Vectors.normalised(Vectors.of(rows, row -> 0.01 + random.nextDouble()));
      for (int row = 0; row < rows; row++) {
        table[row][i / second][i % second] = column[row];
      }
    }
    return table;
  }
}

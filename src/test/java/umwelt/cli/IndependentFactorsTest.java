package umwelt.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A model costs the sum of its independent parts, whether its parameters are fixed or drawn. */
class IndependentFactorsTest {
  private static final String DRAWN = "populations.all.parameters.drift={uniform=[0.1,0.3]}";
  private static final String LAMP =
      """
      factor lamp#: dark, lit
      lamp# becomes dark with probability drift, otherwise stays
      when action is press, lamp# becomes lit with probability 0.6, otherwise stays
      modality glow#: none, dim, bright
      when lamp# is dark, glow# is none with probability 0.8
      when lamp# is lit, glow# is bright with probability 0.8
      """;

  @TempDir Path folder;

  @Test
  void thirtyBinaryFactorsAreSixtyStates() throws IOException {
    Path scenario = lamps(30);

    assertThat(Invocation.of("check", scenario).out())
        .contains("as 30 independent blocks with 60 states in all", "in about 14 MB of memory");
    assertThat(Invocation.of(scenario, "--out", folder.resolve("run")).exitCode()).isZero();
  }

  @Test
  void aDrawnParameterCostsWhatAFixedOneDoes() throws IOException {
    Path scenario = lamps(10);

    assertThat(decision(Invocation.of("check", scenario, "--set", DRAWN)))
        .isEqualTo(decision(Invocation.of("check", scenario)));
    assertThat(Invocation.of(scenario, "--set", DRAWN, "--out", folder.resolve("run")).exitCode())
        .isZero();
  }

  private static String decision(Invocation check) {
    return check
        .out()
        .lines()
        .filter(line -> line.contains("operations"))
        .findFirst()
        .orElseThrow();
  }

  private Path lamps(int count) throws IOException {
    Files.writeString(
        folder.resolve("lamps.model"),
        IntStream.range(0, count)
            .mapToObj(lamp -> LAMP.replace("#", String.valueOf(lamp)))
            .collect(joining("", "actions: wait, press\n", "prefer glow0: bright 1\n")));
    return Files.writeString(
        folder.resolve("lamps.conf"),
        """
        steps = 4, parameters.drift = 0.2
        world { type = model, file = lamps.model }
        populations.all { size = 2, planning.horizon = 2, model = lamps.model }
        """);
  }
}

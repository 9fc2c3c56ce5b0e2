package umwelt.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The manual's script, with stand-ins for Slurm's commands and for Java. */
@DisabledOnOs(OS.WINDOWS)
class SlurmScriptTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void itEndsWithTheCoordinatorsExitCode(int code, @TempDir Path folder) throws Exception {
    String page = Files.readString(Path.of("docs/cluster.md"));
    int start = page.indexOf("#!/bin/bash");
    String standIns =
        "java() { return %d; }; srun() { return 1; }; hostname() { echo 127.0.0.1; }\n"
            .formatted(code);
    Path script =
        Files.writeString(
            folder.resolve("job"), standIns + page.substring(start, page.indexOf("```", start)));

    assertThat(new ProcessBuilder("bash", script.toString()).start().waitFor()).isEqualTo(code);
  }
}

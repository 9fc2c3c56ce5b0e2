package umwelt.world.external;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import umwelt.cli.Main;

/** The command line, in a JVM of its own, since the process is ended as that JVM exits. */
class WorldCommandTest {
  @TempDir Path folder;

  private record Exit(int code, String errors) {}

  @Test
  void splitsAtSpacesOutsideQuotes() {
    assertThat(CommandWords.split(" \"C:\\My Tools\\py\"  -c 'say \"hi\"' a' 'b '' $HOME;*"))
        .containsExactly("C:\\My Tools\\py", "-c", "say \"hi\"", "a b", "", "$HOME;*");
    assertThatThrownBy(() -> CommandWords.split("it's")).hasMessageContaining("never closed");
    assertThatThrownBy(() -> CommandWords.split(" ")).hasMessageContaining("empty");
  }

  @Test
  void aFinishedRunLeavesNoProcess() throws Exception {
    assertThat(run("--world-command", mock()).code).isZero();
    assertThat(ProcessHandle.of(mockId())).isEmpty();
  }

  @Test
  void aStalledProcessFailsTheRun() throws Exception {
    Exit exit =
        run("--world-command", mock(), "--world-timeout=6", "--set=world.options.fault=stall");
    assertThat(exit.errors).contains("gave no answer in 6 s", "--world-timeout");
    assertThat(exit.code).isEqualTo(1);
    assertThat(ProcessHandle.of(mockId())).isEmpty();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void anInterruptedRunIsNoFailure() throws Exception {
    Process umwelt = start("--world-command", mock(), "--set=world.options.fault=stall", "--out=r");
    Path log = folder.resolve("the log");
    while (umwelt.isAlive() && !(Files.exists(log) && Files.readString(log).contains("seed"))) {
      Thread.sleep(50);
    }
    umwelt.destroy();
    umwelt.waitFor();
    assertThat(folder.resolve("r/run.json")).content().contains("\"interrupted\"");
    assertThat(ProcessHandle.of(mockId())).isEmpty();
  }

  @Test
  void aCommandThatCannotStartIsBadInput() throws Exception {
    Exit exit = run("--world-command", "'" + folder.resolve("absent") + "'");
    assertThat(exit.errors).contains("cannot start", "absent");
    assertThat(exit.code).isEqualTo(2);
  }

  @Test
  void aScenarioAloneStartsNothing() throws Exception {
    Exit exit = run("--set", "world.options.command=" + folder.resolve("absent"));
    assertThat(exit.errors).contains("Add --world-command");
    assertThat(exit.code).isEqualTo(2);
  }

  private String mock() {
    return MockWorld.java(MockWorld.class).stream().map(w -> '"' + w + '"').collect(joining(" "))
        + " 'the log'";
  }

  private long mockId() throws IOException {
    return Long.parseLong(Files.readAllLines(folder.resolve("the log")).get(0));
  }

  private Exit run(String... options) throws IOException, InterruptedException {
    int code = start(options).waitFor();
    return new Exit(code, Files.readString(folder.resolve("errors")));
  }

  private Process start(String... options) throws IOException {
    Files.writeString(
        folder.resolve("s.conf"), "steps = 3, world.type = external, populations.a.size = 2");
    List<String> command = new ArrayList<>(MockWorld.java(Main.class));
    command.addAll(List.of("run", "s.conf"));
    command.addAll(List.of(options));
    Path errors = folder.resolve("errors");
    return new ProcessBuilder(command)
        .directory(folder.toFile())
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .redirectError(errors.toFile())
        .start();
  }
}

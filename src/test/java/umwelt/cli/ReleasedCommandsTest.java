package umwelt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import umwelt.cli.output.Terminal;
import umwelt.released.Released;

class ReleasedCommandsTest {
  @Test
  void everyReleasedCommandAndFlagIsStillThere() throws IOException {
    // A flag that takes a long takes every int.
    List<String> asInts =
        current().stream()
            .map(line -> line.replace(" long ", " int ").replace(" Long ", " Integer "))
            .toList();
    assertThat(Stream.concat(current().stream(), asInts.stream()))
        .containsAll(Released.lines("commands.txt"));
  }

  @Test
  void nothingNewIsRequiredOfAReleasedCommand() throws IOException {
    List<String> released = Released.lines("commands.txt");
    assertThat(current())
        .filteredOn(line -> line.endsWith("required") && released.contains(line.split(" ", -1)[0]))
        .isSubsetOf(released);
  }

  static List<String> current() {
    CommandLine line = new CommandLine(CommandLine.Model.CommandSpec.create());
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    Commands.addTo(line, new ArrayList<>(List.of("--help")), new Terminal(nowhere, nowhere, false));
    List<String> lines = new ArrayList<>();
    line.getSubcommands()
        .forEach(
            (name, command) -> {
              lines.add(name);
              for (CommandLine.Model.ArgSpec argument : command.getCommandSpec().args()) {
                String spelling =
                    argument instanceof CommandLine.Model.OptionSpec option
                        ? option.longestName()
                        : "ARGUMENT";
                lines.add(
                    String.join(
                        " ",
                        name,
                        spelling,
                        argument.type().getSimpleName(),
                        argument.arity().toString(),
                        argument.required() ? "required" : "optional"));
              }
            });
    return lines;
  }
}

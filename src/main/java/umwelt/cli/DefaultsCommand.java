package umwelt.cli;

import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import umwelt.cli.output.Terminal;
import umwelt.scenario.files.KeyReference;

@Command(
    name = "defaults",
    description = "Prints every key of a scenario, with its default and its meaning.")
final class DefaultsCommand implements Callable<Integer> {
  private static final Pattern LINE = Pattern.compile("\\S.{0,91}(?= |$)|\\S+");

  @Parameters(
      arity = "0..1",
      paramLabel = "PREFIX",
      description = "Only the keys under this, such as planning, world or grid.")
  String prefix = "";

  private final Terminal terminal;

  DefaultsCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    for (KeyReference.KeyEntry key : KeyReference.under(prefix)) {
      terminal.print(
          key.path()
              + " = "
              + key.value()
              + (key.world().isEmpty() ? "" : "   (world.type = " + key.world() + ")"));
      LINE.matcher(key.meaning()).results().forEach(line -> terminal.print("    " + line.group()));
    }
    return 0;
  }
}

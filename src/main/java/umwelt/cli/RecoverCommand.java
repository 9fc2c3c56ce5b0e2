package umwelt.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import umwelt.cli.output.Terminal;
import umwelt.fitting.FitInputs;
import umwelt.fitting.FitRun;
import umwelt.model.BadInputException;

@Command(
    name = "recover",
    sortOptions = false,
    description = "Fits simulated agents, to show how well settings and models can be recovered.")
final class RecoverCommand implements Callable<Integer> {
  @Option(
      names = "--participants",
      paramLabel = "N",
      description =
          "The agents of each population. Default: its size, or "
              + FitInputs.USUAL_PARTICIPANTS
              + " if every size is 1.")
  @Nullable Integer participants;

  @Mixin FitOptions fit = new FitOptions();

  private final Terminal terminal;

  RecoverCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    if (participants != null && participants < 2) {
      throw new BadInputException("--participants must be at least 2");
    }
    ScenarioOptions open = fit.options;
    try (open) {
      return fit.execute(
          FitRun.RECOVER,
          FitInputs.ofRecovery(fit.loader(terminal), participants == null ? 0 : participants),
          FitRun::recover,
          terminal);
    }
  }
}

package umwelt.cli;

import com.fasterxml.jackson.core.JacksonException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import umwelt.model.BadInputException;
import umwelt.report.Report;
import umwelt.simulation.StoredRun;

@Command(name = "report", description = "Writes report.html again from a run folder.")
final class ReportCommand implements Callable<Integer> {
  @Parameters(paramLabel = "RUN", description = "A run folder.")
  Path folder = Path.of("");

  private final Terminal terminal;

  ReportCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Report report;
    try {
      report = Report.of(StoredRun.folder(folder));
    } catch (FileNotFoundException | JacksonException damaged) {
      throw new BadInputException(
          folder + ": plan.json or run.json is missing or damaged. run --resume writes them again");
    }
    terminal.print(report.write().toString());
    return 0;
  }
}

package umwelt.cli;

import com.fasterxml.jackson.core.JacksonException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import umwelt.cli.output.Terminal;
import umwelt.engine.failure.FailureText;
import umwelt.fitting.FitRun;
import umwelt.fitting.files.FitFolder;
import umwelt.fitting.files.FitStatus;
import umwelt.model.BadInputException;
import umwelt.playback.PlayedWorlds;
import umwelt.report.Report;
import umwelt.results.folder.RunFolder;
import umwelt.store.FolderCheck;
import umwelt.store.StoredRun;

@Command(name = "report", description = "Writes report.html again from a run folder.")
final class ReportCommand implements Callable<Integer> {
  @Parameters(paramLabel = "RUN", description = "The folder of a run or a fit.")
  Path folder = Path.of("");

  private final Terminal terminal;

  ReportCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    if (new RunFolder(folder).holdsFit()) {
      terminal.print(reportOfFit().write().toString());
      return 0;
    }
    Report report;
    try {
      RunFolder run = StoredRun.folder(folder);
      // A report with parts left out must not take the place of a whole one.
      FolderCheck.requireReportable(run, Files.exists(run.path(Report.FILE)));
      completePlayback(run);
      report = Report.of(run);
    } catch (FileNotFoundException | JacksonException damaged) {
      throw new BadInputException(
          folder
              + ": plan.json or run.json is missing or damaged. To write them again: umwelt run "
              + folder
              + " --resume");
    }
    terminal.print(report.write().toString());
    return 0;
  }

  private void completePlayback(RunFolder run) {
    try {
      PlayedWorlds.complete(run, terminal::note);
    } catch (IOException | BadInputException fault) {
      terminal.note("the report cannot play the worlds: " + FailureText.describe(fault));
    }
  }

  private Report reportOfFit() throws IOException {
    FitFolder stored = FitFolder.open(folder);
    try {
      return Report.of(stored.folder());
    } catch (FileNotFoundException | JacksonException unfinished) {
      throw new BadInputException(
          folder
              + ": this fit has not finished. To finish it: umwelt "
              + stored.status().map(FitStatus::command).orElse(FitRun.FIT)
              + " "
              + folder
              + " --resume");
    }
  }
}

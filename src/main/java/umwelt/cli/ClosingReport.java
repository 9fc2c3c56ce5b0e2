package umwelt.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;
import umwelt.cli.output.Terminal;
import umwelt.engine.failure.FailureText;
import umwelt.playback.PlayedWorlds;
import umwelt.report.Report;
import umwelt.results.folder.RunFolder;
import umwelt.scenario.Experiment;
import umwelt.store.StoredRun;

/** The report that ends a run or a fit. Its failure never decides how the command ends. */
final class ClosingReport {
  /** How long worlds that a run has not seen whole may be run again for its report. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private ClosingReport() {}

  /** The worlds that the report plays. A failure is a warning. */
  static void writePlayback(
      PlayedWorlds played, RunFolder folder, Experiment experiment, Terminal terminal) {
    HeapGuard.excuse(
        "cannot write "
            + Report.FILE
            + ": out of memory. To try again: umwelt report "
            + folder.root());
    try {
      played.write(new StoredRun(folder, experiment, folder.plan()), PATIENCE);
    } catch (IOException | RuntimeException | VirtualMachineError fault) {
      terminal.note("the report cannot play the worlds: " + FailureText.describe(fault));
    }
  }

  /** For a folder whose results are complete. A failure is a warning. */
  static void write(RunFolder folder, Terminal terminal, Consumer<Report> viewer) {
    String remedy = ". The results are complete. To try again: umwelt report " + folder.root();
    HeapGuard.excuse("cannot write " + Report.FILE + ": out of memory" + remedy);
    write(folder, terminal, viewer, failure -> terminal.note(failure + remedy));
  }

  static void write(
      RunFolder folder, Terminal terminal, Consumer<Report> viewer, Consumer<String> failure) {
    try {
      Report report = Report.of(folder);
      viewer.accept(report);
      terminal.print("The report is " + report.write());
    } catch (IOException | RuntimeException | VirtualMachineError | LinkageError fault) {
      failure.accept("cannot write " + Report.FILE + ": " + FailureText.describe(fault));
    }
    terminal.flush();
  }
}

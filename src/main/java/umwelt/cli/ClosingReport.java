package umwelt.cli;

import java.io.IOException;
import java.util.function.Consumer;
import umwelt.cli.output.Terminal;
import umwelt.engine.failure.FailureText;
import umwelt.report.Report;
import umwelt.results.folder.RunFolder;

/** The report that ends a run or a fit. Its failure never decides how the command ends. */
final class ClosingReport {
  private ClosingReport() {}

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

package umwelt.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import umwelt.model.BadInputException;
import umwelt.results.folder.Log;
import umwelt.results.folder.LogFiles.Mark;
import umwelt.results.folder.RunFolder;
import umwelt.results.folder.RunStatus;
import umwelt.results.schema.ResultTable;
import umwelt.results.traits.SplitCurves;
import umwelt.store.files.ResultFiles;
import umwelt.store.files.RowOrder;

/** Finds a result that is no longer as the run wrote it, before anything is drawn from it. */
public final class FolderCheck {

  private static final List<String> WHILE_RUNNING =
      List.of(RunFolder.PLAN, "episodes.csv", "steps.csv", "agents.csv");
  private static final List<String> AT_THE_END =
      List.of(
          "curves.csv",
          "quantiles.csv",
          "summary.csv",
          "visits.csv",
          "step-curves.csv",
          "learned.json",
          SplitCurves.FILE);

  private final RunFolder folder;
  private final RunStatus status;
  private final boolean ended;

  /** Of whole files. */
  private final Map<String, Mark> marks = new HashMap<>();

  /** Of the logs, as far as the latest checkpoint. */
  private final Map<String, Mark> beginnings = new HashMap<>();

  private FolderCheck(RunFolder folder) throws IOException {
    this.folder = folder;
    status = folder.status();
    ended = !status.status().equals("running");
    Iterator<Mark> checkpoint = Checkpoint.marks(folder).iterator();
    for (Log log : checkpoint.hasNext() ? Log.values() : new Log[0]) {
      beginnings.put(log.path(), checkpoint.next());
    }
    if (status.files() != null) {
      marks.putAll(status.files());
    } else if (status.status().equals("finished")) {
      marks.putAll(beginnings);
    }
    if (!ended) {
      Log.TABLES.forEach(log -> marks.remove(log.path()));
    }
  }

  /**
   * Checks all that the report reads.
   *
   * @param missingToo false to let a file be missing, which the report then says
   */
  public static void requireReportable(RunFolder folder, boolean missingToo) throws IOException {
    FolderCheck check = new FolderCheck(folder);
    List<String> names = new ArrayList<>(WHILE_RUNNING);
    if (check.ended) {
      names.addAll(AT_THE_END);
      check.recomputeUnknown();
    }
    check.require(
        names.stream().filter(name -> missingToo || Files.exists(folder.path(name))).toList());
  }

  static void requireAsWritten(RunFolder folder, List<String> names) throws IOException {
    new FolderCheck(folder).require(names);
  }

  private void recomputeUnknown() throws IOException {
    Mark statistics = beginnings.get(Log.STATISTICS.path());
    if (status.files() == null
        && statistics != null
        && statistics.begins(folder.path(Log.STATISTICS))) {
      marks.putAll(ResultFiles.recomputed(folder, status.format()));
    }
  }

  private void require(List<String> names) throws IOException {
    for (String name : names) {
      if (!isAsWritten(name)) {
        boolean external =
            Files.exists(folder.path(RunFolder.PLAN))
                && !name.equals(RunFolder.PLAN)
                && folder.plan().worlds().stream()
                    .anyMatch(world -> Boolean.FALSE.equals(world.replayable()));
        throw new BadInputException(
            folder.path(name)
                + (Files.exists(folder.path(name))
                    ? " is no longer as the run wrote it. Was it edited, or saved by a spreadsheet?"
                        + " "
                    : " is missing. ")
                + (external
                    ? "Put the original back, since --resume cannot run an external world again"
                    : "To write it again, and keep any edit beside it: umwelt run "
                        + folder.root()
                        + " --resume"));
      }
    }
  }

  private boolean isAsWritten(String name) throws IOException {
    Path file = folder.path(name);
    Mark whole = marks.get(name);
    if (whole != null) {
      return whole.matches(file);
    }
    Mark beginning = beginnings.get(name);
    if (beginning != null && !beginning.begins(file)) {
      return false;
    }
    Optional<ResultTable> table = ResultTable.ofFile(name);
    return table.isEmpty()
        || !Files.exists(file)
        || RowOrder.holds(file, beginning == null ? 0 : beginning.length(), table.get().order());
  }
}

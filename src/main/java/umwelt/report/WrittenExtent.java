package umwelt.report;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import umwelt.results.folder.FileRange;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.RunPlan;

/** How far a run that has not ended has come: its rows, and its bytes of statistics. */
record WrittenExtent(long rows, long statistics) {
  /** For a run that cannot be asked. It counts whole episodes, as a killed run may end in half. */
  static WrittenExtent in(RunFolder folder, RunPlan plan) throws IOException {
    WrittenExtent whole = new WrittenExtent(0, 0);
    try (FileChannel file = FileChannel.open(folder.path(Log.STATISTICS))) {
      FileRange log = new FileRange(file, 0, file.size(), 1 << 16);
      DataInputStream parts = new DataInputStream(log);
      for (RunPlan.Condition condition : plan.conditions()) {
        for (long e = 0; e < (long) condition.replicates() * condition.episodes(); e++) {
          for (int p = 0; p < condition.populations().size(); p++) {
            parts.skipNBytes(parts.readInt());
          }
          whole = new WrittenExtent(whole.rows + condition.agents(), log.position());
        }
      }
      return whole;
    } catch (EOFException end) {
      return whole;
    }
  }
}

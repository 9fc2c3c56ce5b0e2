package umwelt.store.files;

import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Batch;
import umwelt.results.rows.LifeSlice;
import umwelt.results.rows.RunPlan;

/** Follows a run. While {@link #written} has not returned, the run writes nothing more. */
public interface RunListener {
  /**
   * The folder is ready, and holds {@code rows} rows and {@code statistics} bytes of statistics.
   */
  default void started(RunFolder folder, RunPlan plan, long rows, long statistics) {}

  /** A batch is in the files, and they have grown to these sizes. */
  default void written(Batch batch, long rows, long statistics) {}

  /** News that is no cause for concern. */
  default void tell(String text) {}

  /** Something that the user should know. It is also kept in run.json. */
  default void note(String text) {}

  /** Where agents are born and die, their rows come in these before their batch is written. */
  default void written(LifeSlice slice) {}
}

package umwelt.fitting;

import java.nio.file.Path;
import umwelt.store.files.RunListener;

/** Follows a fit. A recovery first runs its agents, which it reports as any run does. */
public interface FitListener extends RunListener {
  /** The folder is ready, and holds {@code done} of the fits already. */
  default void fitting(Path folder, int participants, int models, int done) {}

  /** A further stage begins, with so many pieces of work. */
  default void stage(String title, int pieces) {}

  /** So many of the stage's pieces are done. */
  default void fitted(int done) {}
}

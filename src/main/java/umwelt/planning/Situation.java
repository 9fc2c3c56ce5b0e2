package umwelt.planning;

import org.jspecify.annotations.Nullable;
import umwelt.inference.History;
import umwelt.model.Preferences;
import umwelt.model.Sparse;
import umwelt.model.Tables;

/** All that one agent's next decision depends on. */
public interface Situation {
  Planning planning();

  Tables tables();

  Preferences preferences();

  Sparse belief();

  History history();

  /** How many observations a whole episode has. */
  int episodeSteps();

  /** ln E, as it stands after any learning. */
  double[] lnHabits();

  /** Null until the world has masked an action. */
  @Nullable ActionMasks masks();

  /** The step of the latest observation, from 0. */
  default int step() {
    return history().steps() - 1;
  }

  /** How many steps this decision looks ahead. */
  default int horizon() {
    return Math.min(planning().horizon(), episodeSteps() - history().steps());
  }
}

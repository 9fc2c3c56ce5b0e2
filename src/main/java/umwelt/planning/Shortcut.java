package umwelt.planning;

import org.jspecify.annotations.Nullable;

/** A quicker way to the same probabilities as {@link Backup}, for some models and beliefs. */
interface Shortcut {
  /**
   * Returns false, having done nothing of note, if it does not apply.
   *
   * @param terms if it is given, it receives each action's terms
   */
  boolean plan(Situation situation, double[] probabilities, Terms @Nullable [] terms);
}

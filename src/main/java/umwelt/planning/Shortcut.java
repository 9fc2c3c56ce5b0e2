package umwelt.planning;

/** A quicker way to the same probabilities as {@link Backup}, for some models and beliefs. */
interface Shortcut {
  /** Returns false, having done nothing of note, if it does not apply. */
  boolean plan(Situation situation, double[] probabilities);
}

package umwelt.planning.fast;

import org.jspecify.annotations.Nullable;
import umwelt.planning.Situation;
import umwelt.planning.Terms;

/** A quicker way to the same probabilities as {@code BackwardPass}, for some models and beliefs. */
public interface FastPath {
  /**
   * Returns false, having done nothing of note, if it does not apply.
   *
   * @param terms if it is given, it receives each action's terms
   */
  boolean plan(Situation situation, double[] probabilities, Terms @Nullable [] terms);
}

package umwelt.inference;

import java.util.Arrays;

/** The observations and actions of the episode so far. Steps count from 0 here. */
public final class History {
  private final int modalities;

  /** For each step, its outcomes and then the action taken after them. */
  private int[] entries;

  private int steps;
  private int episode;

  public History(int modalities) {
    this.modalities = modalities;
    entries = new int[3 * (modalities + 1)];
  }

  /** How many observations there have been. */
  public int steps() {
    return steps;
  }

  /** How often it has been cleared, which tells one episode from another. */
  int episode() {
    return episode;
  }

  public void clear() {
    episode++;
    steps = 0;
  }

  public void addObservation(int[] outcomes) {
    int at = steps++ * (modalities + 1);
    if (at == entries.length) {
      entries = Arrays.copyOf(entries, 2 * at);
    }
    System.arraycopy(outcomes, 0, entries, at, modalities);
  }

  public void hide(int step, int modality) {
    entries[step * (modalities + 1) + modality] = BeliefSpace.UNSEEN;
  }

  public void setAction(int step, int action) {
    entries[step * (modalities + 1) + modalities] = action;
  }

  public int action(int step) {
    return entries[step * (modalities + 1) + modalities];
  }

  public int outcome(int step, int modality) {
    return entries[step * (modalities + 1) + modality];
  }

  public void observation(int step, int[] out) {
    System.arraycopy(entries, step * (modalities + 1), out, 0, modalities);
  }

  public History copy() {
    History other = new History(modalities);
    other.entries = entries.clone();
    other.steps = steps;
    return other;
  }

  /** The same observations, as if they had followed other actions. */
  public History withActions(int[] actions) {
    History other = copy();
    for (int step = 0; step + 1 < steps; step++) {
      other.setAction(step, actions[step]);
    }
    return other;
  }
}

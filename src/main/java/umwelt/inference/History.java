package umwelt.inference;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import umwelt.model.Tables;

/** The observations and actions of the episode so far. Steps count from 0 here. */
public final class History {
  /** In place of an action, for a step at which the agent waited. */
  public static final int WAITED = -1;

  private final int modalities;

  /** For each step, its outcomes and then the action taken after them. */
  private int[] entries;

  private int steps;
  private int episode;
  private @Nullable Map<Integer, Heard> heard;
  private Carried carried = Carried.NOTHING;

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

  /** What the episode before has left. */
  public Carried carried() {
    return carried;
  }

  /** Begins an episode. */
  public void clear(Carried left) {
    carried = left;
    episode++;
    heard = null;
    steps = 0;
  }

  public void addObservation(int[] outcomes) {
    int at = steps++ * (modalities + 1);
    if (at == entries.length) {
      entries = Arrays.copyOf(entries, 2 * at);
    }
    System.arraycopy(outcomes, 0, entries, at, modalities);
  }

  /** Takes the latest observation back. */
  public void removeObservation() {
    steps--;
  }

  /** Notes what was heard at the latest step. */
  public void addHeard(Heard messages) {
    heard = heard == null ? new HashMap<>() : heard;
    heard.put(steps - 1, messages);
  }

  public @Nullable Heard heard(int step) {
    return heard == null ? null : heard.get(step);
  }

  /** The tables by which the states moved after a step. */
  public Tables tablesAfter(int step, Tables usual) {
    return action(step) == WAITED ? usual.whileWaiting() : usual;
  }

  /** The action to use with {@link #tablesAfter}. */
  public int moveAfter(int step) {
    return Math.max(0, action(step));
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
    other.heard = heard;
    other.carried = carried;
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

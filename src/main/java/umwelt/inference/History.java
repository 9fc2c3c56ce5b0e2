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

  /** The bits of a step's number that give its place among the entries. */
  private int placeBits;

  private int steps;
  private int episode;
  private @Nullable Map<Integer, Heard> heard;
  private Carried carried = Carried.NOTHING;

  public History(int modalities) {
    this(modalities, true);
  }

  /**
   * Unless it is {@code whole}, it holds only the latest two steps, which are all a filter needs.
   */
  public History(int modalities, boolean whole) {
    this.modalities = modalities;
    placeBits = whole ? -1 : 1;
    entries = new int[(whole ? 3 : 2) * (modalities + 1)];
  }

  public boolean isWhole() {
    return placeBits == -1;
  }

  /** Between episodes: holds every step from now on. */
  public void keepWhole() {
    if (!isWhole() && steps > 0) {
      throw new IllegalStateException("the episode has begun");
    }
    placeBits = -1;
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
    int at = at(steps++);
    if (at == entries.length) {
      entries = Arrays.copyOf(entries, 2 * at);
    }
    for (int m = 0; m < modalities; m++) {
      entries[at + m] = outcomes[m];
    }
  }

  /** Takes the latest observation back. */
  public void removeObservation() {
    steps--;
  }

  /** Notes what was heard at the latest step. */
  public void addHeard(Heard messages) {
    heard = heard == null || !isWhole() ? new HashMap<>() : heard;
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
    entries[at(step) + modality] = BeliefSpace.UNSEEN;
  }

  public void setAction(int step, int action) {
    entries[at(step) + modalities] = action;
  }

  public int action(int step) {
    return entries[at(step) + modalities];
  }

  public int outcome(int step, int modality) {
    return entries[at(step) + modality];
  }

  public void observation(int step, int[] out) {
    System.arraycopy(entries, at(step), out, 0, modalities);
  }

  public History copy() {
    History other = new History(modalities, isWhole());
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

  private int at(int step) {
    return (step & placeBits) * (modalities + 1);
  }
}

package umwelt.fitting.data;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import umwelt.model.Numbers;

/** Warns where choices and outcomes do not come in pairs, since an agent then learns too little. */
final class OutcomeCheck {
  /** A step without an outcome in so many episodes, and with one in none, never shows anything. */
  private static final int FEWEST_EPISODES = 3;

  private final DataLayout layout;
  private final ReadingNotes reading;
  private final boolean stepColumn;

  /** The values of a step that have a column. */
  private final int[] recorded;

  private final BitSet found = new BitSet();

  /** By the step after a choice: the choices without an outcome there, and whether any has one. */
  private final ReadingNotes.Finding[] unanswered;

  private final BitSet answered = new BitSet();

  /**
   * Among those without an outcome: a participant's last choices, from which nothing is learned.
   */
  private long unansweredLast;

  private final ReadingNotes.Finding afterMissed = new ReadingNotes.Finding();
  private final Set<List<Double>> kindsAfterMissed = new HashSet<>();

  /** Episodes that begin with an outcome and end without one, and the values that begin them. */
  private final ReadingNotes.Finding early = new ReadingNotes.Finding();

  private final BitSet earlyValues = new BitSet();
  private long episodes;
  private long choices;

  OutcomeCheck(
      DataLayout layout, BitSet recorded, boolean stepColumn, int steps, ReadingNotes reading) {
    this.layout = layout;
    this.recorded = recorded.stream().toArray();
    this.stepColumn = stepColumn;
    this.reading = reading;
    unanswered = new ReadingNotes.Finding[steps];
    Arrays.setAll(unanswered, step -> new ReadingNotes.Finding());
  }

  /** Looks at an episode, which may be its participant's {@code last}. */
  void add(EpisodeSteps steps, boolean last) {
    episodes++;
    int lastChoice = 0;
    for (int step = 1; step <= steps.last(); step++) {
      shown(steps, step).forEach(found::set);
      boolean followed = shown(steps, step + 1).count() > 0;
      if (steps.action(step) >= 0) {
        choices++;
        lastChoice = step;
        if (followed) {
          answered.set(step);
        } else {
          unanswered[step].add(steps.row(step));
        }
      } else if (followed) {
        int next = step + 1;
        afterMissed.add(steps.row(next));
        kindsAfterMissed.add(shown(steps, next).mapToObj(i -> steps.value(next, i)).toList());
      }
    }
    if (lastChoice > 0 && shown(steps, lastChoice + 1).count() == 0) {
      unansweredLast += last ? 1 : 0;
      int[] opening = shown(steps, 1).filter(index -> recurs(steps, index)).toArray();
      if (opening.length > 0) {
        early.add(steps.row(1));
        IntStream.of(opening).forEach(earlyValues::set);
      }
    }
  }

  void warn() {
    if (reading.strayOutcomes.count > 0) {
      reading.warn(
          reading.strayOutcomes.of("outcome")
              + " thrown away, in rows that belong to no trial or to one with another outcome. Pick the rows that count with data.rows { COLUMN = VALUE }");
    }
    if (stepColumn && !layout.saysWhatFollows() && 2 * early.count >= episodes) {
      reading.warn(
          early.of("episode")
              + " with an outcome at the first step, and none after the last choice. Each outcome is now seen before the choice in its row. If it followed that choice, write data.after = ["
              + String.join(", ", earlyValues.stream().mapToObj(layout::nameOfValue).toList())
              + "]. If it came before, write data.after = []");
    } else if (recorded.length > 0) {
      warnOfUnanswered();
    }
    for (int index : found.isEmpty() ? new int[0] : recorded) {
      if (!found.get(index)) {
        reading.warn(
            "no row has a value for "
                + layout.nameOfValue(index)
                + ". Check data.columns and data.missing"
                + (index == DataRow.PAYOFF ? "" : ", or list it in data.unrecorded"));
      }
    }
  }

  private void warnOfUnanswered() {
    List<ReadingNotes.Finding> odd =
        IntStream.range(1, unanswered.length)
            .filter(step -> unanswered[step].count > 0 && !neverShows(step))
            .mapToObj(step -> unanswered[step])
            .toList();
    long count = odd.stream().mapToLong(finding -> finding.count).sum();
    boolean lacking = count > unansweredLast;
    if (lacking) {
      reading.warn(
          odd.get(0).of(count, "choice")
              + " of "
              + Numbers.count(choices)
              + " without any outcome, so nothing is learned there. If an empty cell or a missing mark stands for an outcome, give it a code, as in data.codes.MODALITY { LABEL = \"\" }. "
              + (stepColumn
                  ? "An episode needs a row after its last choice, for that choice's outcome"
                  : "If the outcomes stand in rows of their own, pick those and the choices with data.rows { COLUMN = [VALUE, VALUE] }"));
    }
    // Many tasks record one and the same outcome, such as a loss, for every missed trial.
    if (afterMissed.count > 0 && (lacking || kindsAfterMissed.size() > 1)) {
      reading.warn(
          afterMissed.of("outcome")
              + " thrown away for lack of a choice, since a missed trial is left out. If giving no response is an action, give it a code in data.codes.action. If such rows are no trials, pick the trials with data.rows { COLUMN = VALUE }");
    } else if (afterMissed.count > 0) {
      reading.tell(
          "Left out " + Numbers.count(afterMissed.count, "outcome") + " of missed trials.");
    }
  }

  /** Some tasks show nothing between two choices. */
  private boolean neverShows(int step) {
    return !answered.get(step)
        && answered.nextSetBit(step) >= 0
        && (!stepColumn || unanswered[step].count >= FEWEST_EPISODES);
  }

  /** A first outcome that never comes again, such as "none", only marks the start. */
  private static boolean recurs(EpisodeSteps steps, int index) {
    return steps.last() <= 3
        || IntStream.rangeClosed(2, steps.last())
            .anyMatch(step -> steps.value(step, index) == steps.value(1, index));
  }

  private IntStream shown(EpisodeSteps steps, int step) {
    return IntStream.of(recorded).filter(index -> !Double.isNaN(steps.value(step, index)));
  }
}

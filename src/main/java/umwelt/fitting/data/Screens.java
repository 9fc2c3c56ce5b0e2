package umwelt.fitting.data;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Experiment software writes a row for every screen. This tells instructions, fixation and feedback
 * from missed trials: they are of a kind at which no choice is ever made.
 */
final class Screens {
  /** jsPsych and Gorilla number their screens in these columns, and are known by them. */
  static final Predicate<String> COUNTS_SCREENS =
      Pattern.compile("(?i)trial_index|event[ ._]index").asMatchPredicate();

  private static final Pattern KIND =
      Pattern.compile(
          "(?i)((trial|test|task|screen|event)[ ._-]?)?(task|type|part|phase|screen|display|event|name)");

  /** PsychoPy leaves a loop's counters empty in the rows outside it. */
  private static final Pattern LOOP = Pattern.compile("(.*\\.)?this(N|TrialN|RepN)");

  private static final Pattern MISSED =
      Pattern.compile("(?i).*(miss|time.?.?out|no.?resp|omi[st]|abort|slow).*");

  private final List<String> header;

  /** For each column that tells screens apart, what it holds in the rows with a choice. */
  private final Map<Integer, Set<String>> atChoices = new HashMap<>();

  private final UnaryOperator<List<String>> outcomes;

  /** The different outcomes that the other screens hold, up to two. */
  private final Set<List<String>> elsewhere = new HashSet<>();

  private boolean anyChoice;
  private boolean outcomeAtChoice;

  /**
   * {@code picking} are the columns of data.rows, and {@code picked} is its test. {@code outcomes}
   * gives a row's cells that hold one.
   */
  Screens(
      DataTable table,
      Set<Integer> picking,
      Predicate<List<String>> picked,
      Predicate<List<String>> hasChoice,
      UnaryOperator<List<String>> outcomes) {
    this.outcomes = outcomes;
    header = table.header;
    boolean software = header.stream().anyMatch(COUNTS_SCREENS);
    IntStream.range(0, header.size())
        .filter(
            column ->
                picking.contains(column)
                    || LOOP.matcher(header.get(column)).matches()
                    || (software && KIND.matcher(header.get(column)).matches()))
        .forEach(column -> atChoices.put(column, new HashSet<>()));
    if (!atChoices.isEmpty()) {
      table.forEachRow(
          (cells, line) -> {
            if (picked.test(cells) && hasChoice.test(cells)) {
              anyChoice = true;
              outcomeAtChoice |= !outcomes.apply(cells).isEmpty();
              atChoices.forEach((column, kinds) -> kinds.add(kind(cells, column)));
            }
          });
    }
    // The rows that the user picks are trials, unless it takes two of them to make one.
    if (outcomeAtChoice) {
      atChoices.keySet().removeAll(picking);
    }
    if (outcomeAtChoice && !atChoices.isEmpty()) {
      table.forEachRow(
          (cells, line) -> {
            if (elsewhere.size() < 2 && picked.test(cells) && isOther(cells)) {
              elsewhere.add(outcomes.apply(cells));
              elsewhere.remove(List.<String>of());
            }
          });
    }
  }

  /**
   * Whether a screen without a choice holds an outcome. Gorilla fills all of them with one value,
   * such as Correct = 0, which says nothing.
   */
  boolean holdsOutcome(List<String> cells) {
    List<String> held = outcomes.apply(cells);
    return !held.isEmpty() && !elsewhere.equals(Set.of(held));
  }

  boolean isOther(List<String> cells) {
    return anyChoice
        && atChoices.entrySet().stream()
            .anyMatch(
                column ->
                    !column.getValue().contains(kind(cells, column.getKey()))
                        && !MISSED.matcher(cells.get(column.getKey())).matches());
  }

  private String kind(List<String> cells, int column) {
    String cell = cells.get(column);
    return LOOP.matcher(header.get(column)).matches()
        ? Boolean.toString(EpisodeOrder.accepts(cell))
        : cell;
  }
}

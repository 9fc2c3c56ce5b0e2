package umwelt.fitting.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import umwelt.formats.source.Numerals;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.model.Variable;

/** Finds our columns in one table, and reads its rows. */
final class RowReader {
  /** Columns that only a run's steps.csv has together. The first four name an agent. */
  static final List<String> OF_A_RUN =
      List.of("population", "agent", "condition", "replicate", "world", "step");

  private static final String NO_COLUMN = "none";
  private static final Pattern WITH_POINT = Pattern.compile("^([0-9]+)[.,]0$");

  final boolean ofRun;

  private final DataTable table;
  private final DataLayout layout;
  private final String ownName;
  private final int[] participant;
  private final int[] episode;
  private final int step;
  private final int stepsPerRow;

  /** Whether the rows have no numbers, and stand in the order of each participant's episodes. */
  private final boolean inOrder;

  private final Map<String, Long> rowsOf = new HashMap<>();

  /** The column at each step that a row holds, or −1. The outcomes are by modality first. */
  private final int[] action;

  private final int[] payoff;
  private final int[][] outcome;
  private final Codes actions;
  private final List<Codes> outcomes = new ArrayList<>();

  /** {@code ownName} is the participant's, if no column gives it. */
  RowReader(DataTable table, DataLayout given, DataNeeds needs, String ownName) {
    this.table = table;
    this.ownName = ownName;
    ofRun =
        OF_A_RUN.stream().allMatch(name -> table.column(name) >= 0)
            && table.column(DataLayout.PARTICIPANT) < 0;
    layout = ofRun ? new DataLayout(given.world) : given;
    int[] choices = required(DataLayout.ACTION, "");
    participant =
        ofRun
            ? OF_A_RUN.stream().limit(4).mapToInt(table::column).toArray()
            : optional(DataLayout.PARTICIPANT);
    step = only(optional(DataLayout.STEP));
    inOrder = step < 0 && layout.columns(DataLayout.EPISODE).equals(List.of(NO_COLUMN));
    episode =
        inOrder
            ? new int[0]
            : step >= 0 && needs.oneEpisode()
                ? optional(DataLayout.EPISODE)
                : required(
                    DataLayout.EPISODE,
                    step < 0 ? ", or none if the rows are in the order of the trials" : "");
    stepsPerRow = step < 0 ? needs.steps() : 1;
    if (step < 0 && choices.length != needs.steps() - 1) {
      throw table.fault(
          "there is no column step, so each row is an episode with "
              + Numbers.count(choices.length, "choice")
              + ", but the scenario has steps = "
              + needs.steps()
              + ". Name the column with data.columns.step, list a column for each choice in data.columns.action, or set steps = "
              + (choices.length + 1));
    }
    action =
        step < 0
            ? IntStream.concat(IntStream.of(choices), IntStream.of(-1)).toArray()
            : bySteps(DataLayout.ACTION, choices);
    payoff =
        bySteps(
            DataLayout.PAYOFF,
            !needs.payoffs()
                ? new int[0]
                : needs.knowsWorth()
                    ? optional(DataLayout.PAYOFF)
                    : required(DataLayout.PAYOFF, ". A baseline learns from it"));
    actions = layout.codes(DataLayout.ACTION, layout.world.actions());
    outcome = new int[layout.world.modalities().size()][];
    for (int m = 0; m < outcome.length; m++) {
      Variable modality = layout.world.modalities().get(m);
      String ours = DataLayout.columnOf(modality.name());
      int renamed = ofRun ? table.column("observed_" + modality.name()) : -1;
      outcome[m] =
          bySteps(
              ours,
              !needs.sees(m) || layout.isUnrecorded(m)
                  ? new int[0]
                  : renamed >= 0
                      ? new int[] {renamed}
                      : required(
                          ours,
                          ". If it was not recorded, write data.unrecorded = ["
                              + modality.name()
                              + "]"));
      outcomes.add(layout.codes(ours, modality.values()));
    }
  }

  /** How an agent of a run is named as a participant. */
  static String nameOfAgent(String population, String agent, String condition, String replicate) {
    return population
        + "-"
        + agent
        + (condition.equals("0") ? "" : "-c" + condition)
        + (replicate.equals("0") ? "" : "-r" + replicate);
  }

  /** False where a row is just an action and the outcomes that followed it. */
  boolean hasSteps() {
    return step >= 0
        || stepsPerRow > 2
        || Arrays.stream(outcome).anyMatch(columns -> columns[0] >= 0);
  }

  /** Adds a row for each step. */
  void read(List<DataRow> rows) {
    table.forEachRow(
        (cells, line) -> {
          int[] chosen =
              IntStream.of(action).map(column -> value(cells, column, actions)).toArray();
          int[][] seen = new int[stepsPerRow][outcome.length];
          for (int i = 0; i < stepsPerRow; i++) {
            for (int m = 0; m < outcome.length; m++) {
              seen[i][m] = value(cells, outcome[m][i], outcomes.get(m));
            }
          }
          boolean unnumbered =
              episode.length > 0
                  && IntStream.of(episode).allMatch(column -> layout.isMissing(cells.get(column)));
          if (unnumbered
              && IntStream.concat(
                      IntStream.of(chosen), Arrays.stream(seen).flatMapToInt(IntStream::of))
                  .allMatch(value -> value < 0)) {
            // Experiment software writes such rows for instructions and breaks.
            return;
          }
          long[] number =
              episode.length == 0
                  ? new long[] {
                    inOrder
                        ? rowsOf.merge(participant(cells).toLowerCase(Locale.ROOT), 1L, Long::sum)
                        : 1
                  }
                  : IntStream.of(episode).mapToLong(column -> whole(cells, column)).toArray();
          for (int i = 0; i < stepsPerRow; i++) {
            rows.add(
                new DataRow(
                    table.name,
                    line,
                    participant(cells),
                    number,
                    step < 0 ? i + 1 : whole(cells, step),
                    chosen[i],
                    seen[i],
                    payoff(cells, payoff[i])));
          }
        });
  }

  /** Fewer columns than steps stand for the last ones. */
  private int[] bySteps(String ours, int[] columns) {
    if (columns.length > stepsPerRow) {
      throw table.fault(
          "data.columns."
              + ours
              + " lists "
              + columns.length
              + " columns, but a row of this file holds "
              + Numbers.count(stepsPerRow, "step"));
    }
    return IntStream.concat(
            IntStream.generate(() -> -1).limit(stepsPerRow - columns.length), IntStream.of(columns))
        .toArray();
  }

  private String participant(List<String> cells) {
    // pandas writes whole numbers as 7.0 once a column has held an empty cell.
    List<String> parts =
        IntStream.of(participant)
            .mapToObj(cells::get)
            .map(cell -> ofRun ? cell : WITH_POINT.matcher(cell).replaceFirst("$1"))
            .toList();
    if (parts.contains("")) {
      throw new BadInputException(
          table.header.get(participant[parts.indexOf("")])
              + " is empty. Give every row its participant");
    }
    return ofRun
        ? nameOfAgent(parts.get(0), parts.get(1), parts.get(2), parts.get(3))
        : parts.isEmpty() ? ownName : String.join("-", parts);
  }

  private int value(List<String> cells, int column, Codes codes) {
    if (column < 0 || (!codes.knows(cells.get(column)) && layout.isMissing(cells.get(column)))) {
      return -1;
    }
    try {
      return codes.require(cells.get(column));
    } catch (BadInputException fault) {
      throw fault.at(table.header.get(column));
    }
  }

  private double payoff(List<String> cells, int column) {
    if (column < 0 || layout.isMissing(cells.get(column))) {
      return Double.NaN;
    }
    double value = Numerals.parseOrNaN(Codes.normal(cells.get(column)));
    if (Double.isNaN(value)) {
      throw new BadInputException(
          table.header.get(column) + ": \"" + cells.get(column) + "\" is not a number");
    }
    return value;
  }

  private long whole(List<String> cells, int column) {
    String number = Codes.normal(cells.get(column));
    if (!number.matches("-?[0-9]{1,18}")) {
      throw new BadInputException(
          table.header.get(column)
              + ": "
              + (number.isEmpty() ? "an empty cell" : "\"" + cells.get(column) + "\"")
              + " is not a whole number, so this row has no place in the order");
    }
    return Long.parseLong(number);
  }

  private int[] optional(String ours) {
    String otherwise =
        ours.equals(DataLayout.PARTICIPANT)
            ? ", or leave that key out to name each participant after its file"
            : "";
    return layout.names(ours) || table.column(ours) >= 0 ? required(ours, otherwise) : new int[0];
  }

  private int[] required(String ours, String otherwise) {
    return layout.columns(ours).stream()
        .mapToInt(
            theirs -> {
              int column = table.column(theirs);
              boolean gap =
                  theirs.equalsIgnoreCase(NO_COLUMN)
                      && layout.columns(ours).size() > 1
                      && !ours.matches("participant|episode|action");
              if (column < 0 && !gap) {
                throw table.fault(
                    "there is no column "
                        + theirs
                        + ", only "
                        + Names.list(table.header)
                        + ". Say which it is, with data.columns."
                        + ours
                        + " = NAME"
                        + otherwise);
              }
              return column;
            })
        .toArray();
  }

  private static int only(int[] columns) {
    return columns.length == 0 ? -1 : columns[0];
  }
}

package umwelt.fitting.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.model.BadInputException;

/** Reads the rows of one table, and passes over those that are no trials. */
final class RowReader {
  private static final Pattern WITH_POINT = Pattern.compile("^([0-9]+)[.,]0$");
  private static final Pattern BETWEEN_ACTIONS = Pattern.compile("[\\s,;|/\\[\\]()'\"]+");

  private final DataTable table;
  private final DataColumns columns;
  private final DataLayout layout;
  private final String ownName;
  private final ReadingNotes reading;
  private final Screens screens;

  /** Rows share what they have in common, to save memory. */
  private final Map<List<String>, DataRow.Origin> origins = new HashMap<>();

  private final Map<List<String>, List<String>> episodes = new HashMap<>();
  private final Map<List<String>, boolean[]> offers = new HashMap<>();
  private @Nullable DataRow previous;

  /** {@code ownName} is the participant's, if no column gives it. */
  RowReader(DataTable table, DataColumns columns, String ownName, ReadingNotes reading) {
    this.table = table;
    this.columns = columns;
    this.ownName = ownName;
    this.reading = reading;
    layout = columns.layout;
    screens =
        new Screens(
            table,
            columns.picking.keySet(),
            this::isPicked,
            cells -> !shown(cells, true).isEmpty(),
            cells -> shown(cells, false));
  }

  /** How an agent of a run is named as a participant. */
  static String nameOfAgent(String population, String agent, String condition, String replicate) {
    return population
        + "-"
        + agent
        + (condition.equals("0") ? "" : "-c" + condition)
        + (replicate.equals("0") ? "" : "-r" + replicate);
  }

  void read(Consumer<DataRow> rows) {
    table.forEachRow(
        (cells, line) -> {
          if (!isPicked(cells)) {
            reading.unpicked++;
            return;
          }
          boolean chosen = !shown(cells, true).isEmpty();
          int unnumbered = unnumbered(cells);
          boolean otherScreen = !chosen && (unnumbered >= 0 || screens.isOther(cells));
          if (!chosen && (otherScreen || unnamed(cells) >= 0) && !screens.holdsOutcome(cells)) {
            reading.noTrials++;
          } else if (chosen && unnumbered >= 0) {
            throw hasNoPlace(cells, unnumbered);
          } else {
            add(cells, line, unnumbered < 0, otherScreen, rows);
          }
        });
  }

  private void add(
      List<String> cells, int line, boolean numbered, boolean otherScreen, Consumer<DataRow> rows) {
    DataRow.Origin origin = origin(cells);
    double[] values = new double[columns.values.length];
    Arrays.setAll(values, index -> value(cells, line, index, otherScreen));
    // An outcome without a number belongs to the trial above it.
    DataRow above =
        !numbered && previous != null && previous.origin.equals(origin) ? previous : null;
    DataRow row =
        new DataRow(
            origin,
            line,
            above != null
                ? above.episode
                : episodes.computeIfAbsent(cellsAt(cells, columns.episode), own -> own),
            above != null
                ? above.step
                : columns.step < 0 ? 1 : EpisodeOrder.whole(cells.get(columns.step)).orElse(1),
            values,
            RecordedEpisode.ALL_ALLOWED);
    row.otherScreen = otherScreen;
    row.further = further(cells, line);
    row.allowed = allowed(cells, row);
    if (numbered || above != null) {
      rows.accept(row);
      previous = row;
    } else {
      reading.strayOutcomes.add(row);
    }
  }

  private List<String> further(List<String> cells, int line) {
    List<String> further = new ArrayList<>();
    for (int i = 0; i < columns.further.length; i++) {
      String cell = cells.get(columns.further[i]);
      boolean onlyKept = columns.design.keyOf(columns.design.names.get(i)).equals("keep");
      further.add(
          layout.isMissing(cell)
              ? ""
              : onlyKept && !cell.contains(",") ? cell : table.category(cell, line));
    }
    return previous != null && previous.further.equals(further)
        ? previous.further
        : List.copyOf(further);
  }

  private boolean isPicked(List<String> cells) {
    return columns.picking.entrySet().stream()
        .allMatch(column -> column.getValue().picks(cells.get(column.getKey())));
  }

  /** The cells that hold a choice, or else an outcome. An empty one is neither, even as a code. */
  private List<String> shown(List<String> cells, boolean choices) {
    List<String> shown = new ArrayList<>();
    for (int index = 0; index < columns.values.length; index++) {
      int kind = index % columns.width;
      if (columns.values[index] >= 0 && (columns.passive || (kind == DataRow.ACTION) == choices)) {
        String cell = cells.get(columns.values[index]);
        if (kind == DataRow.PAYOFF
            ? !layout.isMissing(cell)
            : !cell.isEmpty() && layout.codes(kind).knows(cell)) {
          shown.add(cell);
        }
      }
    }
    return shown;
  }

  /** The first column that fails to give the row its place, or −1. */
  private int unnumbered(List<String> cells) {
    if (columns.step >= 0 && EpisodeOrder.whole(cells.get(columns.step)).isEmpty()) {
      return columns.step;
    }
    return IntStream.of(columns.episode)
        .filter(column -> !EpisodeOrder.accepts(cells.get(column)))
        .findFirst()
        .orElse(-1);
  }

  private BadInputException hasNoPlace(List<String> cells, int column) {
    return new BadInputException(
        table.header.get(column)
            + ": "
            + quoted(cells.get(column))
            + (column == columns.step
                ? " is not a whole number"
                : " is not a whole number or a date")
            + ", so this row has no place in the order. If it is no trial of the task, pick the trials with data.rows { COLUMN = VALUE }. If the rows are in order, write data.columns.episode = none");
  }

  /** The first column that fails to name the participant, or −1. */
  private int unnamed(List<String> cells) {
    return IntStream.of(columns.participant)
        .filter(column -> !columns.ofRun && DataLayout.isUsuallyMissing(cells.get(column)))
        .findFirst()
        .orElse(-1);
  }

  private DataRow.Origin origin(List<String> cells) {
    return origins.computeIfAbsent(
        cellsAt(cells, columns.participant),
        parts -> {
          int unnamed = unnamed(cells);
          if (unnamed >= 0) {
            throw new BadInputException(
                table.header.get(unnamed)
                    + (cells.get(unnamed).isEmpty()
                        ? " is empty"
                        : " is " + cells.get(unnamed) + ", which marks a missing value")
                    + ". Give every row its participant");
          }
          return new DataRow.Origin(table.name, name(parts), columns.width, columns.passive);
        });
  }

  private String name(List<String> parts) {
    if (columns.ofRun) {
      return nameOfAgent(parts.get(0), parts.get(1), parts.get(2), parts.get(3));
    }
    return parts.isEmpty() ? ownName : joined(parts);
  }

  /** The name that some cells make together. */
  static String joined(List<String> parts) {
    // pandas writes whole numbers as 7.0 once a column has held an empty cell.
    return String.join(
        "-", parts.stream().map(cell -> WITH_POINT.matcher(cell).replaceFirst("$1")).toList());
  }

  private double value(List<String> cells, int line, int index, boolean otherScreen) {
    int column = columns.values[index];
    int kind = index % columns.width;
    // A key that only dismisses the feedback is no choice.
    if (column < 0 || (otherScreen && kind == DataRow.ACTION)) {
      return Double.NaN;
    }
    String cell = cells.get(column);
    if (kind != DataRow.PAYOFF && layout.codes(kind).knows(cell)) {
      return layout.codes(kind).require(cell);
    }
    try {
      return layout.isMissing(cell)
          ? Double.NaN
          : kind == DataRow.PAYOFF ? table.number(cell, line) : layout.codes(kind).require(cell);
    } catch (BadInputException fault) {
      throw fault.at(table.header.get(column));
    }
  }

  private boolean[] allowed(List<String> cells, DataRow row) {
    boolean[] allowed = offers.computeIfAbsent(cellsAt(cells, columns.allowed), this::offered);
    if (allowed.length > 0
        && row.has(DataRow.ACTION)
        && !allowed[(int) row.values[DataRow.ACTION]]) {
      throw new BadInputException(
          "the choice is not among the actions that data.allowed gives: "
              + String.join(", ", cellsAt(cells, columns.allowed)));
    }
    return allowed;
  }

  private boolean[] offered(List<String> cells) {
    Codes actions = layout.codes(DataRow.ACTION);
    List<String> codes = new ArrayList<>();
    for (String cell : cells) {
      codes.addAll(actions.knows(cell) ? List.of(cell) : List.of(BETWEEN_ACTIONS.split(cell, -1)));
    }
    codes.removeIf(code -> code.isEmpty() || (!actions.knows(code) && layout.isMissing(code)));
    boolean[] allowed = new boolean[codes.isEmpty() ? 0 : layout.world.actions().size()];
    try {
      codes.forEach(code -> allowed[actions.require(code)] = true);
    } catch (BadInputException fault) {
      throw fault.at("data.allowed");
    }
    return allowed;
  }

  private static List<String> cellsAt(List<String> cells, int[] columns) {
    return IntStream.of(columns).mapToObj(cells::get).toList();
  }

  private static String quoted(String cell) {
    return cell.isEmpty() ? "an empty cell" : "\"" + cell + "\"";
  }
}

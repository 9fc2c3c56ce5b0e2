package umwelt.fitting.data;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import umwelt.model.Names;
import umwelt.model.Numbers;

/** Where our columns stand in one table. A column that it lacks is −1. */
final class DataColumns {
  /** Columns that only a run's steps.csv has together. The first four name an agent. */
  static final List<String> OF_A_RUN =
      List.of("population", "agent", "condition", "replicate", "world", "step");

  private static final String NO_COLUMN = "none";

  final boolean ofRun;
  final DataLayout layout;
  final int[] participant;
  final int[] episode;
  final int step;
  final int[] allowed;
  final DesignColumns design;
  final int[] further;

  /** Whether the data have no actions. */
  final boolean passive;

  final Map<Integer, RowFilter> picking = new LinkedHashMap<>();

  /** The column of each of a {@link DataRow}'s values, of which each step has {@code width}. */
  final int[] values;

  final int width;

  private final DataTable table;
  private final int stepsPerRow;

  /** By our name. */
  private final Map<String, int[]> used = new LinkedHashMap<>();

  DataColumns(DataTable table, DataLayout given, DataNeeds needs, DesignColumns design) {
    this.design = design;
    this.table = table;
    ofRun =
        OF_A_RUN.stream().allMatch(name -> table.column(name) >= 0)
            && table.column(DataLayout.PARTICIPANT) < 0;
    layout = ofRun ? new DataLayout(given.world) : given;
    used.put(DataLayout.PARTICIPANT, new int[0]);
    passive =
        layout.columns(DataLayout.ACTION).equals(List.of(NO_COLUMN))
            || (layout.world.actions().size() == 1
                && !layout.names(DataLayout.ACTION)
                && table.column(DataLayout.ACTION) < 0);
    int[] choices = passive ? new int[0] : required(DataLayout.ACTION, ", or none if nobody chose");
    participant =
        ofRun
            ? OF_A_RUN.stream().limit(4).mapToInt(table::column).toArray()
            : optional(DataLayout.PARTICIPANT);
    used.put(DataLayout.PARTICIPANT, participant);
    step = IntStream.of(optional(DataLayout.STEP)).findFirst().orElse(-1);
    episode =
        layout.columns(DataLayout.EPISODE).equals(List.of(NO_COLUMN))
            ? new int[0]
            : step >= 0 && needs.oneEpisode()
                ? optional(DataLayout.EPISODE)
                : required(
                    DataLayout.EPISODE,
                    step < 0
                        ? ", or none if the rows are in the order of the trials"
                        : ", or none if each participant has one episode");
    stepsPerRow = step < 0 ? needs.steps() : 1;
    if (step < 0 && !passive && choices.length != needs.steps() - 1) {
      throw table.fault(
          "there is no column step, so each row is an episode with "
              + Numbers.count(choices.length, "choice")
              + ", but the scenario has steps = "
              + needs.steps()
              + ". Name the column with data.columns.step, list a column for each choice in data.columns.action, or set steps = "
              + (choices.length + 1));
    }
    width = DataRow.OUTCOMES + layout.world.modalities().size();
    values = new int[stepsPerRow * width];
    Arrays.fill(values, -1);
    put(
        DataRow.ACTION,
        step < 0 ? IntStream.concat(IntStream.of(choices), IntStream.of(-1)).toArray() : choices);
    if (needs.payoffs()) {
      put(
          DataRow.PAYOFF,
          needs.knowsWorth() || !needs.readsPayoffs()
              ? optional(DataLayout.PAYOFF)
              : required(DataLayout.PAYOFF, ". A baseline learns from it"));
    }
    for (int m = 0; m < layout.world.modalities().size(); m++) {
      if (needs.sees(m) && !layout.isUnrecorded(m)) {
        put(DataRow.OUTCOMES + m, outcomes(layout.world.modalities().get(m).name()));
      }
    }
    allowed = layout.allowed.stream().mapToInt(name -> named("allowed", name)).toArray();
    if (allowed.length > 0 && choices.length > 1) {
      throw table.fault("data.allowed needs a row for each choice, and a column step");
    }
    used.put("allowed", allowed);
    further = design.names.stream().mapToInt(name -> named(design.keyOf(name), name)).toArray();
    for (int i = 0; i < further.length; i++) {
      used.merge(
          design.keyOf(design.names.get(i)),
          new int[] {further[i]},
          (some, more) -> IntStream.concat(IntStream.of(some), IntStream.of(more)).toArray());
    }
    layout.rows.forEach(filter -> picking.put(named("rows", filter.column), filter));
    used.put("rows", picking.keySet().stream().mapToInt(column -> column).toArray());
  }

  /** False where a row is just an action and the outcomes that followed it. */
  boolean hasSteps() {
    return step >= 0
        || stepsPerRow > 2
        || IntStream.range(DataRow.OUTCOMES, width).anyMatch(index -> values[index] >= 0);
  }

  /** The values of a step, other than its action, that have a column. */
  BitSet recorded() {
    BitSet recorded = new BitSet();
    IntStream.range(0, values.length)
        .filter(index -> values[index] >= 0)
        .forEach(index -> recorded.set(index % width));
    recorded.clear(DataRow.ACTION);
    return recorded;
  }

  List<String> namesOf(int[] columns) {
    return IntStream.of(columns).mapToObj(c -> c < 0 ? NO_COLUMN : table.header.get(c)).toList();
  }

  void describe(ReadingNotes reading) {
    BitSet taken = new BitSet();
    if (participant.length == 0) {
      reading.columns.add("participant from the file's name");
    }
    used.forEach(
        (ours, columns) -> {
          List<String> names = namesOf(columns);
          if (names.equals(List.of(ours))) {
            reading.columns.add(ours);
          } else if (!names.isEmpty() && !ours.equals("rows")) {
            reading.columns.add(ours + " = " + (names.size() == 1 ? names.get(0) : names));
          }
          IntStream.of(columns).filter(column -> column >= 0).forEach(taken::set);
        });
    IntStream.range(0, table.header.size())
        .filter(column -> !taken.get(column) && !table.header.get(column).isEmpty())
        .forEach(column -> reading.unusedColumns.add(table.header.get(column)));
  }

  private int[] outcomes(String modality) {
    int renamed = ofRun ? table.column("observed_" + modality) : -1;
    if (renamed >= 0) {
      used.put(modality, new int[] {renamed});
      return new int[] {renamed};
    }
    return required(
        DataLayout.columnOf(modality),
        ". If it was not recorded, write data.unrecorded = [" + modality + "]");
  }

  /** Fewer columns than steps stand for the last ones. */
  private void put(int index, int[] columns) {
    if (columns.length > stepsPerRow) {
      throw table.fault(
          "data.columns."
              + layout.nameOfValue(index)
              + " lists "
              + columns.length
              + " columns, but a row of this file holds "
              + Numbers.count(stepsPerRow, "step"));
    }
    for (int i = 0; i < columns.length; i++) {
      values[(stepsPerRow - columns.length + i) * width + index] = columns[i];
    }
  }

  private int named(String key, String theirs) {
    int column = table.column(theirs);
    if (column < 0) {
      throw table.fault(
          "data."
              + key
              + ": there is no column "
              + theirs
              + ". "
              + Names.advice(theirs, table.header)
              + (key.equals("covariates")
                  ? " If it stands in a second table, name that with --covariates FILE"
                  : ""));
    }
    return column;
  }

  private int[] optional(String ours) {
    String otherwise =
        ours.equals(DataLayout.PARTICIPANT)
            ? ", or leave that key out to name each participant after its file"
            : "";
    return layout.names(ours) || table.column(ours) >= 0 ? required(ours, otherwise) : new int[0];
  }

  private int[] required(String ours, String otherwise) {
    int[] columns = layout.columns(ours).stream().mapToInt(table::column).toArray();
    for (int i = 0; i < columns.length; i++) {
      String theirs = layout.columns(ours).get(i);
      boolean gap =
          theirs.equalsIgnoreCase(NO_COLUMN)
              && columns.length > 1
              && !ours.matches("participant|episode|action");
      if (columns[i] < 0 && !gap) {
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
    }
    used.put(ours, columns);
    return columns;
  }
}

package umwelt.fitting.data;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import umwelt.fitting.data.EpisodeOrder.Position;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.scenario.condition.Scenario;

/**
 * Takes the rows of all participants through their stages: they are ordered, joined into trials,
 * numbered for the schedule, and made into episodes.
 *
 * @param episodeColumns the names of the columns that number an episode
 */
record ParticipantAssembler(
    DataColumns columns,
    List<String> episodeColumns,
    Scenario scenario,
    DataNeeds needs,
    ReadingNotes reading) {
  /** With more missed trials than this, and than half the choices, most are likely no trials. */
  private static final int MOST_MISSED = 5;

  /** It uses the rows up. */
  List<Participant> participants(Collection<List<DataRow>> all) {
    DataLayout layout = columns.layout;
    boolean stepColumn = columns.step >= 0;
    order(all);
    join(all);
    SortedSet<Position> positions = new TreeSet<>();
    all.forEach(rows -> rows.forEach(row -> positions.add(row.position)));
    if (!stepColumn && layout.saysWhatFollows()) {
      reading.warn(
          "data.after has no effect, because without a column step a row's outcomes follow its choice already");
    }
    OutcomeCheck check =
        new OutcomeCheck(layout, columns.recorded(), stepColumn, needs.steps(), reading);
    EpisodeAssembler assembler =
        new EpisodeAssembler(
            needs,
            layout.trial,
            stepColumn ? layout.after : new BitSet(),
            all.stream().flatMap(List::stream).anyMatch(row -> row.step == 0) ? 0 : 1,
            new EpisodeNumbers(positions, scenario, columns.design.design.restarts, reading),
            columns.design,
            check);
    List<Participant> participants = new ArrayList<>();
    for (List<DataRow> rows : all) {
      participants.add(assembler.participant(rows));
      rows.clear();
    }
    assembler.warnOfLoss(reading);
    // A run has recorded just what its world showed, and in a world with turns there are gaps by
    // design.
    if (!columns.ofRun && !needs.hasWaiting() && !columns.passive) {
      long choices = participants.stream().mapToLong(Participant::choices).sum();
      check.warn();
      warnOfMissed(choices, participants.stream().mapToLong(Participant::missed).sum());
    }
    return List.copyOf(participants);
  }

  private void order(Collection<List<DataRow>> all) {
    if (isInOrder()) {
      all.forEach(rows -> count(rows, false));
      return;
    }
    EpisodeOrder order = new EpisodeOrder(all, withSessions(all));
    boolean sessions = all.stream().anyMatch(EpisodeOrder::hasSessions);
    all.forEach(rows -> order.place(rows, sessions));
  }

  /**
   * Where trials are numbered anew in each session, that becomes the first of their columns.
   * Sessions that are neither numbers nor dates follow as in the participant's rows.
   */
  private List<String> withSessions(Collection<List<DataRow>> all) {
    DesignColumns design = columns.design;
    String name = design.design.session;
    if (!design.names.contains(name)
        || Names.find(name, episodeColumns) >= 0
        || all.stream().noneMatch(rows -> EpisodeOrder.repeatsAcross(rows, design::session))) {
      return episodeColumns;
    }
    boolean ordered =
        all.stream()
            .flatMap(List::stream)
            .map(design::session)
            .distinct()
            .allMatch(cell -> cell.isEmpty() || EpisodeOrder.accepts(cell));
    for (List<DataRow> rows : all) {
      Map<String, String> places = new HashMap<>();
      String session =
          rows.stream()
              .map(design::session)
              .filter(cell -> !cell.isEmpty())
              .findFirst()
              .orElse("1");
      for (DataRow row : rows) {
        session = design.session(row).isEmpty() ? session : design.session(row);
        String cell =
            ordered
                ? session
                : places.computeIfAbsent(session, first -> Integer.toString(places.size() + 1));
        row.episode = Stream.concat(Stream.of(cell), row.episode.stream()).toList();
      }
    }
    return Stream.concat(Stream.of(name), episodeColumns.stream()).toList();
  }

  private void join(Collection<List<DataRow>> all) {
    TrialJoiner joiner = new TrialJoiner(reading);
    all.forEach(rows -> joiner.joinEqual(rows, columns.step >= 0));
    if (columns.step >= 0) {
      return;
    }
    boolean joined = false;
    for (List<DataRow> rows : all) {
      joined |= joiner.joinNeighbours(rows);
    }
    boolean numbersScreens =
        episodeColumns.stream().anyMatch(Screens.COUNTS_SCREENS)
            && reading.noTrials + reading.unpicked > 0;
    if (joined || numbersScreens) {
      all.forEach(rows -> count(rows, !isInOrder()));
    }
  }

  /** Whether the rows have no numbers, and stand in the order of each participant's episodes. */
  private boolean isInOrder() {
    return columns.step < 0 && episodeColumns.isEmpty();
  }

  private static void count(List<DataRow> rows, boolean keepLabels) {
    for (int i = 0; i < rows.size(); i++) {
      DataRow row = rows.get(i);
      row.position =
          new Position(keepLabels ? row.position.label : Integer.toString(i + 1), i + 1L);
    }
  }

  private void warnOfMissed(long choices, long missed) {
    if (missed > MOST_MISSED && 2 * missed > choices) {
      reading.warn(
          Numbers.count(missed, "trial")
              + " count as missed, beside "
              + Numbers.count(choices, "choice")
              + ". If their rows are instructions, fixation or feedback, pick the trials with data.rows { COLUMN = VALUE }. If giving no response is an action, give it a code in data.codes.action");
    }
  }
}

package umwelt.fitting.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import umwelt.agent.EpisodeEnd;
import umwelt.episode.AgentStepper;
import umwelt.model.BadInputException;
import umwelt.model.Numbers;

/**
 * Puts rows that come in any order together into each participant's episodes, and leaves the missed
 * trials out.
 */
final class EpisodeAssembler {
  /**
   * An episode that loses more choices than this to one missed choice is most likely a block of
   * trials.
   */
  private static final int MOST_LOST = 4;

  private final DataNeeds needs;
  private final DataLayout.TrialUnit trial;
  private final boolean bySteps;
  private final Consumer<String> warnings;
  private final List<DataRow> rows;
  private final long firstStep;
  private final Map<long[], Integer> numbers = new TreeMap<>(Arrays::compare);
  private int missed;
  private boolean toldOfLoss;

  EpisodeAssembler(
      List<DataRow> rows,
      DataNeeds needs,
      DataLayout.TrialUnit trial,
      boolean bySteps,
      Consumer<String> warnings) {
    this.rows = rows;
    this.needs = needs;
    this.trial = trial;
    this.bySteps = bySteps;
    this.warnings = warnings;
    firstStep = rows.stream().anyMatch(row -> row.step() == 0) ? 0 : 1;
    rows.forEach(row -> numbers.put(row.episode(), 0));
    // Episodes keep their own numbers where the schedule can use those. Otherwise they are counted.
    boolean own =
        numbers.keySet().stream()
            .allMatch(episode -> episode.length == 1 && episode[0] >= 1 && episode[0] <= 1_000_000);
    int[] count = {0};
    numbers.replaceAll((episode, none) -> own ? (int) episode[0] : ++count[0]);
  }

  Recordings assemble() {
    Map<String, List<DataRow>> byName = new TreeMap<>();
    rows.forEach(
        row ->
            byName.computeIfAbsent(sortKey(row.participant()), key -> new ArrayList<>()).add(row));
    return new Recordings(byName.values().stream().map(this::participant).toList(), bySteps);
  }

  /** It puts p2 before p10, and takes P2 for p2. */
  private static String sortKey(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return Pattern.compile("[0-9]+")
            .matcher(lower)
            .replaceAll(
                digits -> "0".repeat(Math.max(0, 20 - digits.group().length())) + digits.group())
        + "\0"
        + lower;
  }

  private Participant participant(List<DataRow> own) {
    Map<long[], NavigableMap<Integer, DataRow>> byEpisode = new TreeMap<>(Arrays::compare);
    for (DataRow row : own) {
      DataRow twin =
          byEpisode.computeIfAbsent(row.episode(), key -> new TreeMap<>()).put(step(row), row);
      if (twin != null) {
        throw new BadInputException(
            row.place()
                + ": "
                + row.participant()
                + " has episode "
                + row.episodeLabel()
                + (bySteps ? ", step " + row.step() + "," : "")
                + " here and at "
                + twin.place()
                + ". If these are two participants, name their column with data.columns.participant. If trials are numbered anew in each block, write data.columns.episode = [BLOCK, TRIAL]");
      }
    }
    missed = 0;
    List<RecordedEpisode> episodes =
        byEpisode.values().stream().flatMap(steps -> episode(steps).stream()).toList();
    return new Participant(
        own.stream().map(DataRow::participant).min(Comparator.naturalOrder()).orElseThrow(),
        episodes,
        missed);
  }

  private int step(DataRow row) {
    long step = row.step() - firstStep + 1;
    if (step < 1 || step > needs.steps()) {
      throw new BadInputException(
          row.place()
              + ": step "
              + row.step()
              + " is outside an episode, since the scenario has steps = "
              + needs.steps());
    } else if (step == needs.steps() && row.action() >= 0) {
      throw new BadInputException(
          row.place()
              + ": no action follows an episode's last step. A row holds an observation and the action after it, so an episode with "
              + Numbers.count(step, "choice")
              + " needs steps = "
              + (step + 1));
    }
    return (int) step;
  }

  private Optional<RecordedEpisode> episode(NavigableMap<Integer, DataRow> steps) {
    DataRow first = steps.firstEntry().getValue();
    DataRow last = steps.lastEntry().getValue();
    boolean terminated =
        last.action() < 0
            && needs.mayEndEarly()
            && steps.lastKey() < needs.steps()
            && steps.lastKey() > 1;
    int length = terminated ? steps.lastKey() : needs.steps();
    List<Integer> kept = new ArrayList<>(List.of(1));
    List<Integer> actions = new ArrayList<>();
    for (int step = 1; step < length; step++) {
      DataRow row = steps.get(step);
      if (row != null && (row.action() >= 0 || needs.hasWaiting())) {
        actions.add(row.action());
        kept.add(step + 1);
      }
    }
    int gaps = length - kept.size();
    if (gaps > 0 && (trial == DataLayout.TrialUnit.EPISODE || actions.isEmpty())) {
      missed += trial == DataLayout.TrialUnit.EPISODE ? 1 : gaps;
      tellOfLoss(first, actions.size());
      return Optional.empty();
    }
    missed += gaps;
    actions.add(AgentStepper.NO_ACTION);
    List<DataRow> seen = kept.stream().map(step -> steps.getOrDefault(step, blank(first))).toList();
    return Optional.of(
        new RecordedEpisode(
            first.episodeLabel(),
            Objects.requireNonNull(numbers.get(first.episode())),
            kept.stream().mapToInt(step -> step).toArray(),
            seen.stream().map(DataRow::outcomes).toArray(int[][]::new),
            seen.stream()
                .mapToDouble(
                    row -> Double.isNaN(row.payoff()) ? needs.worth(row.outcomes()) : row.payoff())
                .toArray(),
            actions.stream().mapToInt(action -> action).toArray(),
            terminated ? EpisodeEnd.TERMINATED : EpisodeEnd.COMPLETED));
  }

  private void tellOfLoss(DataRow first, int choices) {
    if (choices > MOST_LOST && !toldOfLoss) {
      toldOfLoss = true;
      warnings.accept(
          first.place()
              + ": a choice is missing in episode "
              + first.episodeLabel()
              + " of "
              + first.participant()
              + ", so its other "
              + choices
              + " choices are left out too. If each step is a trial, write data.trial = step");
    }
  }

  private static DataRow blank(DataRow like) {
    int[] nothing = new int[like.outcomes().length];
    Arrays.fill(nothing, -1);
    return new DataRow(
        like.file(), like.line(), like.participant(), like.episode(), 1, -1, nothing, 0);
  }
}

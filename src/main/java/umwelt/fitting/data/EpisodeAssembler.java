package umwelt.fitting.data;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.agent.EpisodeEnd;
import umwelt.episode.AgentStepper;
import umwelt.model.Numbers;

/** Puts a participant's trials together into episodes, and leaves the missed ones out. */
final class EpisodeAssembler {
  /**
   * An episode that loses more choices than this to one missed choice is most likely a block of
   * trials.
   */
  private static final int MOST_LOST = 4;

  private final DataNeeds needs;
  private final DataLayout.TrialUnit trial;
  private final BitSet after;
  private final long firstStep;
  private final EpisodeNumbers numbers;
  private final DesignColumns design;
  private final OutcomeCheck check;
  private final ReadingNotes.Finding blocksLost = new ReadingNotes.Finding();
  private long choicesLost;
  private int missed;
  private RecordedEpisode.Occasion occasion = RecordedEpisode.Occasion.ONLY;

  /** {@code firstStep} and {@code after} are as for {@link EpisodeSteps}. */
  EpisodeAssembler(
      DataNeeds needs,
      DataLayout.TrialUnit trial,
      BitSet after,
      long firstStep,
      EpisodeNumbers numbers,
      DesignColumns design,
      OutcomeCheck check) {
    this.design = design;
    this.needs = needs;
    this.trial = trial;
    this.after = after;
    this.firstStep = firstStep;
    this.numbers = numbers;
    this.check = check;
  }

  /** The rows are in the order of their positions. */
  Participant participant(List<DataRow> rows) {
    missed = 0;
    List<RecordedEpisode> episodes = new ArrayList<>();
    List<Participant.LeftOut> leftOut = new ArrayList<>();
    List<Participant.KeptCells> kept = new ArrayList<>();
    String session = "";
    occasion = RecordedEpisode.Occasion.ONLY;
    int from = 0;
    for (int to = 1; to <= rows.size(); to++) {
      if (to == rows.size() || rows.get(to).position.compareTo(rows.get(from).position) != 0) {
        EpisodeSteps steps =
            new EpisodeSteps(rows.subList(from, to), firstStep, needs.steps(), after);
        check.add(steps, to == rows.size());
        session =
            enter(
                rows.subList(from, to),
                session,
                from == 0 ? 0 : numbers.of(rows.get(from - 1).position));
        for (DataRow row : rows.subList(from, to)) {
          if (!design.keptCells(row).isEmpty()) {
            kept.add(
                new Participant.KeptCells(
                    numbers.of(row.position),
                    row.steps() > 1
                        ? Participant.KeptCells.EVERY_STEP
                        : (int) (row.step - firstStep + 1),
                    design.keptCells(row)));
          }
        }
        add(steps, episodes, leftOut);
        from = to;
      }
    }
    String name =
        rows.stream()
            .map(row -> row.origin.participant())
            .min(Comparator.naturalOrder())
            .orElseThrow();
    return new Participant(
        name,
        List.copyOf(episodes),
        missed,
        List.copyOf(leftOut),
        design.covariates(name, rows),
        kept);
  }

  /** Notes the occasion of an episode's rows, and returns their session. */
  private String enter(List<DataRow> rows, String session, int lastNumber) {
    String own =
        rows.stream()
            .map(design::session)
            .filter(cell -> !cell.isEmpty())
            .findFirst()
            .orElse(session);
    boolean next = !session.isEmpty() && !own.equals(session);
    EpisodeOrder.Position position = rows.get(0).position;
    int first =
        numbers.firstOfBlock(position) > lastNumber
            ? numbers.firstOfBlock(position)
            : numbers.of(position);
    boolean begins =
        design.design.restarts && (next || (lastNumber == 0 && position.numbers.length > 1));
    RecordedEpisode.Occasion now =
        new RecordedEpisode.Occasion(
            occasion.session() + (next ? 1 : 0),
            begins ? first : occasion.firstNumber(),
            design.condition(rows));
    occasion = now.equals(occasion) ? occasion : now;
    return own;
  }

  void warnOfLoss(ReadingNotes reading) {
    if (blocksLost.count > 0) {
      reading.warn(
          blocksLost.of("episode")
              + " with a missing choice, so "
              + Numbers.count(choicesLost)
              + " other choices and their outcomes are left out too. If each step is a trial, write data.trial = step");
    }
  }

  private void add(
      EpisodeSteps steps, List<RecordedEpisode> episodes, List<Participant.LeftOut> leftOut) {
    int last = steps.last();
    boolean terminated =
        steps.action(last) < 0 && needs.mayEndEarly() && last < needs.steps() && last > 1;
    int length = terminated ? last : needs.steps();
    int[] acted =
        steps.recorded().headSet(length).stream()
            .filter(
                step ->
                    steps.action(step) >= 0 || needs.hasWaiting() || steps.row(1).origin.passive())
            .mapToInt(step -> step)
            .toArray();
    int gaps = length - 1 - acted.length;
    boolean lost = gaps > 0 && (trial == DataLayout.TrialUnit.EPISODE || acted.length == 0);
    missed += trial == DataLayout.TrialUnit.EPISODE ? Math.min(1, gaps) : gaps;
    EpisodeOrder.Position position = steps.row(1).position;
    int number = numbers.of(position);
    BitSet kept = new BitSet();
    if (!lost) {
      kept.set(1);
      IntStream.of(acted).forEach(step -> kept.set(step + 1));
      episodes.add(episode(steps, number, kept.stream().toArray(), acted, terminated));
    } else if (acted.length > MOST_LOST) {
      blocksLost.add(steps.row(1));
      choicesLost += acted.length;
    }
    for (int step : steps.recorded()) {
      if (!kept.get(step)) {
        leftOut.add(
            new Participant.LeftOut(
                position.label, number, step, steps.action(step), outcomes(steps, step, step)));
      }
    }
  }

  /** {@code seen} are the steps of the observations, and {@code acted} those of the actions. */
  private RecordedEpisode episode(
      EpisodeSteps steps, int number, int[] seen, int[] acted, boolean terminated) {
    int[][] outcomes = new int[seen.length][];
    double[] payoffs = new double[seen.length];
    int[] actions = new int[seen.length];
    boolean[][] allowed = new boolean[seen.length][];
    boolean limited = false;
    for (int i = 0; i < seen.length; i++) {
      boolean acts = i < acted.length;
      // After a missed trial, the stimulus must be the one that the next choice answered.
      outcomes[i] = outcomes(steps, seen[i], acts && !after.isEmpty() ? acted[i] : seen[i]);
      double payoff = steps.value(seen[i], DataRow.PAYOFF);
      payoffs[i] = Double.isNaN(payoff) ? needs.worth(outcomes[i]) : payoff;
      actions[i] = acts ? steps.action(acted[i]) : AgentStepper.NO_ACTION;
      allowed[i] = actions[i] >= 0 ? steps.row(acted[i]).allowed : RecordedEpisode.ALL_ALLOWED;
      limited |= allowed[i].length > 0;
    }
    return new RecordedEpisode(
        steps.row(1).position.label,
        number,
        seen,
        outcomes,
        payoffs,
        actions,
        terminated ? EpisodeEnd.TERMINATED : EpisodeEnd.COMPLETED,
        limited ? allowed : null,
        occasion);
  }

  /** What followed a choice comes from one step, and what preceded the next from another. */
  private int[] outcomes(EpisodeSteps steps, int following, int preceding) {
    return IntStream.range(DataRow.OUTCOMES, steps.row(1).origin.width())
        .map(index -> steps.label(after.get(index) ? following : preceding, index))
        .toArray();
  }
}

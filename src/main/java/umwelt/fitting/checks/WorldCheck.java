package umwelt.fitting.checks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import umwelt.fitting.data.Participant;
import umwelt.fitting.data.RecordedEpisode;
import umwelt.fitting.summary.FittedGroup;
import umwelt.model.Numbers;
import umwelt.scenario.condition.Scenario;

/** Whether the scenario's world can stand for the task that the participants had. */
public record WorldCheck(FittedGroup group) {
  private static final double LEAST_GAP = 0.04;
  private static final double STANDARD_ERRORS = 5;

  /** Why no agent can play in it by itself. */
  public Optional<String> whyUnplayable() {
    Scenario scenario = group.experiment().condition(0);
    return scenario.assignment().mostInAWorld() > 1 || scenario.hasLives()
        ? Optional.of("its world holds other agents, and the data do not say who they were")
        : scenario.schedule().first().isReplayable()
            ? Optional.empty()
            : Optional.of("its world is external");
  }

  /**
   * It plays the recorded actions twice. In the right world, the recorded outcomes agree with a
   * play as often as the two plays do with each other.
   */
  public List<String> warnings() throws IOException {
    DoubleStream.Builder gaps = DoubleStream.builder();
    int unmatched = 0;
    for (Participant participant : group.participants()) {
      SchedulePlay schedule =
          new SchedulePlay(group.experiment(), group.models().get(0), participant);
      RandomGenerator random = schedule.stream(-1);
      List<RecordedEpisode> one = schedule.play(null, random);
      unmatched += schedule.unmatched;
      List<RecordedEpisode> other = schedule.play(null, random);
      for (int e = 0; e < one.size(); e++) {
        addGaps(
            participant.episodes().get(e), one.get(e).outcomes(), other.get(e).outcomes(), gaps);
      }
    }
    double[] all = gaps.build().toArray();
    double mean = DoubleStream.of(all).sum() / all.length;
    double error =
        Math.sqrt(DoubleStream.of(all).map(gap -> (gap - mean) * (gap - mean)).sum()) / all.length;
    List<String> warnings = new ArrayList<>();
    if (mean > Math.max(LEAST_GAP, STANDARD_ERRORS * error)) {
      warnings.add(
          "data.predictions: the world does not give the outcomes that the participants got for their choices, so the agents play another task. Check its probabilities and world.changes");
    }
    if (unmatched > 0) {
      warnings.add(
          "data.predictions: the world does not begin "
              + Numbers.count(unmatched, "episode")
              + " with the observation that was recorded, so the agents are shown another");
    }
    return warnings;
  }

  private static void addGaps(
      RecordedEpisode recorded, int[][] one, int[][] other, DoubleStream.Builder gaps) {
    for (int i = 1; i < recorded.steps().length; i++) {
      int step = recorded.steps()[i] - 1;
      int[] outcomes = recorded.outcomes()[i];
      if (step < Math.min(one.length, other.length)) {
        gaps.add(
            agreement(other[step], one[step], outcomes) - agreement(outcomes, one[step], outcomes));
      }
    }
  }

  /** 1 if two observations are alike in all that was recorded, and otherwise 0. */
  private static int agreement(int[] one, int[] other, int[] recorded) {
    return IntStream.range(0, recorded.length).allMatch(m -> recorded[m] < 0 || one[m] == other[m])
        ? 1
        : 0;
  }
}

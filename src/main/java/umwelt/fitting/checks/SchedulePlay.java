package umwelt.fitting.checks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.episode.AgentStepper;
import umwelt.episode.JobContext;
import umwelt.episode.Observation;
import umwelt.episode.WorldStepper;
import umwelt.fitting.data.Participant;
import umwelt.fitting.data.RecordedEpisode;
import umwelt.fitting.estimation.CandidateModel;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.RandomStreams;

/**
 * Plays a participant's episodes again in the scenario's world: the same trials, sessions and
 * conditions, each begun with what the participant was first shown.
 */
final class SchedulePlay {
  /** An episode is begun so often at most, in search of the recorded first observation. */
  private static final int MOST_STARTS = 300;

  private final Experiment experiment;
  private final CandidateModel model;
  private final Participant participant;

  /** How many episodes the world would not begin as they were recorded. */
  int unmatched;

  private @Nullable Observation latest;

  /** What answers the world. */
  @FunctionalInterface
  private interface Player {
    int act(Observation seen, int step) throws IOException;
  }

  SchedulePlay(Experiment experiment, CandidateModel model, Participant participant) {
    this.experiment = experiment;
    this.model = model;
    this.participant = participant;
  }

  /** For one draw, whoever else is in the data. */
  RandomGenerator stream(int draw) {
    return experiment
        .condition(0)
        .streams(0)
        .setting(RandomStreams.tag(participant.name()), draw, "prediction");
  }

  /** With an agent whose settings are at x, or if there are none with the recorded actions. */
  List<RecordedEpisode> play(double @Nullable [] x, RandomGenerator random) throws IOException {
    List<RecordedEpisode> played = new ArrayList<>();
    List<RecordedEpisode> all = participant.episodes();
    while (played.size() < all.size()) {
      int first = all.get(played.size()).occasion().firstNumber();
      playSession(
          all.stream().filter(each -> each.occasion().firstNumber() == first).toList(),
          x,
          random,
          played);
    }
    return played;
  }

  private void playSession(
      List<RecordedEpisode> episodes,
      double @Nullable [] x,
      RandomGenerator random,
      List<RecordedEpisode> played)
      throws IOException {
    JobContext job =
        new JobContext(
            experiment.condition(0),
            random.nextInt(),
            experiment.measures(),
            UnaryOperator.identity());
    WorldStepper world =
        new WorldStepper(
            job, job.scenario.assignment().worldOf(model.agentInJob(participant.name())));
    // The first episode gives the world its traits, even if the participant missed it.
    world.begin(1, random);
    String condition = episodes.get(0).occasion().condition();
    AgentStepper agent = x == null ? null : model.agent(job, participant.name(), x, condition);
    for (RecordedEpisode episode : episodes) {
      if (agent == null || x == null) {
        played.add(
            playEpisode(
                episode, job, world, random, (seen, step) -> recordedAction(episode, seen, step)));
        continue;
      } else if (!condition.equals(episode.occasion().condition())) {
        condition = episode.occasion().condition();
        agent.change(model.settings(x, condition));
      }
      played.add(
          playEpisode(
              episode,
              job,
              world,
              random,
              (seen, step) -> {
                int action = agent.step(seen);
                world.believe(0, agent.beliefs());
                return action;
              }));
      agent.learn();
    }
  }

  private RecordedEpisode playEpisode(
      RecordedEpisode recorded,
      JobContext job,
      WorldStepper world,
      RandomGenerator random,
      Player player)
      throws IOException {
    Observation seen;
    int starts = 0;
    do {
      world.begin(recorded.scheduled(), random);
      seen = next(world);
    } while (!agrees(recorded.outcomes()[0], seen.outcomes())
        && ++starts < (unmatched > MOST_STARTS ? 1 : MOST_STARTS));
    unmatched += agrees(recorded.outcomes()[0], seen.outcomes()) ? 0 : 1;
    List<int[]> outcomes = new ArrayList<>();
    IntStream.Builder actions = IntStream.builder();
    while (true) {
      outcomes.add(seen.outcomes());
      int action = player.act(seen, outcomes.size());
      actions.add(action);
      if (job.needsReply(seen)) {
        world.accept(0, action);
      }
      if (seen.isLast()) {
        break;
      }
      seen = next(world);
    }
    world.finish();
    return new RecordedEpisode(
        recorded.label(),
        recorded.number(),
        IntStream.rangeClosed(1, outcomes.size()).toArray(),
        outcomes.toArray(int[][]::new),
        new double[outcomes.size()],
        actions.build().toArray(),
        Objects.requireNonNull(seen.end()),
        null,
        recorded.occasion());
  }

  private Observation next(WorldStepper world) {
    world.observe((seen, seat) -> latest = seen);
    return Objects.requireNonNull(latest);
  }

  /** Where that was missed or is not allowed, the first that is. */
  private static int recordedAction(RecordedEpisode episode, Observation seen, int step) {
    int index = Arrays.binarySearch(episode.steps(), step + 1) - 1;
    int action = index < 0 ? 0 : Math.max(0, episode.actions()[index]);
    boolean[] mask = seen.mask();
    return seen.prompt() != Observation.Prompt.ACT
        ? AgentStepper.NO_ACTION
        : mask.length == 0 || mask[action]
            ? action
            : IntStream.range(0, mask.length).filter(each -> mask[each]).findFirst().orElse(0);
  }

  private static boolean agrees(int[] recorded, int[] shown) {
    for (int m = 0; m < recorded.length; m++) {
      if (recorded[m] >= 0 && recorded[m] != shown[m]) {
        return false;
      }
    }
    return true;
  }
}

package umwelt.episode;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import umwelt.agent.EpisodeEnd;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.world.Episode;
import umwelt.world.Seating;
import umwelt.world.World;

/**
 * Takes one world through its episodes. In a step all agents observe and then all act. Their
 * actions are resolved together by seat, so the order in which they arrive cannot matter.
 */
public final class WorldStepper {
  private static final int[] NOTHING = {};

  /** The action that a world is given for a seat whose episode is over. */
  private static final int GONE = -1;

  private final JobContext job;
  private final int number;
  private final Seating seating;
  private final Structure structure;
  private final int[] actions;
  private final int[] state;

  private @Nullable Episode running;
  private int episode;
  private boolean[] traced = {};
  private int[] path = NOTHING;
  private int step;
  private int awaited;

  /** {@code number} counts through the job. */
  public WorldStepper(JobContext job, int number) {
    this.job = job;
    this.number = number;
    seating = job.scenario.assignment().seating(number);
    structure = job.scenario.schedule().first().model().structure();
    actions = new int[seating.agents()];
    state = new int[structure.factorCount()];
  }

  /** {@code tracedSeats} says for each seat whether it is traced, and is empty if none is. */
  public void begin(int nextEpisode, boolean[] tracedSeats) {
    episode = nextEpisode;
    traced = tracedSeats;
    step = 0;
    Arrays.fill(actions, 0);
    if (job.places > 0) {
      path = new int[Math.multiplyExact(actions.length, job.scenario.steps())];
      Arrays.fill(path, -1);
    }
    World world = job.scenario.schedule().at(episode);
    running = world.begin(seating, job.streams.world(number, episode));
  }

  /** What must complete before {@link #observe}, if the world is still working on its answer. */
  public Optional<CompletionStage<Void>> pending() {
    return running().pending();
  }

  /** Gives the next observation, with its seat, for every agent whose episode goes on. */
  public void observe(ObjIntConsumer<Observation> receiver) {
    boolean sceneShown = false;
    step++;
    for (int seat = 0; seat < actions.length; seat++) {
      if (actions[seat] != GONE) {
        Observation seen = observation(seat, !sceneShown);
        sceneShown |= seen.truth() != null;
        actions[seat] = seen.isLast() ? GONE : 0;
        awaited += seen.isLast() ? 0 : 1;
        receiver.accept(seen, seat);
      }
    }
  }

  /** After {@link #observe}, tells whether every agent has had its last observation. */
  public boolean isOver() {
    return awaited == 0;
  }

  /** Takes one seat's action. The last action of a step moves the world, and returns true. */
  public boolean accept(int seat, int action) {
    actions[seat] = action;
    if (--awaited > 0) {
      return false;
    }
    running().act(actions.clone());
    return true;
  }

  /** Measures the episode that is over. */
  public WorldOutcome finish() {
    double[][] measures = new double[actions.length][job.worldColumns.length];
    for (int seat = 0; seat < actions.length; seat++) {
      running().measure(seat, measures[seat]);
    }
    WorldOutcome outcome = new WorldOutcome(measures, path);
    running = null;
    path = NOTHING;
    return outcome;
  }

  /** The world as an error message names it. */
  public String name() {
    return "world " + number;
  }

  /** Only one traced seat of a step carries the scene, since it is the same for all. */
  private Observation observation(int seat, boolean withScene) {
    Episode world = running();
    int[] outcomes = new int[structure.modalityCount()];
    double reward = world.observe(seat, outcomes);
    // The world may keep the array and write to it again before the agent has read it.
    outcomes = outcomes.clone();
    requireKnown(outcomes);
    EpisodeEnd end = end(world, seat);
    boolean isTraced = traced.length > 0 && traced[seat];
    if (isTraced || job.places > 0) {
      locate(world, seat);
    }
    Observation.Truth truth =
        isTraced
            ? new Observation.Truth(
                state.clone(), withScene ? world.stockedPlaces().clone() : NOTHING)
            : null;
    return new Observation(episode, outcomes, reward, world.actionMask(seat), end, truth);
  }

  /** Null while the agent's episode goes on. */
  private @Nullable EpisodeEnd end(Episode world, int seat) {
    boolean over = world.isOver(seat);
    if (!over && step < job.scenario.steps()) {
      return null;
    }
    if (world.isTruncated(seat)) {
      return EpisodeEnd.TRUNCATED;
    }
    return over ? EpisodeEnd.TERMINATED : EpisodeEnd.COMPLETED;
  }

  private void locate(Episode world, int seat) {
    Arrays.fill(state, -1);
    world.state(seat, state);
    if (job.places > 0) {
      path[seat * job.scenario.steps() + step - 1] = state[0];
    }
  }

  private void requireKnown(int[] outcomes) {
    for (int m = 0; m < outcomes.length; m++) {
      Variable modality = structure.modalities().get(m);
      if (outcomes[m] < 0 || outcomes[m] >= modality.size()) {
        throw new IllegalStateException(modality.name() + " has no outcome " + outcomes[m]);
      }
    }
  }

  private Episode running() {
    return Objects.requireNonNull(running, "no episode has begun");
  }
}

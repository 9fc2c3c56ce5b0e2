package umwelt.episode;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.agent.EpisodeEnd;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.world.Episode;
import umwelt.world.shared.SeatChanges;
import umwelt.world.shared.SharedEpisode;

/** Makes the observations of one world's episode, with the truth for the seats that are traced. */
final class Observations {
  private static final int[] NOTHING = {};
  private static final double[] NO_VALUES = {};
  private static final double[][] NO_TRAITS = {};

  private final JobContext job;
  private final Structure structure;
  private final int episode;
  private final Episode world;
  private final @Nullable SharedEpisode shared;
  private final int[] state;

  /** As {@link WorldOutcome#path}. */
  final int[] path;

  private Detail[] traced;

  /** By seat, as its episode began, until it is told. There are none if no agent reads them. */
  private double[][] traits;

  private boolean sceneShown;
  private int step;

  Observations(
      JobContext job, Structure structure, int episode, Episode world, int seats, Detail[] traced) {
    this.job = job;
    this.structure = structure;
    this.episode = episode;
    this.world = world;
    this.traced = traced;
    shared = world instanceof SharedEpisode seated ? seated : null;
    state = new int[structure.factorCount()];
    path = job.places > 0 ? new int[Math.multiplyExact(seats, job.scenario.steps())] : NOTHING;
    Arrays.fill(path, -1);
    traits = job.tellsTraits ? new double[seats][] : NO_TRAITS;
    for (int seat = 0; seat < seats; seat++) {
      beginSeat(seat);
    }
  }

  void reseat(SeatChanges changes, Detail[] tracedSeats) {
    traced = tracedSeats;
    traits = job.tellsTraits ? changes.moved(traits, Observation.NO_TRAITS) : traits;
    for (int seat = 0; seat < changes.from().length; seat++) {
      if (changes.from()[seat] < 0) {
        beginSeat(seat);
      }
    }
  }

  void beginStep() {
    step++;
    sceneShown = false;
  }

  /** From 1. */
  int step() {
    return step;
  }

  boolean tracesAny() {
    return traced.length > 0;
  }

  /** Only one traced seat of a step carries the scene, since it is the same for all. */
  Observation of(int seat) {
    int[] outcomes = new int[structure.modalityCount()];
    double reward = world.observe(seat, outcomes);
    // A user's world may keep the array and write to it again before the agent has read it.
    outcomes = shared == null ? outcomes.clone() : outcomes;
    requireKnown(outcomes);
    EpisodeEnd end = end(seat);
    boolean isTraced = traced.length > 0 && traced[seat] != Detail.NONE;
    if (isTraced || job.places > 0) {
      locate(seat);
    }
    Observation.Truth truth =
        isTraced
            ? new Observation.Truth(
                state.clone(),
                sceneShown ? NOTHING : world.stockedPlaces().clone(),
                shared == null ? NO_VALUES : shared.position(seat),
                traced[seat])
            : null;
    sceneShown |= isTraced;
    boolean acts = end == null && (shared == null || shared.acts(seat));
    boolean[] mask = world.actionMask(seat);
    double[] told = Observation.NO_TRAITS;
    if (job.tellsTraits) {
      told = traits[seat];
      traits[seat] = Observation.NO_TRAITS;
    }
    return new Observation(
        episode,
        outcomes,
        reward,
        acts || mask.length > 0 ? mask : Observation.NO_ACTION_COUNTS,
        acts ? Observation.Prompt.ACT : Observation.Prompt.WAIT,
        List.of(),
        end,
        truth,
        told);
  }

  /** Null while the agent's episode goes on. */
  private @Nullable EpisodeEnd end(int seat) {
    boolean over = world.isOver(seat);
    if (!over && step < job.scenario.steps()) {
      return null;
    }
    if (world.isTruncated(seat)) {
      return EpisodeEnd.TRUNCATED;
    }
    return over ? EpisodeEnd.TERMINATED : EpisodeEnd.COMPLETED;
  }

  private void locate(int seat) {
    Arrays.fill(state, -1);
    world.state(seat, state);
    if (job.places > 0) {
      path[seat * job.scenario.steps() + step - 1] = state[0];
    }
  }

  private void requireKnown(int[] outcomes) {
    for (int m = 0; m < outcomes.length; m++) {
      Variable modality = structure.modalities().get(m);
      if (outcomes[m] < (shared == null ? 0 : -1) || outcomes[m] >= modality.size()) {
        throw new IllegalStateException(modality.name() + " has no outcome " + outcomes[m]);
      }
    }
  }

  private void beginSeat(int seat) {
    if (shared != null && job.tellsTraits) {
      traits[seat] = shared.traits(seat);
    }
    if (shared != null && traced.length > 0 && traced[seat] != Detail.NONE) {
      shared.record(seat);
    }
  }
}

package umwelt.playback;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.agent.SimulatedAgent;
import umwelt.episode.Observation;
import umwelt.episode.WorldObserver;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Numbers;
import umwelt.model.Variable;
import umwelt.results.rows.Job;
import umwelt.scenario.condition.NameMapping;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;
import umwelt.store.Replay;
import umwelt.world.Episode;
import umwelt.world.World;
import umwelt.world.shared.LivingEpisode;
import umwelt.world.shared.SharedEpisode;
import umwelt.world.shared.SharedWorld;
import umwelt.world.shared.StateColumn;

/**
 * Keeps some steps of one world as it runs, and fewer of them whenever they outgrow their
 * allowance.
 */
public final class WorldRecorder implements WorldObserver {
  private static final int MOST_LAYERS = 24;

  private final Scenario scenario;
  private final Job job;
  private final int world;
  private final Allowance allowance;
  private final Arena arena;
  private final Census census;
  private final BeliefLayers beliefs;
  private final MindSample sample;
  private final CompletableFuture<Void> done = new CompletableFuture<>();
  private final Map<StateColumn.Owner, List<Feature>> layers =
      new EnumMap<>(StateColumn.Owner.class);
  private final Set<String> notes = new LinkedHashSet<>();
  private FrameChoice choice;
  private List<Still> frames = new ArrayList<>();
  private long bytes;
  private int[] seatPositions = {};
  private int episode;
  private int step;

  /** Whether it has missed a step, as in a run that was resumed. */
  private boolean broken;

  /**
   * Whether the present step is new to it, and whether it is kept. A failure makes a world repeat
   * steps.
   */
  private boolean fresh;

  private boolean kept;

  /** By row. The agents' threads write these between a step's observations and its replies. */
  private @Nullable IntBuffer[] minds = {};

  private double[][] believed = {};

  public WorldRecorder(
      Scenario scenario, Job job, int world, FrameChoice wanted, Allowance allowance) {
    this.scenario = scenario;
    this.job = job;
    this.world = world;
    this.allowance = allowance;
    arena = Arena.of(scenario.schedule().first());
    census = new Census(scenario, world);
    beliefs = new BeliefLayers(scenario);
    long frameCount =
        Math.min(allowance.frames(), allowance.bytes() / bytesOfFrame(scenario, world));
    choice = wanted.within(frameCount);
    sample =
        new MindSample(
            allowance,
            scenario.assignment().seating(world).agents()
                * Math.min((double) frameCount, choice.frames()));
  }

  /** A first guess, for the agents that a world begins with. */
  static long bytesOfFrame(Scenario scenario, int world) {
    World rules = scenario.schedule().first();
    return 200
        + 24L * scenario.assignment().seating(world).agents()
        + (rules instanceof SharedWorld shared ? (long) shared.cellValues() : 0);
  }

  /** Completes once it has the last step that it wants. */
  public CompletableFuture<Void> done() {
    return done;
  }

  public Replay.WorldUpTo need() {
    return new Replay.WorldUpTo(job, world, choice.lastEpisode());
  }

  @Override
  public synchronized boolean beginStep(
      int nextEpisode, int nextStep, int[] ids, @Nullable LivingEpisode living) {
    fresh = nextEpisode > episode || (nextEpisode == episode && nextStep > step);
    broken |=
        fresh
            && !(nextEpisode == episode
                ? nextStep == step + 1
                : nextEpisode == episode + 1 && nextStep == 1);
    fresh &= !broken;
    kept = fresh && choice.keeps(nextEpisode, nextStep);
    if (fresh) {
      episode = nextEpisode;
      step = nextStep;
      census.update(ids, living);
    }
    if (kept) {
      minds = new IntBuffer[allowance.looks() > 0 ? census.rows().length : 0];
      believed = new double[beliefs.layers.size()][census.rows().length];
      Arrays.stream(believed).forEach(byRow -> Arrays.fill(byRow, Double.NaN));
    }
    return kept;
  }

  @Override
  public void look(int row, SimulatedAgent agent, NameMapping mapping, Observation seen) {
    Individual who = census.rows()[row];
    double[][] held = agent.beliefs();
    for (int layer = 0; layer < believed.length; layer++) {
      believed[layer][row] = beliefs.value(layer, who.population(), held);
    }
    try {
      if (sample.includes(who)) {
        minds[row] = Minds.of(who.population(), agent, held, mapping, seen);
      }
    } catch (BadInputException tooLargeToExplain) {
      // Being looked at must not make a run fail.
    }
  }

  @Override
  public synchronized void endStep(World rules, Episode running, int[] actions) {
    Individual[] agents = census.rows();
    WorldReading reading = WorldReading.of(rules, running, arena, agents.length);
    List<StateColumn> columns = new ArrayList<>(reading.columns());
    addOwnColumns(agents, rules.model().actions(), actions, columns);
    if (frames.isEmpty()) {
      chooseLayers(columns);
    }
    if (reading.links() == null
        && rules instanceof SharedWorld shared
        && shared.hasNetwork()
        && running instanceof SharedEpisode seated) {
      notes.add(
          seated.links().isComplete()
              ? "All are neighbours, so no link is drawn."
              : "Where there are too many links, none is drawn.");
    }
    Still before = frames.isEmpty() ? null : frames.get(frames.size() - 1);
    Still frame =
        new Still(
            episode,
            step,
            agents,
            reading.xs(),
            reading.ys(),
            shades(
                StateColumn.Owner.AGENT,
                columns,
                agents.length,
                before == null ? null : before.ofAgents()),
            shades(
                StateColumn.Owner.CELL,
                columns,
                arena.cells(),
                before == null ? null : before.ofCells()),
            values(StateColumn.Owner.WORLD, columns),
            values(StateColumn.Owner.SHARED_MEASURE, columns),
            minds,
            reading.links());
    frames.add(frame);
    sample.add(frames);
    bytes += frame.bytesAfter(before);
    if (bytes > allowance.bytes() || frames.size() > allowance.frames()) {
      thin();
    }
    if (episode == choice.lastEpisode()
        && !choice.onlySteps().isEmpty()
        && step >= Collections.max(choice.onlySteps())) {
      done.complete(null);
    }
  }

  @Override
  public synchronized void endEpisode(World rules, Episode running, int[] actions) {
    boolean keepsEnd = fresh && choice.keeps(episode) && choice.onlySteps().isEmpty();
    if (keepsEnd && !kept) {
      // It has ended early, at a step at which no agent was looked into.
      minds = new IntBuffer[0];
      believed = new double[beliefs.layers.size()][];
      Arrays.fill(believed, new double[] {Double.NaN});
    }
    if (keepsEnd || kept) {
      endStep(rules, running, actions);
    }
    if (fresh && episode == choice.lastEpisode()) {
      done.complete(null);
    }
  }

  /** What it has so far. There is none before its first frame. */
  public synchronized Optional<Playback> playback() {
    if (frames.isEmpty()) {
      return Optional.empty();
    }
    GenerativeModel vocabulary = scenario.schedule().first().model();
    List<String> all =
        Stream.concat(notes.stream(), Stream.of(sample.thinning(frames)))
            .filter(note -> !note.isEmpty())
            .toList();
    if (arena.shape() == Arena.Geometry.NETWORK && (seatPositions.length == 0 || done.isDone())) {
      seatPositions =
          layOut(frames.get(scenario.hasLives() || !done.isDone() ? 0 : frames.size() - 1));
    }
    return Optional.of(
        new Playback(
            job,
            world,
            arena,
            scenario.populations().stream().map(Population::name).toList(),
            scenario.populations().stream()
                .map(
                    population ->
                        asLayers(
                            BeliefLayers.factorsOf(population).stream().limit(Minds.MOST_FACTORS)))
                .toList(),
            asLayers(vocabulary.modalities().stream()),
            vocabulary.actions(),
            layersOf(StateColumn.Owner.AGENT),
            layersOf(StateColumn.Owner.CELL),
            layersOf(StateColumn.Owner.WORLD),
            layersOf(StateColumn.Owner.SHARED_MEASURE).stream().map(Feature::name).toList(),
            choice,
            List.copyOf(frames),
            census.generations.curves(),
            scenario.hasLives(),
            seatPositions,
            all,
            done.isDone()));
  }

  private void addOwnColumns(
      Individual[] agents, List<String> actionNames, int[] actions, List<StateColumn> columns) {
    columns.add(
        new StateColumn(
            "population",
            StateColumn.Owner.AGENT,
            scenario.populations().stream().map(Population::name).toList(),
            Arrays.stream(agents).mapToDouble(Individual::population).toArray()));
    columns.add(
        new StateColumn(
            "action",
            StateColumn.Owner.AGENT,
            actionNames,
            Arrays.stream(actions)
                .mapToDouble(action -> action < 0 ? Double.NaN : action)
                .toArray()));
    for (int layer = 0; layer < believed.length; layer++) {
      columns.add(
          new StateColumn(
              beliefs.layers.get(layer).name(),
              StateColumn.Owner.AGENT,
              beliefs.layers.get(layer).labels(),
              believed[layer]));
    }
  }

  /** The last ones are the map, the action and the beliefs, which are always kept. */
  private void chooseLayers(List<StateColumn> columns) {
    for (StateColumn.Owner owner : StateColumn.Owner.values()) {
      List<Feature> own =
          new ArrayList<>(
              columns.stream()
                  .filter(column -> column.owner() == owner)
                  .map(
                      column ->
                          new Feature(
                              column.name(),
                              column.labels().size() < Shades.NONE - 2
                                  ? column.labels()
                                  : List.of()))
                  .distinct()
                  .toList());
      int last = owner == StateColumn.Owner.AGENT ? 2 + believed.length : 1;
      if (own.size() > MOST_LAYERS + last) {
        List<Feature> dropped = own.subList(MOST_LAYERS, own.size() - last);
        notes.add(
            Numbers.count(dropped.size(), "further variable")
                + ", from "
                + dropped.get(0).name()
                + " on, are left out.");
        dropped.clear();
      }
      layers.put(owner, own);
    }
  }

  private List<Shades> shades(
      StateColumn.Owner owner,
      List<StateColumn> columns,
      int count,
      @Nullable List<Shades> before) {
    List<Shades> all = new ArrayList<>();
    for (Feature layer : layersOf(owner)) {
      all.add(
          Shades.of(
              count,
              find(owner, layer, columns)::at,
              before == null ? null : before.get(all.size())));
    }
    return all;
  }

  private double[] values(StateColumn.Owner owner, List<StateColumn> columns) {
    return layersOf(owner).stream()
        .mapToDouble(layer -> find(owner, layer, columns).at(0))
        .toArray();
  }

  /** A scheduled change may bring rules without it. */
  private static StateColumn find(
      StateColumn.Owner owner, Feature layer, List<StateColumn> columns) {
    return columns.stream()
        .filter(column -> column.owner() == owner && column.name().equals(layer.name()))
        .findFirst()
        .orElseGet(
            () -> new StateColumn(layer.name(), owner, List.of(), new double[] {Double.NaN}));
  }

  private void thin() {
    choice
        .coarser(episode)
        .ifPresent(
            fewer -> {
              choice = fewer;
              frames = fewer.among(frames);
              sample.recount(frames);
              bytes =
                  IntStream.range(0, frames.size())
                      .mapToLong(i -> frames.get(i).bytesAfter(i == 0 ? null : frames.get(i - 1)))
                      .sum();
            });
  }

  private List<Feature> layersOf(StateColumn.Owner owner) {
    return Objects.requireNonNull(layers.get(owner));
  }

  private int[] layOut(Still frame) {
    int[] ends = frame.pairs();
    List<int[]> pairs =
        IntStream.range(0, ends.length / 2)
            .mapToObj(i -> new int[] {ends[2 * i], ends[2 * i + 1]})
            .toList();
    double[] unit = SeatPositions.of(frame.agents().length, pairs);
    return IntStream.range(0, unit.length)
        .map(
            i ->
                (int)
                    Math.round(
                        arena.width()
                            * (frame.agents().length == 1
                                ? 0.5
                                : i % 2 == 0 ? unit[i] : 1 - unit[i])))
        .toArray();
  }

  private static List<Feature> asLayers(Stream<Variable> variables) {
    return variables.map(variable -> new Feature(variable.name(), variable.values())).toList();
  }
}

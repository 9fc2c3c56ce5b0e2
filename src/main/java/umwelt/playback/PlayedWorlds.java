package umwelt.playback;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.caption.Captions;
import umwelt.caption.Facets;
import umwelt.episode.WorldObserver;
import umwelt.model.Numbers;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.condition.WorldAssignment;
import umwelt.store.Replay;
import umwelt.store.StoredRun;
import umwelt.world.shared.SharedWorld;

/**
 * The worlds that a run's page plays, all of replicate 0. They are recorded as the run goes. Those
 * that it did not see whole, as after resuming or in a cluster, are run again from the seed.
 */
public final class PlayedWorlds implements WorldObserver.Assigned {
  /**
   * Packed, so that the page can be mailed. A live page gets less, since it asks again and again.
   */
  private static final long ROOM = 5_200_000;

  private static final long LIVE_ROOM = 600_000;

  private static final long MEMORY = 48_000_000;
  private static final int MOST_FRAMES = 1_200;
  private static final int FEWEST_FRAMES = 60;
  private static final int MOST_WORLDS = 32;
  private static final int MOST_TRACED = 4;

  private static final long MOST_LOOKS = 400_000;

  /** What the second plans may cost in all. */
  private static final double MOST_OPERATIONS = 4e8;

  /** A world of a condition. */
  private record Spot(int condition, int world) {}

  private final Experiment experiment;
  private final Map<Spot, WorldRecorder> recorders = new ConcurrentHashMap<>();
  private final List<Spot> spots = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final long memory = Math.min(MEMORY, Runtime.getRuntime().maxMemory() / 16);

  public PlayedWorlds(Experiment experiment) {
    this.experiment = experiment;
    int conditions = experiment.conditions();
    int most = Math.min(conditions, MOST_WORLDS);
    List<Spot> all = spotsOf(most);
    long largest =
        all.stream()
            .mapToLong(
                spot ->
                    WorldRecorder.bytesOfFrame(experiment.condition(spot.condition), spot.world))
            .max()
            .orElse(1);
    long affordable = Math.min(MOST_WORLDS, Math.max(2, memory / largest / FEWEST_FRAMES));
    if (4 * largest > memory) {
      notes.add("The world is too large to play here. umwelt plot draws it, with --kind world.");
      return;
    }
    all = spotsOf((int) Math.min(most, affordable));
    // Every condition gets its first world before any gets a second.
    List<Spot> listed = all;
    all.stream()
        .sorted(
            Comparator.comparingLong(
                spot ->
                    listed.stream()
                        .filter(
                            other -> other.condition == spot.condition && other.world < spot.world)
                        .count()))
        .limit(affordable)
        .sorted(Comparator.comparingInt(listed::indexOf))
        .forEach(spots::add);
    long played = spots.stream().mapToInt(Spot::condition).distinct().count();
    if (played > 0 && played < conditions) {
      notes.add(
          played
              + " of the "
              + Numbers.count(conditions, "condition")
              + " can be played here. umwelt plot draws any, with --kind world.");
    }
  }

  @Override
  public @Nullable WorldObserver to(Job job, int world) {
    Spot spot = new Spot(job.condition(), world);
    return job.replicate() == 0 && !spots.isEmpty() && spots.contains(spot)
        ? recorders.computeIfAbsent(spot, this::newRecorder)
        : null;
  }

  /** What there is so far, as the page reads it. */
  public String live(RunPlan plan) throws IOException {
    return json(plan, LIVE_ROOM, false);
  }

  /**
   * Writes them into the folder for its report.
   *
   * @param patience how long worlds may be run again
   */
  public void write(StoredRun run, Duration patience) throws IOException {
    RunFolder folder = run.folder();
    if (spots.isEmpty() && notes.isEmpty()) {
      Files.deleteIfExists(folder.path(RunFolder.PLAYBACK));
      return;
    }
    List<Spot> lacking =
        spots.stream()
            .filter(spot -> !recorders.containsKey(spot) || !recorders.get(spot).done().isDone())
            .toList();
    boolean finished = folder.status().status().equals("finished");
    if (!lacking.isEmpty() && finished && experiment.isReplayable()) {
      List<Replay.WorldUpTo> needed = new ArrayList<>();
      for (Spot spot : lacking) {
        WorldRecorder recorder = newRecorder(spot);
        recorders.put(spot, recorder);
        needed.add(recorder.need());
      }
      Replay.observe(
          run,
          needed,
          this,
          new CompletableFuture<Boolean>()
              .completeOnTimeout(true, patience.toMillis(), TimeUnit.MILLISECONDS));
      if (folder.status().format() < RunFolder.FORMAT) {
        notes.add(
            "An earlier release wrote this run. Its worlds were run again by this one, and differ from its rows where that corrects a result.");
      }
    }
    byte[] text = json(folder.plan(), ROOM, finished).getBytes(UTF_8);
    folder.replace(RunFolder.PLAYBACK, out -> out.write(text));
  }

  /** Runs them again for a finished run whose folder lacks them, or has only a part. */
  public static void complete(RunFolder folder, Consumer<String> warnings) throws IOException {
    RunPlan plan = folder.plan();
    boolean any =
        plan.worlds().stream().anyMatch(RunPlan.WorldView::seated)
            || plan.conditions().stream().anyMatch(condition -> condition.episodes() == 1)
            || plan.conditions().stream()
                .flatMap(condition -> condition.populations().stream())
                .anyMatch(group -> group.traced() > 0);
    if (any
        && !areWholeIn(folder)
        && folder.status().status().equals("finished")
        && plan.worlds().stream().noneMatch(world -> world.type().equals("external"))) {
      StoredRun run = StoredRun.open(folder.root(), List.of(), warnings);
      new PlayedWorlds(run.experiment()).write(run, Duration.ofDays(365));
    }
  }

  private static boolean areWholeIn(RunFolder folder) {
    try (JsonParser in = RunFolder.json().createParser(folder.path(RunFolder.PLAYBACK).toFile())) {
      return in.nextToken() != null
          && "whole".equals(in.nextFieldName())
          && Boolean.TRUE.equals(in.nextBooleanValue());
    } catch (IOException missingOrDamaged) {
      return false;
    }
  }

  private String json(RunPlan plan, long room, boolean finished) throws IOException {
    Facets facets = new Facets(plan);
    List<Playback> all =
        spots.stream()
            .flatMap(spot -> Stream.ofNullable(recorders.get(spot)))
            .flatMap(recorder -> recorder.playback().stream())
            .toList();
    boolean whole = all.size() == spots.size() && all.stream().allMatch(Playback::whole);
    List<String> said = new ArrayList<>(notes);
    if (finished && !whole) {
      said.add(
          experiment.isReplayable()
              ? "Only a part was recorded, since the run was resumed or spread over machines. umwelt report runs the rest again."
              : "Only a part was recorded, since the run was resumed.");
    }
    Map<String, Object> page = new LinkedHashMap<>();
    List<Object> worlds = new ArrayList<>();
    page.put("whole", whole);
    page.put("notes", said);
    page.put("worlds", worlds);
    long left = room;
    for (int i = 0; i < all.size(); i++) {
      Scenario scenario = experiment.condition(all.get(i).job().condition());
      Optional<PlaybackEntry> entry =
          PlaybackEntry.within(
              all.get(i),
              facets.ofCondition(all.get(i).job().condition()),
              Captions.ofWorld(
                  all.get(i).world(), scenario.assignment().worlds(), 0, scenario.replicates()),
              left / (all.size() - i));
      entry.ifPresentOrElse(
          worlds::add,
          () ->
              said.add(
                  "A world is too large to play here. umwelt plot draws it, with --kind world."));
      left -= entry.map(PlaybackEntry::bytes).orElse(0L);
    }
    return RunFolder.json().writeValueAsString(page);
  }

  private WorldRecorder newRecorder(Spot spot) {
    Scenario scenario = experiment.condition(spot.condition);
    double operations =
        scenario.populations().stream().mapToDouble(Population::operations).max().orElse(0);
    long looks =
        (long)
            Math.max(
                MOST_FRAMES,
                Math.min(MOST_LOOKS, MOST_OPERATIONS / Math.max(1, operations)) / spots.size());
    return new WorldRecorder(
        scenario,
        new Job(spot.condition, 0),
        spot.world,
        FrameChoice.of(scenario, 0, Set.of()),
        new Allowance(memory / spots.size(), MOST_FRAMES, looks));
  }

  /** In so many conditions, evenly spaced. */
  private List<Spot> spotsOf(int count) {
    return IntStream.range(0, count)
        .map(i -> (int) ((long) i * (experiment.conditions() - 1) / Math.max(1, count - 1)))
        .boxed()
        .flatMap(
            condition ->
                worldsOf(experiment.condition(condition))
                    .mapToObj(world -> new Spot(condition, world)))
        .toList();
  }

  /**
   * The first world of each population, in a rule world or a study of one episode. Besides, those
   * of the first traced agents.
   */
  private static IntStream worldsOf(Scenario scenario) {
    WorldAssignment assignment = scenario.assignment();
    boolean visible =
        scenario.schedule().first() instanceof SharedWorld || scenario.episodes() == 1;
    return IntStream.range(0, scenario.populations().size())
        .flatMap(
            p -> {
              int worlds =
                  (scenario.inSteps(p) + assignment.perWorld(p) - 1) / assignment.perWorld(p);
              int traced = visible && scenario.record() > 0 ? 0 : Math.min(MOST_TRACED, worlds);
              int first = assignment.worldOf(assignment.firstAgent(p));
              return IntStream.range(first, first + Math.max(visible ? 1 : 0, traced));
            })
        .distinct()
        .sorted();
  }
}

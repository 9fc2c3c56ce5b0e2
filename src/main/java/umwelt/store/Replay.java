package umwelt.store;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import umwelt.agent.Explanation;
import umwelt.engine.actors.ActorSystems;
import umwelt.engine.actors.Host;
import umwelt.engine.actors.Probes;
import umwelt.engine.failure.HeapWatch;
import umwelt.engine.protocol.BlockAgents;
import umwelt.engine.protocol.BlockRows;
import umwelt.engine.protocol.Order;
import umwelt.episode.AgentStates;
import umwelt.episode.Explainer;
import umwelt.episode.WorldObserver;
import umwelt.model.BadInputException;
import umwelt.model.Structure;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.ChildIds;
import umwelt.results.rows.Job;
import umwelt.results.rows.LifeRow;
import umwelt.results.rows.RowRun;
import umwelt.results.rows.Trace;
import umwelt.results.rows.WorldSnapshot;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.WorldAssignment;

/**
 * Runs one agent's world again from the seed, on the same actors, and compares it with its rows.
 */
public final class Replay implements AutoCloseable {

  /**
   * An episode that was run again.
   *
   * @param firstStep the world's step at which the agent first observed
   * @param vocabulary the world's, in whose terms the steps are
   * @param explanation none for a baseline, which has no beliefs
   * @param confirmed whether it was found to match a row in episodes.csv; false if the run writes
   *     none for this agent
   */
  public record Replayed(
      int world,
      int firstStep,
      List<String> measures,
      double[] values,
      Structure vocabulary,
      List<Trace.Step> steps,
      Optional<Explanation> explanation,
      boolean confirmed,
      Optional<Life> life) {}

  /**
   * How an agent came and went, in a world where they do.
   *
   * @param parent −1 for one of the first agents
   * @param dies whether its life ends at the last of these steps
   */
  public record Life(
      String population, long parent, int bornInEpisode, int bornAtStep, boolean dies) {
    Life(String population, double[] row) {
      this(
          population,
          Double.isNaN(row[LifeRow.PARENT]) ? -1 : (long) row[LifeRow.PARENT],
          (int) row[LifeRow.BORN_IN_EPISODE],
          (int) row[LifeRow.BORN_AT_STEP],
          row[LifeRow.FATE] == LifeRow.Fate.DIED.code);
    }
  }

  private record PendingOrder(
      Order order, Consumer<RowRun> runs, CompletableFuture<Host.Answer> answer) {}

  private final ActorSystem<Object> system;
  private final HeapWatch heap = new HeapWatch();
  private long tickets;

  Replay(StoredRun run) {
    this(run, Probes.NONE);
  }

  private Replay(StoredRun run, Probes probes) {

    int threads = Runtime.getRuntime().availableProcessors();
    system =
        ActorSystems.start(
            Behaviors.setup(context -> relay(context, run.experiment(), threads, probes)),
            threads,
            ConfigFactory.empty());
  }

  public static Replayed of(StoredRun run, StoredRun.Subjects subjects, long number, int episode)
      throws IOException {
    boolean child = subjects.scenario().hasLives() && ChildIds.isChild(number);
    long agent = child ? number : subjects.agent(number);
    StoredRun.requireWithin("--episode", episode, 1, subjects.scenario().episodes());
    Optional<List<String>> recorded;
    try (StoredRows stored = new StoredRows(run)) {
      recorded = stored.measures(subjects, number, episode);
    }
    Integer most =
        run.plan().conditionOf(subjects.job()).populations().get(subjects.index()).written();
    boolean written = most == null || number < most;
    if (!written && !hasReached(run, subjects.job(), episode)) {
      throw new BadInputException(
          "the run has no checkpoint at or after that episode. Did it get so far?");
    }
    if (written && recorded.isEmpty()) {
      FolderCheck.requireAsWritten(run.folder(), List.of(Log.EPISODES.path()));
      throw subjects.scenario().hasLives() && hasReached(run, subjects.job(), episode)
          ? StoredLife.missing(run, subjects, number, episode)
          : new BadInputException(
              "episodes.csv has no row for that episode. Did the run get so far?");
    }
    if (child && ChildIds.worldOf(agent) >= subjects.scenario().assignment().worlds()) {
      throw StoredLife.unknown(run, agent, episode);
    }
    Order.Block block = blockOf(subjects, agent);
    List<String> measures = run.plan().measures();
    List<double[]> found = new ArrayList<>();
    Consumer<RowRun> search = rows -> rows.find(subjects.index(), number).ifPresent(found::add);
    BlockRows rows;
    try (Replay replay = new Replay(run)) {
      rows =
          replay.carryOut(new Order(1, block, episode, 1, WorldSnapshot.NEW, false, agent), search);
    }
    rows.runs().forEach(search);
    Trace trace =
        rows.traces().stream()
            .filter(each -> each.population() == subjects.index() && each.number() == number)
            .findFirst()
            .orElse(null);
    if (trace == null) {
      throw StoredLife.missing(run, subjects, number, episode);
    }
    double[] values;
    if (found.isEmpty()) {
      int position =
          Arrays.stream(BlockAgents.of(subjects.scenario().assignment(), block))
              .boxed()
              .toList()
              .indexOf((int) agent);
      values =
          Arrays.copyOfRange(
              rows.values(), position * measures.size(), (position + 1) * measures.size());
    } else {
      values =
          Arrays.copyOfRange(
              found.get(0), found.get(0).length - measures.size(), found.get(0).length);
      // As in episodes.csv, even the dead have the shared measures of the episode's end.
      List<String> shared = run.plan().worldOf(subjects.job()).sharedMeasures();
      for (int m = 0; m < shared.size(); m++) {
        values[measures.indexOf(shared.get(m))] = rows.worldRows().values()[0][m];
      }
    }
    Optional<String> difference =
        recorded.flatMap(row -> StoredRows.difference(measures, values, row));
    if (difference.isPresent()) {
      FolderCheck.requireAsWritten(run.folder(), List.of(Log.EPISODES.path()));
      throw new IOException(
          "the replay does not match the run: " + difference.get() + ". " + causeOfMismatch(run));
    }
    Population population = subjects.population();
    Optional<Explanation> explanation =
        AgentStates.restore(
                population,
                subjects.scenario().streams(subjects.job().replicate()),
                trace.founder(),
                episode,
                trace.start())
            .explainable()
            .map(
                modelled ->
                    Explainer.explain(
                        modelled, population.type(trace.founder(), episode).mapping(), trace));
    return new Replayed(
        trace.world(),
        trace.firstStep(),
        measures,
        values,
        subjects.scenario().schedule().first().model().structure(),
        trace.steps(),
        explanation,
        recorded.isPresent(),
        found.stream().findFirst().map(row -> new Life(population.name(), row)));
  }

  /** A world to run again up to an episode. */
  public record WorldUpTo(Job job, int world, int episode) {}

  /**
   * Runs some worlds again from the seed for their observers, until they end or {@code enough}
   * completes.
   */
  public static void observe(
      StoredRun run,
      List<WorldUpTo> worlds,
      WorldObserver.Assigned observers,
      CompletableFuture<?> enough)
      throws IOException {
    Map<Order.Block, Integer> blocks = new LinkedHashMap<>();
    for (WorldUpTo wanted : worlds) {
      WorldAssignment assignment = run.experiment().condition(wanted.job.condition()).assignment();
      blocks.merge(
          assignment.reassigns()
              ? new Order.Block(wanted.job, 0, assignment.worlds())
              : new Order.Block(wanted.job, wanted.world, wanted.world + 1),
          wanted.episode,
          Math::max);
    }
    try (Replay replay = new Replay(run, Probes.of(observers))) {
      for (Map.Entry<Order.Block, Integer> block : blocks.entrySet()) {
        PendingOrder request =
            new PendingOrder(
                new Order(
                    ++replay.tickets,
                    block.getKey(),
                    block.getValue(),
                    1,
                    WorldSnapshot.NEW,
                    false,
                    -1),
                rows -> {},
                new CompletableFuture<>());
        replay.system.tell(request);
        if (ActorSystems.await(
                CompletableFuture.anyOf(request.answer, enough), replay.system, replay.heap)
            instanceof Host.OrderFailed failed) {
          throw new IOException(failed.cause());
        } else if (enough.isDone()) {
          return;
        }
        replay.release(block.getKey());
      }
    }
  }

  private static boolean hasReached(StoredRun run, Job job, int episode) throws IOException {
    long needed = run.plan().rowsBefore(job, episode);
    return run.folder().status().rows() >= needed
        || Checkpoint.newest(run.folder())
            .filter(at -> run.plan().rowsBefore(at.job(), at.episode()) >= needed)
            .isPresent();
  }

  private static String causeOfMismatch(StoredRun run) throws IOException {
    if (!run.experiment().isReplayable()) {
      return "The environment must be the same, and the seed of a reset must fix its episode";
    } else if (run.folder().status().format() == RunFolder.FORMAT) {
      return "The folder has been edited, or another version of Umwelt made it";
    } else if (!new StoredInputs(run.folder()).hasOriginals()) {
      return "The first release wrote it. Either its scenario has been edited, or this release"
          + " corrects its results";
    }
    return "An earlier release wrote it, and this one corrects its results. To run it anew, and"
        + " keep the old rows beside it: umwelt run "
        + run.folder().root()
        + " --resume";
  }

  /** Runs a block's next episode, or its first from the seed. */
  BlockRows next(Order.Block block, int episode) throws IOException {
    return carryOut(
        new Order(++tickets, block, episode, 1, episode == 1 ? WorldSnapshot.NEW : null, false, -1),
        rows -> {});
  }

  /** Stops a block's actors. */
  void release(Order.Block block) {
    system.tell(new Host.Release(block));
  }

  @Override
  public void close() {
    // Stopping the actors needs memory too.
    if (!heap.wasFull()) {
      system.terminate();
    }
  }

  private static Order.Block blockOf(StoredRun.Subjects subjects, long agent) {
    WorldAssignment assignment = subjects.scenario().assignment();

    int from =
        assignment.reassigns()
            ? 0
            : ChildIds.isChild(agent)
                ? (int) ChildIds.worldOf(agent)
                : assignment.worldOf((int) agent);
    return new Order.Block(
        subjects.job(), from, assignment.reassigns() ? assignment.worlds() : from + 1);
  }

  private BlockRows carryOut(Order order, Consumer<RowRun> sentAhead) throws IOException {
    PendingOrder request = new PendingOrder(order, sentAhead, new CompletableFuture<>());
    system.tell(request);
    Host.Answer report = ActorSystems.await(request.answer, system, heap);
    if (report instanceof Host.OrderFailed failed) {
      throw new IOException(failed.cause());
    }
    return ((Host.Advanced) report).rows();
  }

  /** Passes one request at a time to a host, and its report back. */
  private static Behavior<Object> relay(
      ActorContext<Object> context, Experiment experiment, int threads, Probes probes) {
    ActorRef<Host.Command> host =
        context.spawn(Host.create(experiment, threads, probes, context.getSelf().narrow()), "host");
    context.watch(host);
    Deque<PendingOrder> open = new ArrayDeque<>();
    return Behaviors.receiveMessage(
        message -> {
          if (message instanceof PendingOrder request) {
            open.add(request);
            host.tell(new Host.CarryOut(request.order));
          } else if (message instanceof Host.Release release) {
            host.tell(release);
          } else if (message instanceof Host.SentAhead ahead) {
            ahead.runs().forEach(open.element().runs);
          } else if (message instanceof Host.Answer report) {
            open.remove().answer.complete(report);
          }
          return Behaviors.same();
        });
  }
}

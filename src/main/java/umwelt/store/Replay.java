package umwelt.store;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.agent.ActiveInference;
import umwelt.agent.Explanation;
import umwelt.agent.SimulatedAgent;
import umwelt.engine.actors.ActorSystems;
import umwelt.engine.actors.Host;
import umwelt.engine.failure.HeapWatch;
import umwelt.engine.protocol.BlockAgents;
import umwelt.engine.protocol.BlockRows;
import umwelt.engine.protocol.Order;
import umwelt.episode.AgentStates;
import umwelt.episode.Explainer;
import umwelt.formats.source.Numerals;
import umwelt.model.BadInputException;
import umwelt.model.Structure;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.Log;
import umwelt.results.rows.Job;
import umwelt.results.rows.Trace;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.WorldAssignment;

/**
 * Runs one agent's world again from the seed, on the same actors, and compares it with its rows.
 */
public final class Replay implements AutoCloseable {

  /**
   * An episode that was run again.
   *
   * @param vocabulary the world's, in whose terms the steps are
   * @param explanation none for a baseline, which has no beliefs
   * @param confirmed whether it was found to match a row in episodes.csv; false if the run writes
   *     none for this agent
   */
  public record Replayed(
      int world,
      List<String> measures,
      double[] values,
      Structure vocabulary,
      List<Trace.Step> steps,
      Optional<Explanation> explanation,
      boolean confirmed) {}

  private record PendingOrder(Order order, CompletableFuture<Host.Answer> answer) {}

  private final StoredRun run;
  private final ActorSystem<Object> system;
  private final HeapWatch heap = new HeapWatch();
  private long tickets;

  Replay(StoredRun run) {
    this.run = run;
    int threads = Runtime.getRuntime().availableProcessors();
    system =
        ActorSystems.start(
            Behaviors.setup(context -> relay(context, run.experiment(), threads)),
            threads,
            ConfigFactory.empty());
  }

  public static Replayed of(StoredRun run, StoredRun.Subjects subjects, int number, int episode)
      throws IOException {
    int agent = subjects.agent(number);
    StoredRun.requireWithin("--episode", episode, 1, subjects.scenario().episodes());
    Optional<List<String>> recorded = recorded(run, subjects, number, episode);
    boolean written = number < subjects.scenario().writtenAgents();
    if (!written && !hasReached(run, subjects.job(), episode)) {
      throw new BadInputException(
          "the run has no checkpoint at or after that episode. Did it get so far?");
    }
    if (written && recorded.isEmpty()) {
      FolderCheck.requireAsWritten(run.folder(), List.of(Log.EPISODES.path()));
      throw new BadInputException(
          "episodes.csv has no row for that episode. Did the run get so far?");
    }
    Order.Block block = blockOf(subjects, agent);
    int seat = seatOf(subjects, block, agent);
    byte[] saved;
    BlockRows rows;
    try (Replay replay = new Replay(run)) {
      saved = replay.carryOut(block, episode, 0, Order.Start.NEW, true, -1).states()[seat];
      rows = replay.carryOut(block, episode, 1, null, false, agent);
    }
    List<String> measures = run.plan().measures();
    double[] values =
        Arrays.copyOfRange(rows.values(), seat * measures.size(), (seat + 1) * measures.size());
    Optional<String> difference = recorded.flatMap(row -> difference(measures, values, row));
    if (difference.isPresent()) {
      FolderCheck.requireAsWritten(run.folder(), List.of(Log.EPISODES.path()));
      throw new IOException(
          "the replay does not match the run: "
              + difference.get()
              + (run.experiment().isReplayable()
                  ? ". The folder has been edited, or another version of Umwelt made it"
                  : ". The environment must be the same, and the seed of a reset must fix its episode"));
    }
    Trace trace =
        rows.traces().stream().filter(each -> each.agent() == agent).findFirst().orElseThrow();
    SimulatedAgent before =
        subjects
            .population()
            .newAgent(subjects.scenario().streams(subjects.job().replicate()), number, episode);
    Optional<Explanation> explanation =
        before instanceof ActiveInference modelled
            ? Optional.of(
                Explainer.explain(
                    AgentStates.load(modelled, saved),
                    subjects.population().type(number, episode).mapping(),
                    trace))
            : Optional.empty();
    return new Replayed(
        rows.worlds()[seat],
        measures,
        values,
        subjects.scenario().schedule().first().model().structure(),
        trace.steps(),
        explanation,
        recorded.isPresent());
  }

  private static boolean hasReached(StoredRun run, Job job, int episode) throws IOException {
    long needed = run.plan().rowsBefore(job, episode);
    return run.folder().status().rows() >= needed
        || Checkpoint.newest(run.folder())
            .filter(at -> run.plan().rowsBefore(at.job(), at.episode()) >= needed)
            .isPresent();
  }

  /** Whether a population's first agent gives the recorded rows in its first episodes. */
  boolean matches(StoredRun.Subjects subjects, int episodes) throws IOException {
    int agent = subjects.agent(0);
    Order.Block block = blockOf(subjects, agent);
    int seat = seatOf(subjects, block, agent);
    List<String> measures = run.plan().measures();
    for (int episode = 1; episode <= episodes; episode++) {
      double[] all =
          carryOut(block, episode, 1, episode == 1 ? Order.Start.NEW : null, false, -1).values();
      double[] values =
          Arrays.copyOfRange(all, seat * measures.size(), (seat + 1) * measures.size());
      if (recorded(run, subjects, 0, episode)
          .filter(row -> difference(measures, values, row).isEmpty())
          .isEmpty()) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void close() {
    // Stopping the actors needs memory too.
    if (!heap.wasFull()) {
      system.terminate();
    }
  }

  private static Order.Block blockOf(StoredRun.Subjects subjects, int agent) {
    WorldAssignment assignment = subjects.scenario().assignment();
    int from = assignment.reassigns() ? 0 : assignment.worldOf(agent);
    return new Order.Block(
        subjects.job(), from, assignment.reassigns() ? assignment.worlds() : from + 1);
  }

  private static int seatOf(StoredRun.Subjects subjects, Order.Block block, int agent) {
    int[] members = BlockAgents.of(subjects.scenario().assignment(), block);
    return IntStream.range(0, members.length)
        .filter(i -> members[i] == agent)
        .findFirst()
        .orElseThrow();
  }

  private static Optional<List<String>> recorded(
      StoredRun run, StoredRun.Subjects subjects, int number, int episode) throws IOException {
    Job job = subjects.job();
    ToIntFunction<CsvCursor> order =
        row ->
            IntStream.of(
                    row.whole(Columns.CONDITION) - job.condition(),
                    row.whole(Columns.REPLICATE) - job.replicate(),
                    row.whole(Columns.EPISODE) - episode,
                    row.text(Columns.POPULATION).compareTo(subjects.population().name()),
                    row.whole(Columns.AGENT) - number)
                .filter(side -> side != 0)
                .findFirst()
                .orElse(0);
    List<String> measures = run.plan().measures();
    try (CsvCursor rows = new CsvCursor(run.folder().path(Log.EPISODES))) {
      boolean found =
          rows.header().containsAll(ResultTable.EPISODES.order())
              && rows.header().containsAll(measures)
              && rows.seek(order);
      return found ? Optional.of(measures.stream().map(rows::text).toList()) : Optional.empty();
    }
  }

  /** The last digits may differ, since another release may have written the row. */
  private static Optional<String> difference(
      List<String> measures, double[] values, List<String> recorded) {
    for (int m = 0; m < values.length; m++) {
      String cell = recorded.get(m);
      boolean same =
          cell.isEmpty()
              ? Double.isNaN(values[m])
              : Math.abs(Numerals.parseOrNaN(cell) - values[m])
                  <= 1e-9 * Math.max(1, Math.abs(values[m]));
      if (!same) {
        return Optional.of(measures.get(m) + " is " + values[m] + ", but episodes.csv has " + cell);
      }
    }
    return Optional.empty();
  }

  private BlockRows carryOut(
      Order.Block block,
      int firstEpisode,
      int episodes,
      Order.@Nullable Start start,
      boolean save,
      int traced)
      throws IOException {
    PendingOrder request =
        new PendingOrder(
            new Order(++tickets, block, firstEpisode, episodes, start, save, traced),
            new CompletableFuture<>());
    system.tell(request);
    Host.Answer report = ActorSystems.await(request.answer, system, heap);
    if (report instanceof Host.OrderFailed failed) {
      throw new IOException(failed.cause());
    }
    return ((Host.Advanced) report).rows();
  }

  /** Passes one request at a time to a host, and its report back. */
  private static Behavior<Object> relay(
      ActorContext<Object> context, Experiment experiment, int threads) {
    ActorRef<Host.Command> host =
        context.spawn(Host.create(experiment, threads, context.getSelf().narrow()), "host");
    context.watch(host);
    Deque<PendingOrder> open = new ArrayDeque<>();
    return Behaviors.receiveMessage(
        message -> {
          if (message instanceof PendingOrder request) {
            open.add(request);
            host.tell(new Host.CarryOut(request.order));
          } else if (message instanceof Host.Answer report) {
            open.remove().answer.complete(report);
          }
          return Behaviors.same();
        });
  }
}

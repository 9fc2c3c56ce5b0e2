package umwelt.simulation;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import umwelt.agent.ActiveInference;
import umwelt.agent.Explanation;
import umwelt.model.BadInputException;
import umwelt.scenario.Dealing;
import umwelt.scenario.text.Numerals;
import umwelt.telemetry.EpisodeIndex;
import umwelt.telemetry.Log;
import umwelt.telemetry.Trace;

/** Runs one agent's world again from the seed, on the same actors, and explains one episode. */
public final class Replay {
  private static final int KEY_COLUMNS = 6;

  /** An episode that was found to match its row in episodes.csv. */
  public record Replayed(
      int world, List<String> measures, double[] values, Explanation explanation) {}

  private Replay() {}

  public static Replayed of(StoredRun run, StoredRun.Subjects subjects, int number, int episode)
      throws IOException {
    int agent = subjects.agent(number);
    StoredRun.requireWithin("--episode", episode, 1, subjects.scenario().episodes());
    String name = subjects.population().name();
    if (subjects.population().design().isEmpty()) {
      throw new BadInputException(
          name + " is a baseline, with no beliefs to explain. Trace it to see its steps");
    }
    if (!run.experiment().isReplayable()) {
      throw new BadInputException(
          "this run's world lives outside Umwelt, and cannot be replayed. Trace it instead");
    }
    List<String> recorded =
        recorded(run, new EpisodeIndex.Key(subjects.job(), episode, name, number));

    Dealing dealing = subjects.scenario().dealing();
    int from = dealing.redeals() ? 0 : dealing.worldOf(agent);
    Order.Block block =
        new Order.Block(subjects.job(), from, dealing.redeals() ? dealing.worlds() : from + 1);
    int[] roster = Roster.of(dealing, block);
    int seat =
        IntStream.range(0, roster.length).filter(i -> roster[i] == agent).findFirst().orElseThrow();
    List<BlockRows> answers =
        carryOut(
            run,
            new Order(1, block, episode, 0, Order.Start.NEW, true, -1),
            new Order(2, block, episode, 1, null, false, agent));

    BlockRows rows = answers.get(1);
    List<String> measures = run.plan().measures();
    double[] values =
        Arrays.copyOfRange(rows.values(), seat * measures.size(), (seat + 1) * measures.size());
    requireMatch(measures, values, recorded);
    List<Trace.Step> steps =
        rows.traces().stream()
            .filter(trace -> trace.agent() == agent)
            .findFirst()
            .orElseThrow()
            .steps();
    ActiveInference before =
        (ActiveInference)
            subjects
                .population()
                .newAgent(subjects.scenario().streams(subjects.job().replicate()), number);
    Explanation explanation =
        Explanation.of(
            AgentStates.load(before, answers.get(0).states()[seat]),
            steps.stream().map(Trace.Step::outcomes).toList(),
            steps.stream().map(Trace.Step::action).filter(action -> action >= 0).toList());
    return new Replayed(rows.worlds()[seat], measures, values, explanation);
  }

  private static List<String> recorded(StoredRun run, EpisodeIndex.Key key) throws IOException {
    try (EpisodeIndex index = new EpisodeIndex(run.folder(), Log.EPISODES)) {
      return index.from(key, 1).stream()
          .filter(row -> row.key().equals(key))
          .map(EpisodeIndex.Row::cells)
          .filter(cells -> cells.size() == KEY_COLUMNS + run.plan().measures().size())
          .findFirst()
          .orElseThrow(
              () ->
                  new BadInputException(
                      "episodes.csv has no row for that episode. Did the run get so far?"));
    }
  }

  private static void requireMatch(List<String> measures, double[] values, List<String> recorded)
      throws IOException {
    for (int m = 0; m < values.length; m++) {
      String cell = recorded.get(KEY_COLUMNS + m);
      boolean same =
          cell.isEmpty()
              ? Double.isNaN(values[m])
              : Numerals.isNumber(cell) && Double.parseDouble(cell) == values[m];
      if (!same) {
        throw new IOException(
            "the replay does not match the run: "
                + measures.get(m)
                + " is "
                + values[m]
                + ", but episodes.csv has "
                + cell
                + ". The folder has been edited, or another version of Umwelt made it");
      }
    }
  }

  private static List<BlockRows> carryOut(StoredRun run, Order first, Order second)
      throws IOException {
    List<CompletableFuture<Host.Report>> reports =
        List.of(new CompletableFuture<>(), new CompletableFuture<>());
    int threads = Runtime.getRuntime().availableProcessors();
    ActorSystem<Host.Report> system =
        ActorSystems.start(
            Behaviors.setup(
                context -> {
                  ActorRef<Host.Command> host =
                      context.spawn(
                          Host.create(run.experiment(), threads, context.getSelf()), "host");
                  host.tell(first);
                  return Behaviors.receiveMessage(
                      report -> {
                        if (report.ticket() == first.ticket() && report instanceof Host.Advanced) {
                          host.tell(second);
                        }
                        reports.get((int) report.ticket() - 1).complete(report);
                        return Behaviors.same();
                      });
                }),
            threads,
            ConfigFactory.empty());
    try {
      return List.of(rows(reports.get(0).join()), rows(reports.get(1).join()));
    } finally {
      system.terminate();
    }
  }

  private static BlockRows rows(Host.Report report) throws IOException {
    if (report instanceof Host.Failed failed) {
      throw new IOException(failed.cause());
    }
    return ((Host.Advanced) report).rows();
  }
}

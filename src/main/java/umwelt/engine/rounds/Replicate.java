package umwelt.engine.rounds;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.engine.protocol.BlockAgents;
import umwelt.engine.protocol.BlockRows;
import umwelt.engine.protocol.Order;
import umwelt.results.rows.Batch;
import umwelt.results.rows.Job;
import umwelt.results.rows.RowRun;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.WorldSnapshot;
import umwelt.scenario.MemoryEstimate;
import umwelt.scenario.Passivation;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.condition.WorldAssignment;

/** A job under way: its blocks, how far they have come, and the batches not yet handed on. */
final class Replicate {
  private static final int AGENTS_PER_BLOCK = 64;

  /** Enough to even out the load. In a cluster, each block costs two messages in every round. */
  private static final int BLOCKS_PER_THREAD = 4;

  private static final double ROUND_NANOS = 1e9;
  private static final int MOST_ROWS_PER_ROUND = 1 << 17;

  /** A block of worlds, and its part in the round that is open. */
  final class Part {
    final Order.Block block;
    final int[] agents;
    private boolean owesRows;
    private int failures;
    private boolean sentAhead;

    Part(Order.Block block) {
      this.block = block;
      agents = BlockAgents.of(scenario.assignment(), block);
    }

    /** About what one step of planning costs all its agents. */
    double operations() {
      WorldAssignment assignment = scenario.assignment();
      return IntStream.of(agents)
          .mapToDouble(
              agent -> scenario.populations().get(assignment.populationOf(agent)).operations())
          .sum();
    }

    boolean owesRows() {
      return owesRows;
    }

    /** Counts a failure, and tells whether it is the first since the block last gave its rows. */
    boolean failedOnce() {
      return ++failures == 1;
    }

    private void expectRows() {
      owesRows = true;
    }

    private void gaveRows() {
      owesRows = false;
      failures = 0;
      sentAhead = false;
    }

    /** Takes rows that come before the answer to its order. */
    void take(List<RowRun> runs) throws IOException {
      sentAhead = true;
      for (RowRun run : runs) {
        Objects.requireNonNull(round).sorted.add(block, run);
      }
    }

    Replicate replicate() {
      return Replicate.this;
    }

    Order order(long number, boolean anew) {
      Round open = Objects.requireNonNull(round);
      if (sentAhead) {
        open.sorted.discard(block);
        sentAhead = false;
      }
      WorldSnapshot start = anew ? saved.part(agents, block.fromWorld(), block.toWorld()) : null;
      return new Order(number, block, open.firstEpisode, open.episodes, start, open.saves, -1);
    }
  }

  final Job job;
  final List<Part> parts = new ArrayList<>();
  final Deque<Batch> ready = new ArrayDeque<>();
  final double heapBytes;

  /** Whether each block's actors are stopped when they have given their rows. */
  final boolean passivates;

  private final int shortestRound;
  private final Scenario scenario;
  private final RunPlan plan;
  private final Path directory;
  private final int longestRound;
  private WorldSnapshot saved;
  private @Nullable Round round;
  private int done;
  private int roundLength;
  private boolean finished;

  Replicate(
      RunPlan plan,
      Job job,
      Scenario scenario,
      WorldSnapshot start,
      int threads,
      int roundLength,
      Path directory) {
    this.directory = directory;
    this.plan = plan;
    this.job = job;
    this.scenario = scenario;
    this.roundLength = roundLength;
    saved = start;
    done = start.episode();
    heapBytes = MemoryEstimate.of(scenario, threads).ofReplicate();
    WorldAssignment assignment = scenario.assignment();
    long traced =
        plan.conditionOf(job).populations().stream().mapToLong(RunPlan.Group::traced).sum();
    long rows = assignment.agents() + 8 * traced * scenario.steps();
    passivates = Passivation.applies(scenario);
    shortestRound = passivates ? Passivation.episodesPerRound(scenario, rows) : 1;
    longestRound = (int) Math.max(shortestRound, MOST_ROWS_PER_ROUND / rows);
    long bySize = (long) AGENTS_PER_BLOCK * assignment.worlds() / assignment.agents();
    int byThreads = assignment.worlds() / (BLOCKS_PER_THREAD * threads);
    int size =
        assignment.reassigns()
            ? assignment.worlds()
            : scenario.hasLives() ? 1 : (int) Math.max(1, Math.min(bySize, byThreads));
    for (int from = 0; from < assignment.worlds(); from += size) {
      parts.add(new Part(new Order.Block(job, from, Math.min(assignment.worlds(), from + size))));
    }
  }

  boolean isFinished() {
    return finished;
  }

  boolean isBetweenRounds() {
    return round == null && !finished;
  }

  /** Whether it was saved after the latest episode that it has completed. */
  boolean isSaved() {
    return saved.episode() == done;
  }

  int roundLength() {
    return roundLength;
  }

  /** The last round always saves. With {@code pause} the round runs no episode. */
  void openRound(boolean save, boolean pause) {
    int left = scenario.episodes() - done;
    int episodes =
        pause ? 0 : Math.min(left, Math.min(Math.max(shortestRound, roundLength), longestRound));
    round =
        new Round(
            plan,
            job,
            scenario,
            done + 1,
            episodes,
            save || passivates || episodes == left,
            directory);
    parts.forEach(Part::expectRows);
  }

  /** Returns the bytes of the batch that this completes, or 0. */
  long accept(Part part, BlockRows rows) throws IOException {
    Round open = Objects.requireNonNull(round);
    part.gaveRows();
    open.add(part.block, part.agents, rows);
    if (!open.isComplete()) {
      return 0;
    }
    Batch batch = open.batch();
    ready.add(batch);
    round = null;
    done += open.episodes;
    finished = done == scenario.episodes();
    saved = Objects.requireNonNullElse(batch.snapshot(), saved);
    if (open.episodes >= Math.min(roundLength, longestRound)) {
      double growth = Math.min(8, ROUND_NANOS / (System.nanoTime() - open.startedAt));
      roundLength = (int) Math.max(1, Math.rint(open.episodes * growth));
    }
    return batch.bytes();
  }
}

package umwelt.engine.rounds;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import umwelt.engine.protocol.BlockRows;
import umwelt.model.HeapBudget;
import umwelt.results.rows.Batch;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.scenario.Experiment;
import umwelt.store.ResumePoint;

/**
 * Decides which rounds run next. The earliest unfinished job leads. Later ones run ahead while
 * there are idle threads and room for their rows, which wait their turn to be written.
 */
final class RoundScheduler {
  private static final long MOST_BUFFERED = HeapBudget.forWaitingRows();

  private final Experiment experiment;
  private final RunPlan plan;
  private final ResumePoint resumePoint;
  private final HostRegistry hosts;

  /** Where rows that are too many for memory can wait. */
  private final Path directory;

  private final Deque<Replicate> window = new ArrayDeque<>();
  private final Deque<Replicate> running = new ArrayDeque<>();
  private Optional<Job> next;
  private long buffered;
  private int unwritten;
  private Job paced = Job.FIRST;
  private int pace = 1;

  RoundScheduler(
      Experiment experiment,
      RunPlan plan,
      ResumePoint resumePoint,
      HostRegistry hosts,
      Path directory) {
    this.directory = directory;
    this.experiment = experiment;
    this.plan = plan;
    this.resumePoint = resumePoint;
    this.hosts = hosts;
    next = resumePoint.firstJob();
  }

  Iterable<Replicate> running() {
    return running;
  }

  /** Whether every batch has been handed on. */
  boolean isDone() {
    return window.isEmpty() && next.isEmpty();
  }

  /** Starts whatever there is room for. With {@code save}, the leader saves its agents. */
  void advance(boolean save) throws IOException {
    while (next.isPresent() && hosts.count() > 0 && hasRoomForJob()) {
      Job job = next.get();
      int length = job.condition() == paced.condition() ? pace : 1;
      Replicate replicate =
          new Replicate(
              plan,
              job,
              experiment.condition(job.condition()),
              resumePoint.startOf(job),
              hosts.threads(),
              length,
              directory);
      window.add(replicate);
      running.add(replicate);
      next = plan.after(job);
    }
    for (Replicate replicate : running) {
      boolean leads = replicate.equals(window.peek());
      boolean starved = leads && replicate.ready.isEmpty() && unwritten <= 1;
      if (replicate.isBetweenRounds() && (buffered < MOST_BUFFERED || starved)) {
        open(replicate, save && leads);
      }
    }
  }

  /**
   * For a run that is stopping: has the leader save its agents. True once nothing is left to do.
   */
  boolean windDown() {
    Replicate leader = window.peek();
    if (leader == null || !leader.ready.isEmpty()) {
      return leader == null;
    }
    if (leader.isBetweenRounds() && !leader.isSaved()) {
      leader.openRound(true, true);
      leader.parts.forEach(hosts::dispatch);
    }
    return leader.isBetweenRounds();
  }

  void accept(Replicate.Part part, BlockRows rows) throws IOException {
    Replicate replicate = part.replicate();
    buffered += replicate.accept(part, rows);
    if (replicate.passivates) {
      hosts.release(part);
    }
    paced = replicate.job;
    pace = replicate.roundLength();
    if (replicate.isFinished()) {
      running.remove(replicate);
      // Stopping the last job's actors one by one would only delay the end.
      if (next.isPresent() || !running.isEmpty()) {
        replicate.parts.forEach(hosts::release);
      }
    }
  }

  /** The next batch in the order of the files, if it is ready. */
  Optional<Batch> take() {
    Replicate leader = window.peek();
    if (leader == null || leader.ready.isEmpty()) {
      return Optional.empty();
    }
    Batch batch = leader.ready.remove();
    if (leader.isFinished() && leader.ready.isEmpty()) {
      window.remove();
    }
    unwritten++;
    return Optional.of(batch);
  }

  void written(long bytes) {
    unwritten--;
    buffered -= bytes;
  }

  /** Blocks move to an idler host only just after being saved, when nothing need be replayed. */
  private void open(Replicate replicate, boolean save) {
    boolean uneven = hosts.count() > 1 && replicate.parts.stream().anyMatch(hosts::shouldMove);
    boolean movable = uneven && replicate.isSaved();
    replicate.openRound(save || (uneven && !movable), false);
    for (Replicate.Part part : replicate.parts) {
      if (movable && hosts.shouldMove(part)) {
        hosts.release(part);
      }
      hosts.dispatch(part);
    }
  }

  private boolean hasRoomForJob() {
    if (window.isEmpty()) {
      return unwritten <= 1 || buffered < MOST_BUFFERED;
    }
    int blocks = running.stream().mapToInt(replicate -> replicate.parts.size()).sum();
    double heapBytes = running.stream().mapToDouble(replicate -> replicate.heapBytes).sum();
    return blocks < 4 * hosts.threads()
        && heapBytes < HeapBudget.forRunningReplicates() * hosts.count()
        && buffered < MOST_BUFFERED;
  }
}

package umwelt.engine.actors;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Threads that each run the tasks which they themselves submit, the newest first. A world and its
 * agents so go through an episode on one core, with no locks, while their tables are in its cache.
 *
 * <p>The tasks that one task submits are a batch. If one of them submits that task again, as an
 * agent's reply does its world, it runs after the whole batch and takes all the replies at once. A
 * thread gives tasks away only while another has none.
 */
final class LocalQueueExecutor extends AbstractExecutorService {
  /** After so many of its own tasks a thread takes a shared one, so that none waits for ever. */
  private static final int MOST_IN_A_ROW = 1 << 16;

  /** Moving an agent's memory to another core costs more than a step that is shorter than this. */
  private static final long LEAST_SHARED_NANOS = 1000;

  /** One in so many agents' steps is timed. It is a prime, so that all seats get their turn. */
  private static final int TIMED_EVERY = 61;

  /** A longer step counts as this long, since it may have waited for the garbage collector. */
  private static final long MOST_TIMED_NANOS = 100_000;

  /** About so many of the timed steps make up their running mean. */
  private static final int TIMINGS_KEPT = 16;

  private final BlockingQueue<Runnable> shared = new LinkedBlockingQueue<>();
  private final AtomicInteger idle = new AtomicInteger();
  private final List<QueueThread> threads = new ArrayList<>();
  private final Thread.UncaughtExceptionHandler onFailure;
  private volatile boolean stopped;

  LocalQueueExecutor(String name, int count, Thread.UncaughtExceptionHandler onFailure) {
    this.onFailure = onFailure;
    for (int i = 1; i <= count; i++) {
      threads.add(new QueueThread(name + "-" + i));
    }
    threads.forEach(Thread::start);
  }

  @Override
  public void execute(Runnable task) {
    if (Thread.currentThread() instanceof QueueThread thread && thread.belongsTo(this)) {
      thread.add(task);
    } else if (stopped) {
      throw new RejectedExecutionException("the executor has stopped");
    } else {
      shared.add(task);
    }
  }

  @Override
  public void shutdown() {
    stopped = true;
    threads.forEach(thread -> shared.add(() -> {}));
  }

  @Override
  public List<Runnable> shutdownNow() {
    shutdown();
    return List.of();
  }

  @Override
  public boolean isShutdown() {
    return stopped;
  }

  @Override
  public boolean isTerminated() {
    return threads.stream().noneMatch(Thread::isAlive);
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    long end = System.nanoTime() + unit.toNanos(timeout);
    for (Thread thread : threads) {
      TimeUnit.NANOSECONDS.timedJoin(thread, end - System.nanoTime());
    }
    return isTerminated();
  }

  final class QueueThread extends Thread {
    private final List<Runnable> own = new ArrayList<>();
    private int inARow;

    /** The task that submitted the latest batch, and where the rest of that batch is queued. */
    private @Nullable Runnable submitter;

    private int batchStart;
    private int batchEnd;

    /** Whether the running task belongs to that batch. */
    private boolean inBatch;

    private int untilTimed = TIMED_EVERY;
    private long meanNanos = 2 * LEAST_SHARED_NANOS;

    QueueThread(String name) {
      super(name);
      setDaemon(true);
    }

    @SuppressWarnings("ReferenceEquality") // One process may hold several actor systems.
    boolean belongsTo(LocalQueueExecutor executor) {
      return LocalQueueExecutor.this == executor;
    }

    @SuppressWarnings("ReferenceEquality") // An actor's task is its mailbox.
    void add(Runnable task) {
      if (inBatch && task == submitter) {
        own.add(batchStart, task);
        submitter = null;
      } else {
        own.add(task);
      }
    }

    /**
     * Whether to run an agent's next step here and now, and not as a task that another thread may
     * take.
     */
    boolean runsAtOnce() {
      untilTimed = untilTimed == 0 ? TIMED_EVERY - 1 : untilTimed - 1;
      return untilTimed == 0 || meanNanos < LEAST_SHARED_NANOS || idle.get() == 0;
    }

    /** Returns what {@link #endAtOnce} needs. */
    long beginAtOnce() {
      inARow++;
      return untilTimed == 0 ? System.nanoTime() : 0;
    }

    void endAtOnce(long began) {
      if (began != 0) {
        meanNanos +=
            (Math.min(System.nanoTime() - began, MOST_TIMED_NANOS) - meanNanos) / TIMINGS_KEPT;
      }
    }

    @Override
    public void run() {
      while (!stopped) {
        try {
          runAndNoteBatch(next());
        } catch (Throwable failure) {
          onFailure.uncaughtException(this, failure);
        }
      }
    }

    private void runAndNoteBatch(Runnable task) {
      int before = own.size();
      inBatch = before >= batchStart && before < batchEnd;
      batchEnd = Math.min(batchEnd, before);
      task.run();

      if (own.size() > before + 1) {
        submitter = task;
        batchStart = before;
        batchEnd = own.size();
      }
    }

    private Runnable next() throws InterruptedException {
      if (own.isEmpty()) {
        inARow = 0;
        return awaitShared();
      }
      if (own.size() > 1 && idle.get() > 0 && shared.isEmpty()) {
        giveAway(own.size() / 2);
      }
      Runnable waiting = null;
      if (++inARow >= MOST_IN_A_ROW) {
        inARow = 0;
        waiting = shared.poll();
      }
      return waiting == null ? own.remove(own.size() - 1) : waiting;
    }

    private Runnable awaitShared() throws InterruptedException {
      Runnable task = shared.poll();
      if (task != null) {
        return task;
      }
      idle.incrementAndGet();
      try {
        return shared.take();
      } finally {
        idle.decrementAndGet();
      }
    }

    private void giveAway(int count) {
      List<Runnable> oldest = own.subList(0, count);
      List<Runnable> half = List.copyOf(oldest);
      oldest.clear();
      batchStart = Math.max(0, batchStart - half.size());
      batchEnd = Math.max(0, batchEnd - half.size());
      shared.add(() -> half.forEach(LocalQueueExecutor.this::execute));
    }
  }
}

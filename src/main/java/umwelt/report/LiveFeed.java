package umwelt.report;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.RunPlan;

/**
 * What a live page shows. The run only leaves numbers here, and never waits. All reading is done on
 * the threads of those who ask, so with no browser there is none.
 */
public final class LiveFeed {
  private static final int PAUSE_MILLIS = 400;

  /** After reading, it rests so many times as long, which keeps it to 5% of one core. */
  private static final int REST = 19;

  private record LiveProgress(RunFolder folder, RunPlan plan, WrittenExtent written) {}

  /** The page's data, and whether more will follow. */
  record Snapshot(String contents, boolean live) {}

  private final CountDownLatch begun = new CountDownLatch(1);
  private final CountDownLatch ended = new CountDownLatch(1);
  private final List<String> notes = new CopyOnWriteArrayList<>();
  private volatile @Nullable LiveProgress progress;
  private volatile @Nullable Snapshot last;
  private @Nullable Snapshot cached;
  private long staleAt;
  private volatile PlaybackSource playback = plan -> "null";

  /** Gives the worlds that are played so far, as JSON. */
  @FunctionalInterface
  public interface PlaybackSource {
    String call(RunPlan plan) throws IOException;
  }

  public void play(PlaybackSource source) {
    playback = source;
  }

  /** The folder is ready, with so many rows and bytes of statistics. */
  public void started(RunFolder folder, RunPlan plan, long rows, long statistics) {
    progress = new LiveProgress(folder, plan, new WrittenExtent(rows, statistics));
    begun.countDown();
  }

  public void written(long rows, long statistics) {
    LiveProgress before = Objects.requireNonNull(progress);
    progress = new LiveProgress(before.folder, before.plan, new WrittenExtent(rows, statistics));
  }

  public void note(String text) {
    notes.add(text);
  }

  /** From now on, the page is the final report. */
  public void finish(Report report) {
    last = new Snapshot(report.contentsWithPlace(), false);
    ended.countDown();
    begun.countDown();
  }

  boolean isFinished() {
    return last != null;
  }

  /** Waits only for the run to begin. */
  Snapshot current() throws IOException, InterruptedException {
    begun.await();
    Snapshot end = last;
    return end != null ? end : refreshed();
  }

  /** Waits until something newer is due. The page needs no timer, which a hidden tab would slow. */
  Snapshot next() throws IOException, InterruptedException {
    long wait = Math.max(PAUSE_MILLIS, NANOSECONDS.toMillis(nanosLeft()) + 1);
    return ended.await(wait, MILLISECONDS) ? Objects.requireNonNull(last) : current();
  }

  private synchronized long nanosLeft() {
    return cached == null ? 0 : staleAt - System.nanoTime();
  }

  private synchronized Snapshot refreshed() throws IOException {
    if (cached == null || nanosLeft() <= 0) {
      long start = System.nanoTime();
      LiveProgress now = Objects.requireNonNull(progress);
      String contents =
          Contents.live(now.folder, now.plan, now.written, notes, playback.call(now.plan));
      cached = new Snapshot(contents, true);
      long end = System.nanoTime();
      staleAt = end + Math.max(MILLISECONDS.toNanos(PAUSE_MILLIS), REST * (end - start));
    }
    return cached;
  }
}

package umwelt.engine.rounds;

import java.time.Duration;
import java.util.Optional;

/** When the next checkpoint is due. Unless an interval is set, they are spaced to cost little. */
public final class CheckpointTimer {
  private static final long SHORTEST_NANOS = 5_000_000_000L;

  /** Gathering the agents' states takes about as long again as writing them. */
  private static final int NANOS_RUN_PER_NANO_WRITTEN = 60;

  private final boolean adapts;
  private long interval;
  private long latest = System.nanoTime();
  private volatile long begun;

  public CheckpointTimer(Optional<Duration> fixed) {
    adapts = fixed.isEmpty();
    interval = fixed.map(Duration::toNanos).orElse(SHORTEST_NANOS);
  }

  /** The first hosts are ready. */
  void begin() {
    if (begun == 0) {
      latest = System.nanoTime();
      begun = latest;
    }
  }

  public double secondsRun() {
    return begun == 0 ? 0 : (System.nanoTime() - begun) / 1e9;
  }

  boolean isDue() {
    return System.nanoTime() - latest >= interval;
  }

  void taken() {
    latest = System.nanoTime();
  }

  void paid(long nanos) {
    if (adapts && nanos > 0) {
      interval = Math.max(SHORTEST_NANOS, NANOS_RUN_PER_NANO_WRITTEN * nanos);
    }
  }
}

package umwelt.engine.failure;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import umwelt.model.HeapBudget;

/**
 * Notices that the heap is full, even if the error was thrown in a thread that told nobody. It also
 * counts as full a heap that leaves the collector running nearly all the time.
 */
public final class HeapWatch {
  public static final String ADVICE = "out of memory. Give Java more, with -Xmx before -jar";

  /** How often {@link #isFull} should be called. */
  public static final long MILLIS_BETWEEN_LOOKS = 100;

  private static final int CHUNK = 1 << 16;
  private static final double CROWDED = 0.75;
  private static final long MILLIS_JUDGED = 3000;
  private static final int FEWEST_COLLECTIONS = 10;
  private static final double SHARE_COLLECTING = 0.9;

  private static final Runtime RUNTIME = Runtime.getRuntime();
  private static final Object NOTHING = new Object();
  private static final SoftReference<Object> SPENT = new SoftReference<>(NOTHING);
  private static final AtomicInteger TIMES_FULL = new AtomicInteger();

  /** The JVM clears it before it gives up, which both tells us and leaves room to wind up. */
  private static volatile SoftReference<Object> reserve = SPENT;

  private final int timesFullBefore;
  private List<GarbageCollectorMXBean> collectors = List.of();
  private long crowdedSince;
  private long millisCollecting;
  private long collections;

  public HeapWatch() {
    timesFullBefore = timesFull();
    if (reserve.equals(SPENT)) {
      renewReserve();
    }
  }

  /**
   * Whether the heap has been full at some time since this watch began. One thread at a time may
   * ask.
   */
  public boolean isFull() {
    try {
      boolean crowded = isCrowded();
      crowdedSince = crowded ? crowdedSince : 0;
      if (!wasFull() && crowded && isOnlyCollecting()) {
        giveUp();
      }
    } catch (OutOfMemoryError full) {
      giveUp();
    }
    return wasFull();
  }

  /** The same, without looking at the collector. Any thread may ask. */
  public boolean wasFull() {
    return timesFull() != timesFullBefore;
  }

  /** Rises each time that the heap is found full. It is cheap enough to ask for every message. */
  public static int timesFull() {
    if (reserve.get() == null) {
      judgeClearedReserve();
    }
    return TIMES_FULL.get();
  }

  /** Tells every watch that the heap is full, and frees the reserve. */
  public static void giveUp() {
    reserve = SPENT;
    TIMES_FULL.incrementAndGet();
  }

  /**
   * The JVM also clears a reserve that has not been looked at for long, or to place one large
   * array.
   */
  private static synchronized void judgeClearedReserve() {
    if (reserve.get() == null && isCrowded()) {
      giveUp();
    } else if (reserve.get() == null) {
      renewReserve();
    }
  }

  private static boolean isCrowded() {
    return RUNTIME.totalMemory() - RUNTIME.freeMemory() > CROWDED * (double) HeapBudget.total();
  }

  /** Whether a failure, or one behind it, is for lack of memory. */
  public static boolean explains(Throwable failure) {
    Throwable cause = failure.getCause();
    return failure instanceof OutOfMemoryError || (cause != null && explains(cause));
  }

  private boolean isOnlyCollecting() {
    // Loading these takes a while, and most runs never come this far.
    collectors = collectors.isEmpty() ? ManagementFactory.getGarbageCollectorMXBeans() : collectors;
    long now = System.nanoTime();
    long millis = 0;
    long count = 0;
    for (GarbageCollectorMXBean collector : collectors) {
      millis += collector.getCollectionTime();
      count += collector.getCollectionCount();
    }
    long elapsed = (now - crowdedSince) / 1_000_000;
    if (crowdedSince != 0
        && (elapsed < MILLIS_JUDGED || count - collections < FEWEST_COLLECTIONS)) {
      return false;
    }
    boolean thrashing =
        crowdedSince != 0
            && (double) (millis - millisCollecting) > SHARE_COLLECTING * (double) elapsed;
    crowdedSince = now;
    millisCollecting = millis;
    collections = count;
    return thrashing;
  }

  private static void renewReserve() {
    long bytes = HeapBudget.reserve();
    try {
      reserve = new SoftReference<>(new byte[(int) (bytes / CHUNK)][CHUNK]);
    } catch (OutOfMemoryError full) {
      giveUp();
    }
  }
}

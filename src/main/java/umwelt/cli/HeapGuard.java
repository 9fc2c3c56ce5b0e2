package umwelt.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import umwelt.cli.output.Terminal;
import umwelt.engine.failure.HeapWatch;

/**
 * Ends the process if its heap is full and it does not end by itself. A run folder is then as after
 * any crash, and can be resumed.
 */
final class HeapGuard {
  private static final long GRACE_NANOS = 4_000_000_000L;

  /** The warning to end with, once only work that can be done without is left. */
  private static volatile byte @Nullable [] excuse;

  private HeapGuard() {}

  /** From now on a full heap is no failure, and gives this warning. */
  static void excuse(String warning) {
    excuse = ("warning: " + warning + "\n").getBytes(UTF_8);
  }

  static void start(Terminal terminal) {
    Thread guard = new Thread(() -> watch(terminal), "heap-guard");
    guard.setDaemon(true);
    guard.start();
  }

  private static void watch(Terminal terminal) {
    byte[] line = ("error: " + HeapWatch.ADVICE + "\n").getBytes(UTF_8);
    HeapWatch heap = new HeapWatch();
    silenceWhenFull(heap);
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, fault) -> {
          if (fault instanceof OutOfMemoryError) {
            HeapWatch.giveUp();
          } else {
            fault.printStackTrace(terminal.err());
          }
        });
    Runtime runtime = Runtime.getRuntime();

    loadShutdown();
    while (!heap.isFull()) {
      pause();
    }
    // Pauses for collection stretch each wait, so the grace is told by the clock.
    for (long start = System.nanoTime(); System.nanoTime() - start < GRACE_NANOS; ) {
      pause();
    }
    byte[] warning = excuse;
    try {
      terminal.hurry();
      terminal.lastError(warning == null ? line : warning);
    } finally {
      runtime.halt(warning == null ? Main.FAILED : 0);
    }
  }

  /** Each of Akka's threads would print its own stack trace. */
  private static void silenceWhenFull(HeapWatch heap) {
    PrintStream real = System.err;
    System.setErr(
        new PrintStream(
            new OutputStream() {
              @Override
              public void write(int value) {
                write(new byte[] {(byte) value}, 0, 1);
              }

              @Override
              public void write(byte[] bytes, int offset, int count) {
                if (!heap.wasFull()) {
                  real.write(bytes, offset, count);
                }
              }
            },
            true));
  }

  /** Halting needs this class, and loading it then would need memory. */
  private static void loadShutdown() {
    try {
      Class.forName("java.lang.Shutdown");
    } catch (ClassNotFoundException otherJdk) {
      // It halts in some other way.
    }
  }

  private static void pause() {
    LockSupport.parkNanos(HeapWatch.MILLIS_BETWEEN_LOOKS * 1_000_000);
  }
}

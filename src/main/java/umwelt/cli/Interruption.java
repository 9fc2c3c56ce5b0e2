package umwelt.cli;

import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import umwelt.cli.output.Terminal;

/** On Ctrl-C, stops the run and holds the JVM back until what was done has been written down. */
final class Interruption implements AutoCloseable {
  private static final int MOST_SECONDS = 15;

  private final CountDownLatch done = new CountDownLatch(1);
  private final Thread hook;

  Interruption(Runnable interrupt, Terminal terminal) {
    hook = new Thread(() -> stop(interrupt, terminal), "interruption");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /**
   * Windows has no signal that lets a process finish, so there the Python package writes to its
   * input.
   */
  static void listenToInputIfAsked() {
    if (Boolean.getBoolean("umwelt.stop-by-input")) {
      Thread listener =
          new Thread(
              () -> {
                try {
                  if (System.in.read() >= 0) {
                    System.exit(Main.INTERRUPTED);
                  }
                } catch (IOException closed) {
                  // Then nobody can ask.
                }
              },
              "input");
      listener.setDaemon(true);
      listener.start();
    }
  }

  @Override
  public void close() {
    done.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // The hook is running, and has just been released.
    }
  }

  private void stop(Runnable interrupt, Terminal terminal) {
    terminal.hurry();
    interrupt.run();
    terminal.say("Stopping…");
    try {
      if (!done.await(MOST_SECONDS, TimeUnit.SECONDS)) {
        terminal.say("Gave up waiting. The run can still be resumed.");
      }
    } catch (InterruptedException hurried) {
      Thread.currentThread().interrupt();
    }
  }
}

package umwelt.cli.output;

import java.io.IOException;
import java.io.OutputStream;

/**
 * Standard output or error, written by a thread of its own. A pipe that nobody reads blocks a write
 * for ever, and must not keep a process that was told to stop from stopping.
 */
final class AsyncOutput extends OutputStream {
  private static final long MILLIS_BETWEEN_LOOKS = 100;
  private static final int LOOKS_WHEN_HURRIED = 5;

  private final OutputStream destination;
  private final byte[] buffer = new byte[1 << 13];

  /** How many bytes of the buffer wait to be written. */
  private int pending;

  private boolean hurried;
  private boolean abandoned;

  private AsyncOutput(OutputStream destination) {
    this.destination = destination;
  }

  static AsyncOutput to(OutputStream destination) {
    AsyncOutput output = new AsyncOutput(destination);
    Thread writer = new Thread(output::drain, "output");
    writer.setDaemon(true);
    writer.start();
    return output;
  }

  /** From now on, output that is not taken promptly is dropped. */
  synchronized void hurry() {
    hurried = true;
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int count) {
    for (int done = 0; awaitWritten() && done < count; ) {
      pending = Math.min(buffer.length, count - done);
      System.arraycopy(bytes, offset + done, buffer, 0, pending);
      done += pending;
      notifyAll();
    }
  }

  private boolean awaitWritten() {
    boolean interrupted = false;
    for (int looks = 0; pending > 0 && !abandoned; looks += hurried ? 1 : 0) {
      abandoned = looks == LOOKS_WHEN_HURRIED;
      try {
        wait(MILLIS_BETWEEN_LOOKS);
      } catch (InterruptedException later) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return !abandoned;
  }

  private void drain() {
    try {
      while (true) {
        int count;
        synchronized (this) {
          while (pending == 0) {
            wait();
          }
          count = pending;
        }
        destination.write(buffer, 0, count);
        destination.flush();
        synchronized (this) {
          pending = 0;
          notifyAll();
        }
      }
    } catch (IOException | InterruptedException | OutOfMemoryError closed) {
      synchronized (this) {
        abandoned = true;
      }
    }
  }
}

package umwelt.world.external;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import umwelt.model.BadInputException;

/** The process and its pipes. Reading and writing may block for ever; ending it never does. */
final class ChildProcess {
  private static final int LONGEST_LINE = 200_000_000;
  private static final long GRACE_MILLIS = 2000;

  private final Process process;
  private final BufferedReader output;
  private final Thread hook = new Thread(this::endWithJvm, "world-process-end");
  private volatile boolean jvmIsEnding;

  private ChildProcess(Process process) {
    this.process = process;
    output = process.inputReader(UTF_8);
  }

  static ChildProcess start(List<String> command) {
    try {
      ChildProcess child =
          new ChildProcess(
              new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start());
      Runtime.getRuntime().addShutdownHook(child.hook);
      return child;
    } catch (IOException refused) {
      Throwable reason = refused.getCause() == null ? refused : refused.getCause();
      throw new BadInputException(
          "--world-command: cannot start "
              + command.get(0)
              + ": "
              + String.valueOf(reason.getMessage()).replaceFirst("^error=[0-9]+, ", "")
              + ". Put quotes around a path that has spaces");
    }
  }

  /** Writes a line and reads one. Empty if the process has closed its output. */
  Optional<String> ask(String line) throws IOException {
    try {
      OutputStream input = process.getOutputStream();
      input.write((line + "\n").getBytes(UTF_8));
      input.flush();
    } catch (IOException gone) {
      // Its last words, or its exit code, say more than "broken pipe".
    }
    StringBuilder answer = new StringBuilder();
    for (int c = output.read(); c != '\n'; c = output.read()) {
      if (c < 0) {
        return Optional.empty();
      }
      if (answer.length() == LONGEST_LINE) {
        throw ProtocolErrors.of("sent a line of more than 200,000,000 characters");
      }
      answer.append((char) c);
    }
    return Optional.of(answer.toString());
  }

  boolean isAlive() {
    return process.isAlive();
  }

  boolean jvmIsEnding() {
    return jvmIsEnding;
  }

  /** Why there is no more output, in words. */
  String fate() {
    return awaitExit()
        ? "ended with exit code " + process.exitValue() + " before it answered"
        : "closed its standard output before it answered";
  }

  /** Asks it to end by closing its input, and soon insists. */
  void end() {
    // Once it has ended, what it started can no longer be found.
    List<ProcessHandle> family = new ArrayList<>(process.descendants().toList());
    Thread closer = new Thread(this::closeInput, "world-process-input");
    closer.setDaemon(true);
    closer.start();
    awaitExit();
    kill();
    family.forEach(ProcessHandle::destroyForcibly);
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // This is the hook.
    }
  }

  void kill() {
    List<ProcessHandle> family = process.descendants().toList();
    // Process.destroy would also close the pipes, and so wait for a blocked write.
    process.toHandle().destroyForcibly();
    family.forEach(ProcessHandle::destroyForcibly);
    awaitExit();
  }

  private void endWithJvm() {
    jvmIsEnding = true;
    end();
  }

  private void closeInput() {
    try {
      process.getOutputStream().close();
    } catch (IOException gone) {
      // It has ended already.
    }
  }

  private boolean awaitExit() {
    try {
      return process.waitFor(GRACE_MILLIS, MILLISECONDS);
    } catch (InterruptedException hurried) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}

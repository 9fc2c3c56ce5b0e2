package umwelt.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Console;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;

/** Results go to {@code out}; progress, notes and errors to {@code err}. */
public final class Terminal {
  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean interactive;
  private final List<AsyncOutput> outlets = new ArrayList<>();
  private boolean toldOfError;
  private boolean toldLast;

  public Terminal(PrintWriter out, PrintWriter err, boolean interactive) {
    this.out = out;
    this.err = err;
    this.interactive = interactive;
  }

  @SuppressWarnings("SystemConsoleNull") // JDK 17 and 25 do return null without a terminal.
  public static Terminal system() {
    Console console = System.console();
    boolean windows = System.getProperty("os.name", "").startsWith("Windows");
    Charset charset = console != null && windows ? console.charset() : UTF_8;
    boolean interactive = console != null && !"dumb".equals(System.getenv("TERM"));
    AsyncOutput out = AsyncOutput.to(System.out);
    AsyncOutput err = AsyncOutput.to(System.err);
    Terminal terminal =
        new Terminal(
            new PrintWriter(out, false, charset), new PrintWriter(err, true, charset), interactive);
    terminal.outlets.addAll(List.of(out, err));
    return terminal;
  }

  public PrintWriter out() {
    return out;
  }

  public PrintWriter err() {
    return err;
  }

  boolean interactive() {
    return interactive;
  }

  /** For a process that must stop: output that nobody reads is dropped from now on. */
  public void hurry() {
    // An iterator would need memory, which may be what has run out.
    for (int i = 0; i < outlets.size(); i++) {
      outlets.get(i).hurry();
    }
  }

  /**
   * Writes a line that was encoded beforehand, unless an error has been reported. It needs no
   * memory.
   */
  public synchronized void lastError(byte[] line) {
    if (!toldOfError && !outlets.isEmpty()) {
      toldLast = true;
      outlets.get(1).write(line, 0, line.length);
    }
  }

  public void print(String line) {
    out.print(printable(line) + "\n");
  }

  public void say(String line) {
    err.print((interactive ? "\r\u001B[K" : "") + printable(line) + "\n");
    err.flush();
  }

  public void note(String text) {
    say("warning: " + text);
  }

  /** It takes turns with {@link #lastError}, so that a full heap is reported once. */
  public synchronized void error(String text) {
    if (!toldLast) {
      say("error: " + text);
      toldOfError = true;
    }
  }

  public void flush() {
    out.flush();
    err.flush();
  }

  /** A stranger's labels must not be able to steer the terminal. */
  private static String printable(String text) {
    StringBuilder safe = new StringBuilder(text);
    for (int i = 0; i < safe.length(); i++) {
      if (Character.isISOControl(safe.charAt(i)) && safe.charAt(i) != '\n') {
        safe.setCharAt(i, safe.charAt(i) == '\t' ? ' ' : '?');
      }
    }
    return safe.toString();
  }
}

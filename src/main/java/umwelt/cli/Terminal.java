package umwelt.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Console;
import java.io.PrintWriter;
import java.nio.charset.Charset;

/** Results go to {@code out}; progress, notes and errors to {@code err}. */
record Terminal(PrintWriter out, PrintWriter err, boolean interactive) {
  @SuppressWarnings("SystemConsoleNull") // JDK 17 and 25 do return null without a terminal.
  static Terminal system() {
    Console console = System.console();
    boolean windows = System.getProperty("os.name", "").startsWith("Windows");
    Charset charset = console != null && windows ? console.charset() : UTF_8;
    boolean interactive = console != null && !"dumb".equals(System.getenv("TERM"));
    return new Terminal(
        new PrintWriter(System.out, false, charset),
        new PrintWriter(System.err, true, charset),
        interactive);
  }

  void print(String line) {
    out.print(printable(line) + "\n");
  }

  void say(String line) {
    err.print((interactive ? "\r\u001B[K" : "") + printable(line) + "\n");
    err.flush();
  }

  void note(String text) {
    say("warning: " + text);
  }

  void error(String text) {
    say("error: " + text);
  }

  void flush() {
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

package umwelt.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import umwelt.cli.output.Terminal;

/** One command, run in this JVM. */
public record Invocation(int exitCode, String out, String err) {
  public static Invocation of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    Terminal terminal = new Terminal(new PrintWriter(out), new PrintWriter(err), false);
    int code =
        Main.execute(
            terminal, Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    return new Invocation(code, out.toString(), err.toString());
  }
}

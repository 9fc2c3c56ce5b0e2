package umwelt.cli;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;
import umwelt.cli.output.Terminal;
import umwelt.engine.failure.FailureText;
import umwelt.model.BadInputException;
import umwelt.simulation.Version;

/** The entry point of the jar. */
@Command(
    name = "umwelt",
    description = "Simulates populations of active inference agents.",
    customSynopsis = {"umwelt SCENARIO [OPTIONS]", "       umwelt COMMAND [ARGUMENTS]"},
    footer = {
      "",
      "umwelt is java -jar umwelt.jar. To begin:",
      "  umwelt init t-maze-reversal",
      "  umwelt t-maze-reversal.conf",
      "",
      "Exit codes: 0 done, 1 the run failed, 2 bad input, 130 interrupted."
    })
public final class Main {
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;
  static final int INTERRUPTED = 130;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Shows the version.")
  boolean version;

  private Main() {}

  public static void main(String[] arguments) {
    Interruption.listenToInputIfAsked();
    silenceUnsafeWarning();
    // Umwelt says in its own words what has happened, so Akka's log is shown only on request.
    System.setProperty(
        "org.slf4j.simpleLogger.defaultLogLevel", System.getProperty("umwelt.akka.log", "off"));
    Terminal terminal = Terminal.system();
    HeapGuard.start(terminal);
    System.exit(execute(terminal, arguments));
  }

  static int execute(Terminal terminal, String... arguments) {
    try {
      List<String> words = new ArrayList<>(List.of(arguments));
      CommandLine line = new CommandLine(new Main());
      line.getCommandSpec().version("umwelt " + Version.get());
      Commands.addTo(line, words, terminal);
      line.setOut(terminal.out())
          .setErr(terminal.err())
          .setExpandAtFiles(false)
          .setOverwrittenOptionsAllowed(true)
          .setParameterExceptionHandler((fault, given) -> misuse(terminal, fault))
          .setExecutionExceptionHandler((fault, command, parsed) -> failure(terminal, fault));
      return line.execute(words.toArray(String[]::new));
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError fault) {
      return failure(terminal, fault);
    } finally {
      terminal.flush();
    }
  }

  /**
   * From JDK 24 on, Akka's use of Unsafe draws a warning that users can do nothing about. The flag
   * that allows it is read only at launch, so this marks the warning as already given.
   */
  private static void silenceUnsafeWarning() {
    try {
      Field warned = Class.forName("sun.misc.Unsafe").getDeclaredField("memoryAccessWarned");
      warned.setAccessible(true);
      warned.setBoolean(null, true);
    } catch (ReflectiveOperationException | RuntimeException otherJdk) {
      // Either it does not warn, or the warning will be seen.
    }
  }

  private static int misuse(Terminal terminal, ParameterException fault) {
    terminal.error(String.valueOf(fault.getMessage()));
    UnmatchedArgumentException.printSuggestions(fault, terminal.err());
    terminal.say("See " + fault.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
    return BAD_INPUT;
  }

  private static int failure(Terminal terminal, Throwable fault) {
    boolean expected = fault instanceof BadInputException || fault instanceof IOException;
    if (!expected && Boolean.getBoolean("umwelt.debug")) {
      fault.printStackTrace(terminal.err());
    }
    terminal.error(FailureText.describe(fault));
    return fault instanceof BadInputException || fault instanceof InvalidPathException
        ? BAD_INPUT
        : FAILED;
  }
}

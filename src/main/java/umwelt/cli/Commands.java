package umwelt.cli;

import java.io.File;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import picocli.CommandLine;
import umwelt.cli.output.Terminal;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.results.folder.RunFolder;

/** The commands. Only the one asked for is loaded, because each adds to the start-up time. */
final class Commands {
  private static final List<String> ABOUT = List.of("-h", "--help", "-V", "--version");

  private Commands() {}

  /** Also completes the words, where they leave the command out. */
  static void addTo(CommandLine line, List<String> words, Terminal terminal) {
    Map<String, Function<Terminal, Object>> all = new LinkedHashMap<>();
    all.put("run", t -> new RunCommand(t));
    all.put("check", t -> new CheckCommand(t));
    all.put("explain", t -> new ExplainCommand(t));
    all.put("fit", t -> new FitCommand(t));
    all.put("recover", t -> new RecoverCommand(t));
    all.put("plot", t -> new PlotCommand(t));
    all.put("report", t -> new ReportCommand(t));
    all.put("init", t -> new InitCommand(t));
    all.put("defaults", t -> new DefaultsCommand(t));
    all.put("export", t -> new ExportCommand(t));
    all.put("worker", t -> new WorkerCommand(t));
    all.put("keys", t -> new KeysCommand(t));

    if (words.isEmpty() || words.get(0).equals("help")) {
      words.remove("help");
      words.add("--help");
    }
    String first = words.get(0);
    if (ABOUT.contains(first)) {
      all.values().forEach(command -> line.addSubcommand(command.apply(terminal)));
      return;
    }
    if (!all.containsKey(first) || runsFileNamedLikeCommand(words)) {
      String advice = Names.advice(first, all.keySet());
      if (advice.startsWith("Did") && !new File(first).exists()) {
        throw new BadInputException("\"" + first + "\" is neither a command nor a file. " + advice);
      }
      words.add(0, "run");
    }
    line.addSubcommand(Objects.requireNonNull(all.get(words.get(0))).apply(terminal));
  }

  /** The first release had none of these commands, and ran a scenario or a run of such a name. */
  private static boolean runsFileNamedLikeCommand(List<String> words) {
    String first = words.get(0);
    return first.matches("fit|recover|plot|defaults")
        && (new File(first).isFile() || new File(first, RunFolder.STATUS).exists())
        && (words.size() == 1 || words.get(1).startsWith("--"))
        && words.stream().noneMatch(word -> word.matches("--(help|data|participants)(=.*)?"));
  }
}

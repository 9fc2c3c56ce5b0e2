package umwelt.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import umwelt.cli.output.Terminal;
import umwelt.cli.output.TextTable;
import umwelt.formats.source.Text;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.scenario.files.InputFiles;

@Command(name = "init", description = "Lists the bundled scenarios, or writes one out to edit.")
final class InitCommand implements Callable<Integer> {
  /** In the order in which to try them. */
  static final List<String> EXAMPLES =
      List.of(
          "t-maze-paper",
          "t-maze-reversal",
          "t-maze-cue-meaning",
          "t-maze-sweep",
          "t-maze-typed-model",
          "social-learning",
          "frozen-lake",
          "cue-chaining",
          "mapping",
          "foraging",
          "prisoners-dilemma",
          "tiger",
          "bandit-fit",
          "fitting/rivals",
          "fitting/groups",
          "tasks/two-step",
          "tasks/go-no-go",
          "tasks/iowa",
          "tasks/explore-exploit",
          "studies/cascade",
          "studies/sharing",
          "studies/spin",
          "studies/zollman",
          "studies/stag",
          "studies/crossing",
          "studies/community",
          "studies/el-farol",
          "studies/epidemic",
          "studies/commons",
          "studies/public-goods",
          "studies/signalling",
          "studies/oddball",
          "studies/precision",
          "studies/reduction",
          "studies/segregation",
          "studies/trails",
          "studies/predators",
          "studies/sugarscape",
          "studies/flock",
          "studies/evolution",
          "studies/cooperation",
          "studies/transmission",
          "studies/rewiring");

  private static final Pattern NAMED_FILE =
      Pattern.compile("\"([\\w-]+\\.(?:model|world|script|pomdp|json|map|csv))\"");

  @Parameters(
      arity = "0..1",
      paramLabel = "EXAMPLE",
      description = "The scenario to write to this folder.")
  String example = "";

  private final Terminal terminal;

  InitCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    if (example.isEmpty()) {
      TextTable table = new TextTable(2, List.of("example", "what it shows"));
      for (String name : EXAMPLES) {
        String opening = Text.decode(bundled(name + ".conf")).lines().findFirst().orElseThrow();
        table.add(List.of(withoutFolder(name), opening.substring(1).strip()));
      }
      table.print(terminal, "");
      terminal.print("\nWrite one out with: umwelt init EXAMPLE");
    } else {
      List<String> names = EXAMPLES.stream().map(InitCommand::withoutFolder).toList();
      write(
          EXAMPLES.get(
              Names.require(
                  withoutFolder(example).replaceFirst("\\.conf$", ""), names, "an example")));
    }
    return 0;
  }

  private void write(String name) throws IOException {
    String scenario = withoutFolder(name) + ".conf";
    String folder = name.substring(0, name.lastIndexOf('/') + 1);
    Map<Path, byte[]> files = new LinkedHashMap<>();
    gather(folder, scenario, files);
    InputFiles.bundled("scenarios/" + name + "-sweep.conf")
        .filter(sweep -> !folder.isEmpty())
        .ifPresent(sweep -> files.put(Path.of(withoutFolder(name) + "-sweep.conf"), sweep));
    for (Map.Entry<Path, byte[]> file : files.entrySet()) {
      if (Files.exists(file.getKey())
          && !Arrays.equals(Files.readAllBytes(file.getKey()), file.getValue())) {
        throw new BadInputException(
            file.getKey() + " exists already, and differs. Move it away first");
      }
    }
    for (Map.Entry<Path, byte[]> file : files.entrySet()) {
      Files.write(file.getKey(), file.getValue());
      terminal.print("Wrote " + file.getKey());
    }
    Optional<Path> data =
        files.keySet().stream().filter(file -> file.toString().endsWith(".csv")).findFirst();
    terminal.print(
        data.map(file -> "Fit it with: umwelt fit " + scenario + " --data " + file)
            .orElse("Run it with: umwelt " + scenario));
  }

  /** Adds a file, and those that it names. */
  private static void gather(String folder, String name, Map<Path, byte[]> files) {
    if (files.putIfAbsent(Path.of(name), bundled(folder + name)) == null) {
      NAMED_FILE
          .matcher(Text.decode(bundled(folder + name)))
          .results()
          .forEach(named -> gather(folder, named.group(1), files));
    }
  }

  private static String withoutFolder(String name) {
    return name.substring(name.lastIndexOf('/') + 1);
  }

  private static byte[] bundled(String name) {
    return InputFiles.bundled("scenarios/" + name).orElseThrow();
  }
}

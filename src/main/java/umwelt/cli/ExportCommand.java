package umwelt.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import umwelt.cli.output.Terminal;
import umwelt.formats.json.ModelJsonWriter;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.store.LearnedCounts;
import umwelt.store.StoredRun;

@Command(
    name = "export",
    sortOptions = false,
    description =
        "Writes what a population has learned as a model.json, for a later run to start from.")
final class ExportCommand implements Callable<Integer> {
  @Parameters(paramLabel = "RUN", description = "A run folder.")
  Path folder = Path.of("");

  @Mixin SubjectOptions subject = new SubjectOptions();

  @Option(
      names = "--agent",
      paramLabel = "N",
      description = "One agent. Default: the mean of all their counts.")
  @Nullable Long agent;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "A new file. Default: standard output.")
  @Nullable Path out;

  @Mixin ScenarioOptions.External external = new ScenarioOptions.External();

  private final Terminal terminal;

  ExportCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    if (out != null && Files.exists(out)) {
      throw new BadInputException(out + " exists already. Choose another --out");
    }
    StoredRun run;
    try (ScenarioOptions.External open = external) {
      run = StoredRun.open(folder, open.kinds(terminal), terminal::note);
    }
    LearnedCounts counts =
        new LearnedCounts(
            run,
            agent == null
                ? subject.in(run)
                : subject.in(run, agent, run.plan().conditions().get(0).episodes()));
    GenerativeModel model = agent == null ? counts.mean() : counts.of(agent);
    if (model.structure().keepsAny()) {
      terminal.note(
          "the file has the tables of the kept factors, but not what the agents have come to"
              + " believe about them. A run from it starts them from D again");
    }
    if (out == null) {
      ModelJsonWriter.write(model, terminal.out());
    } else {
      try (Writer file = Files.newBufferedWriter(out, UTF_8)) {
        ModelJsonWriter.write(model, file);
      }
      terminal.say(
          "Wrote " + out + ". Start from it with: populations.NAME.model = \"" + out + "\"");
    }
    return 0;
  }
}

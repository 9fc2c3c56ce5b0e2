package umwelt.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import umwelt.agent.ActiveInference;
import umwelt.agent.Explanation;
import umwelt.cli.output.BaselineExplanation;
import umwelt.cli.output.ExplanationJson;
import umwelt.cli.output.ExplanationText;
import umwelt.cli.output.Terminal;
import umwelt.cli.output.TrialsText;
import umwelt.episode.Explainer;
import umwelt.fitting.FittedParticipant;
import umwelt.formats.json.HistoryFile;
import umwelt.model.BadInputException;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.ChildIds;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.RandomStreams;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.files.InputFiles;
import umwelt.store.Replay;
import umwelt.store.StoredInputs;
import umwelt.store.StoredRun;

@Command(
    name = "explain",
    sortOptions = false,
    customSynopsis = {
      "umwelt explain SCENARIO --history FILE [--population NAME] [--json]",
      "       umwelt explain RUN --population NAME --agent N --episode E [--json]",
      "       umwelt explain FIT --participant NAME [--population NAME] [--episode E] [--json]"
    },
    description = "Shows what one agent believed, weighed and learned in an episode.")
final class ExplainCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "SCENARIO|RUN",
      description = "A scenario file, or the folder of a run or a fit.")
  Path source = Path.of("");

  @Option(
      names = "--history",
      paramLabel = "FILE",
      description = "Observations and actions to feed to a new agent.")
  @Nullable Path history;

  @Mixin SubjectOptions subject = new SubjectOptions();

  @Option(names = "--agent", paramLabel = "N", description = "The agent's number. Default: 0.")
  long agent;

  @Option(names = "--episode", paramLabel = "E", description = "The episode of the run to replay.")
  @Nullable Integer episode;

  @Option(names = "--participant", paramLabel = "NAME", description = "The participant of a fit.")
  String participant = "";

  @Option(names = "--json", description = "Prints every figure, as JSON.")
  boolean json;

  @Mixin ScenarioOptions options = new ScenarioOptions();

  private final Terminal terminal;

  ExplainCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    try (ScenarioOptions open = options) {
      explain(open);
    }
    return 0;
  }

  private void explain(ScenarioOptions options) throws IOException {
    if (history == null && (new RunFolder(source).holdsFit() || !participant.isEmpty())) {
      explainFit();
    } else if (history != null && episode == null) {
      show(fromHistory(history), Optional.empty());
    } else if (history == null && episode != null && !options.changesAnything()) {
      StoredRun run = StoredRun.open(source, options.external.kinds(terminal), terminal::note);
      StoredRun.Subjects subjects = subject.in(run, agent, episode);
      Replay.Replayed replayed = Replay.of(run, subjects, agent, episode);
      if (replayed.explanation().isPresent()) {
        show(replayed.explanation().get(), Optional.of(replayed));
      } else {
        new BaselineExplanation(replayed, replayed.vocabulary()).show(json, terminal);
      }
    } else {
      throw new BadInputException(
          "give either a scenario with --history FILE, or a run folder with --episode E and no"
              + " --set or --seed");
    }
  }

  private void explainFit() throws IOException {
    if (options.changesAnything() || agent != 0) {
      throw new BadInputException(
          "a fit is explained as it was made, by --participant. Leave out --set, --seed and"
              + " --agent");
    }
    FittedParticipant fitted =
        FittedParticipant.open(
            source, options.external.kinds(terminal), participant, subject.population);
    TrialsText trials = new TrialsText(fitted, terminal);
    if (episode != null) {
      Explanation explanation = fitted.explain(episode);
      if (!json) {
        trials.printHeading();
      }
      show(explanation, Optional.empty());
    } else if (json) {
      trials.printJson();
    } else {
      trials.print();
    }
  }

  private Explanation fromHistory(Path file) {
    Experiment experiment =
        options.load(
            Files.isDirectory(source) ? new StoredInputs(new RunFolder(source)).scenario() : source,
            terminal);
    StoredRun.requireWithin("--condition", subject.condition, 0, experiment.conditions() - 1);
    Scenario scenario = experiment.condition(subject.condition);
    int index = StoredRun.populationIn(scenario, subject.population);
    Population population = scenario.populations().get(index);
    RandomStreams streams = scenario.streams(subject.replicate);
    double[] traits = {};
    if (ChildIds.isChild(agent)) {
      throw new BadInputException(
          "--history is fed to one of the first agents. To explain a child, give its run with --episode E");
    }
    if (!population.traitNames().isEmpty()) {
      StoredRun.requireWithin("--agent", agent, 0, population.size() - 1);
      traits =
          scenario.traits().first(streams, scenario.assignment().firstAgent(index) + (int) agent);
    }
    ActiveInference fresh =
        population.newAgent(streams, (int) agent, 1, traits).explainable().orElse(null);
    if (fresh == null) {
      throw new BadInputException(
          population.name()
              + " is a baseline, with no beliefs to explain. To see its steps in a run: umwelt"
              + " explain RUN --episode E");
    }
    HistoryFile read =
        HistoryFile.read(
            file.toString(),
            InputFiles.text(file),
            fresh.design().model(),
            scenario.steps(),
            terminal::note);
    return Explainer.explain(fresh, read.observations(), read.actions());
  }

  private void show(Explanation explanation, Optional<Replay.Replayed> replayed)
      throws IOException {
    if (json) {
      ExplanationJson.write(explanation, replayed, terminal.out());
    } else {
      new ExplanationText(explanation, terminal).print(replayed);
    }
  }
}

package umwelt.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import umwelt.agent.AgentDesign;
import umwelt.cli.output.Terminal;
import umwelt.formats.ModelFiles;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.planning.PlanCost;
import umwelt.planning.Search;
import umwelt.scenario.Experiment;
import umwelt.scenario.MemoryEstimate;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.files.InputFiles;

@Command(
    name = "check",
    description = "Validates a scenario or model file, and prints its sizes and cost.")
final class CheckCommand implements Callable<Integer> {
  private static final int HORIZONS_SHOWN = 3;

  @Parameters(paramLabel = "FILE", description = "A scenario, or a .json, .model or .pomdp file.")
  Path file = Path.of("");

  @Mixin ScenarioOptions options = new ScenarioOptions();

  private final Terminal terminal;

  CheckCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    String text = InputFiles.text(file);
    if (ModelFiles.isModel(file.toString(), text)) {
      if (options.changesAnything()) {
        terminal.note(
            "--set and --seed have no effect on a model file. Check the scenario that names it");
      }
      checkModel(ModelFiles.read(file.toString(), text, terminal::note));
    } else {
      try (ScenarioOptions open = options) {
        checkScenario(open.load(file, terminal));
      }
    }
    return 0;
  }

  private void checkModel(GenerativeModel model) {
    terminal.print(file + " is a valid model.");
    sizes(model.structure());
    line("learns", learned(model));
    if (model.task().discount() < 1) {
      line(
          "discount",
          Numbers.brief(model.task().discount())
              + ", which agents use only if planning.discount is set to it");
    }
    for (int horizon = 1; horizon <= HORIZONS_SHOWN; horizon++) {
      try {
        AgentDesign design = AgentDesign.builder(model, horizon + 1).build();
        line("horizon " + horizon, decision(design));
        design.warnings().stream().limit(horizon == 1 ? Long.MAX_VALUE : 0).forEach(terminal::note);
      } catch (BadInputException tooLarge) {
        line("horizon " + horizon, String.valueOf(tooLarge.getMessage()));
        break;
      }
    }
  }

  private void checkScenario(Experiment experiment) {
    experiment.warnings().forEach(terminal::note);
    double decisions =
        IntStream.range(0, experiment.conditions())
            .mapToDouble(c -> experiment.condition(c).decisions())
            .sum();
    Scenario first = experiment.condition(0);
    MemoryEstimate memory =
        MemoryEstimate.of(experiment, Runtime.getRuntime().availableProcessors());
    memory.check(terminal::note);
    terminal.print(file + " is a valid scenario: " + experiment.name());
    if (experiment.conditions() > 1) {
      line(
          "sweep",
          Numbers.count(experiment.conditions(), "condition")
              + " over "
              + Names.list(experiment.sweptKeys())
              + "; the first is shown");
    }
    line(
        "length",
        Numbers.count(first.episodes(), "episode")
            + " of "
            + Numbers.count(first.steps(), "step")
            + ", "
            + Numbers.count(first.replicates(), "replicate"));
    line(
        "world",
        first.worldType()
            + ", "
            + Numbers.count(first.assignment().agents(), "agent")
            + " in "
            + Numbers.count(first.assignment().worlds(), "world"));
    sizes(first.schedule().first().model().structure());
    line("measures", Names.list(experiment.measures()));
    for (Population population : first.populations()) {
      terminal.print(
          "\nPopulation "
              + population.name()
              + ": "
              + Numbers.count(population.size(), "agent")
              + (population.design().isEmpty() ? ", a baseline" : ""));
      population.design().ifPresent(this::describe);
    }
    terminal.print(
        "\nIn all: "
            + Numbers.count(decisions, "decision")
            + ", in about "
            + MemoryEstimate.inWords(memory.total())
            + " of memory.");
  }

  private void describe(AgentDesign design) {
    double states = design.model().structure().everything().states();
    line(
        "infers",
        Names.keyword(design.inference()) + ", over " + Numbers.count(states, "joint state"));
    line("learns", learned(design.model()));
    line("decision", decision(design));
  }

  private void sizes(Structure structure) {
    line(
        "factors",
        variables(structure.factors())
            + "; "
            + Numbers.count(structure.everything().states(), "joint state"));
    line("modalities", variables(structure.modalities()));
    line("actions", structure.actions() + ": " + Names.list(structure.actionLabels()));
  }

  private void line(String title, String content) {
    terminal.print("  " + title + " ".repeat(12 - title.length()) + content);
  }

  private static String variables(List<Variable> variables) {
    return Names.list(
        variables.stream().map(v -> v.name() + " (" + Numbers.count(v.size()) + ")").toList());
  }

  private static String learned(GenerativeModel model) {
    String tables =
        Arrays.stream(model.learnedSlots())
            .mapToObj(model.structure()::name)
            .collect(Collectors.joining(", "));
    return tables.isEmpty() ? "no table" : tables;
  }

  private static String decision(AgentDesign design) {
    PlanCost cost = design.cost();
    Search search = design.planning().search();
    String plans = cost.policies() == 1 ? "1 policy" : Numbers.count(cost.policies()) + " policies";
    return (search == Search.POLICIES ? plans : "a " + Names.keyword(search) + " search")
        + ", through "
        + Numbers.count(cost.beliefs(), "distinct belief")
        + ", at a cost of about "
        + Numbers.count(
            Double.parseDouble(Numbers.brief((double) cost.operations(), 2)), "operation");
  }
}

package umwelt.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import umwelt.agent.AgentDesign;
import umwelt.cli.output.Terminal;
import umwelt.fitting.data.DataLayout;
import umwelt.formats.ModelFiles;
import umwelt.inference.Inference;
import umwelt.inference.blocks.Blocks;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Links;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.model.Space;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.model.kernels.KernelChoice;
import umwelt.planning.InformationGain;
import umwelt.planning.PlanCost;
import umwelt.planning.Search;
import umwelt.scenario.Experiment;
import umwelt.scenario.MemoryEstimate;
import umwelt.scenario.ScenarioSource;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.files.Attachments;
import umwelt.scenario.files.Defaults;
import umwelt.scenario.files.InputFiles;
import umwelt.scenario.files.ModelLoader;
import umwelt.scenario.files.ScenarioParameters;
import umwelt.scenario.files.Section;
import umwelt.scenario.sweep.Overrides;
import umwelt.scenario.text.Tree;
import umwelt.store.FolderEstimate;
import umwelt.world.World;
import umwelt.world.WorldKind;
import umwelt.world.shared.Role;
import umwelt.world.shared.SharedWorld;

@Command(
    name = "check",
    description = "Validates a scenario or model file, and prints its sizes and cost.")
final class CheckCommand implements Callable<Integer> {
  private static final int HORIZONS_SHOWN = 3;
  private static final String TRIAL_SIDE = "20";
  private static final double LARGE_FILE = 5e8;
  private static final double MANY_JOINT_OUTCOMES = 1e4;

  @Parameters(paramLabel = "FILE", description = "A scenario, or a model's or a world's file.")
  Path file = Path.of("");

  @Mixin ScenarioOptions options = new ScenarioOptions();

  private final Terminal terminal;

  CheckCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    String text = InputFiles.text(file);
    if (file.toString().toLowerCase(Locale.ROOT).endsWith(".world")
        || ModelFiles.isModel(file.toString(), text)) {
      checkAlone(text);
    } else {
      try (ScenarioOptions open = options) {
        ScenarioSource source = ScenarioSource.of(file);
        boolean onlyFitted = source.lacksSizes(open.overrides());
        Experiment experiment =
            open.loader(onlyFitted ? source.fitted() : source, terminal).load(List.of());
        DataLayout.check(experiment);
        checkScenario(experiment);
        if (onlyFitted) {
          terminal.print(
              "No population has a size, so it serves fit and recover. To run it, give each one.");
        }
      }
    }
    return 0;
  }

  /** A model or a world by itself, with the parameters that --set gives. */
  private void checkAlone(String text) {
    Tree given = Overrides.read(options.overrides(), terminal::note);
    if (!given.without(ScenarioParameters.KEY).children().isEmpty()) {
      terminal.note(
          "--set and --seed have no effect on a model file, except to set parameters. Check the"
              + " scenario that names it");
    }
    String name = file.toString();
    Attachments attachments =
        new Attachments(typed -> InputFiles.bytes(Path.of(typed)), terminal::note).of(given);
    boolean rules = name.toLowerCase(Locale.ROOT).endsWith(".world");
    try {
      if (rules || ModelFiles.isTeam(name, text)) {
        Tree keys =
            Tree.section(
                Map.of(
                    "type",
                    Tree.text(rules ? "rules" : "model", name),
                    "file",
                    Tree.text(name, name)),
                name);
        World world = withWhatItNeeds(keys, attachments);
        terminal.print(file + " is a valid world.");
        if (world instanceof SharedWorld shared) {
          shared
              .space()
              .ifPresent(
                  space ->
                      line(
                          "space",
                          "it needs one from its scenario, and was tried on " + inWords(space)));
          changes(shared);
        }
        sizes(world);
        line("measures", Names.list(world.measures()));
      } else {
        checkModel(new ModelLoader(attachments, name, false, ModelLoader.Designer.ONE_STEP).load());
      }
    } catch (BadInputException fault) {
      boolean unnamed =
          attachments.parameters().names().isEmpty()
              && String.valueOf(fault.getMessage()).contains("a parameter.");
      throw unnamed
          ? new BadInputException(
              fault.getMessage()
                  + "\n"
                  + "  If it uses parameters, check its scenario, or give them with --set"
                  + " parameters.NAME=VALUE")
          : fault;
    }
  }

  /** A world by itself has no network and no space, so it is lent what its fault asks for. */
  private static World withWhatItNeeds(Tree keys, Attachments attachments) {
    try {
      return configure(keys, attachments);
    } catch (BadInputException fault) {
      String message = String.valueOf(fault.getMessage());
      String tried = keys.get(List.of("space", "type")).text();
      if (message.contains("world.network") && keys.get("network").is(Tree.Kind.NULL)) {
        return withWhatItNeeds(keys.with("network", Tree.text("none", keys.origin())), attachments);
      } else if (message.matches("(?s).*\\b(space|grid|plane)\\b.*") && !tried.equals("plane")) {
        Tree type = Tree.text(tried.equals("grid") ? "plane" : "grid", keys.origin());
        Tree space =
            Tree.section(
                Map.of("type", type, "size", Tree.text(TRIAL_SIDE, keys.origin())), keys.origin());
        try {
          return withWhatItNeeds(keys.with("space", space), attachments);
        } catch (BadInputException further) {
          // A file that wants a grid is better served by its fault on one.
          throw tried.equals("grid") && String.valueOf(further.getMessage()).contains("grid")
              ? fault
              : further;
        }
      }
      throw fault;
    }
  }

  private static World configure(Tree keys, Attachments attachments) {
    Defaults defaults = new Defaults(List.of());
    WorldKind kind = defaults.kind(new Section(keys, "world", attachments));
    return kind.configure(new Section(defaults.ofWorld(kind).overlaid(keys), "world", attachments));
  }

  private static String inWords(Space space) {
    return "a %s of %s × %s%s, with %s distance%s%s"
        .formatted(
            space.isGrid() ? "grid" : "plane",
            Numbers.brief(space.width(), 8),
            Numbers.brief(space.height(), 8),
            space.wraps() ? " that wraps" : "",
            Names.keyword(space.metric()),
            space.walls().isEmpty()
                ? ""
                : ", " + Numbers.count(space.walls().cardinality(), "wall"),
            space.isGrid() && space.capacity() != Space.UNLIMITED
                ? " and room for " + Numbers.count(space.capacity(), "agent") + " on a cell"
                : "");
  }

  private void changes(SharedWorld world) {
    if (world.hasLives()) {
      line("lives", "agents can be born, die or change roles; lives.csv will list them");
    }
    if (world.changesLinks()) {
      line("links", "they can change; link-changes.csv will say how");
    }
  }

  /** The estimates are for the first agents, since nothing tells how many will be born. */
  private void growth(Experiment experiment, int threads) {
    Scenario first = experiment.condition(0);
    terminal.print(
        "These figures are for the first agents. Each birth adds about "
            + Numbers.brief(FolderEstimate.perBirth(experiment), 2)
            + " bytes to the folder"
            + (grows(first)
                ? ", and with every world at its limit the run would need about "
                    + MemoryEstimate.inWords(MemoryEstimate.whenFull(first, threads))
                    + " of memory."
                : "."));
  }

  private static boolean grows(Scenario scenario) {
    int founders = scenario.assignment().mostInAWorld();
    return scenario.schedule().first() instanceof SharedWorld world
        && world.mostAgents(founders) > founders;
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
    if (first.schedule().first() instanceof SharedWorld shared) {
      shared.space().ifPresent(space -> line("space", inWords(space)));
      changes(shared);
      if (grows(first)) {
        line(
            "limit",
            Numbers.count(shared.mostAgents(first.assignment().mostInAWorld()), "agent")
                + " in a world, which world.most-agents sets");
      }
    }
    sizes(first.schedule().first());
    if (first.schedule().first() instanceof SharedWorld shared && shared.hasNetwork()) {
      network(
          first.instance(shared, first.streams(0), 0).links(),
          first.assignment().seating(0).agents());
    }
    experiment.networkReadings().forEach(reading -> line("file", reading));
    experiment.traitReadings().forEach(reading -> line("traits", reading));
    line("measures", Names.list(experiment.measures()));
    for (Population population : first.populations()) {
      terminal.print(
          "\nPopulation "
              + population.name()
              + ": "
              + Numbers.count(population.size(), "agent")
              + (population.design().isPresent()
                  ? ""
                  : population.newAgent(first.streams(0), 0).script().isPresent()
                      ? ", by script"
                      : ", a baseline"));
      population
          .design()
          .filter(
              design ->
                  first.schedule().first() instanceof SharedWorld
                      || design.model().structure().keepsAny())
          .ifPresent(design -> sizes(design.model().structure()));
      population.design().ifPresent(this::describe);
    }
    terminal.print(
        "\nIn all: "
            + Numbers.count(decisions, "decision")
            + ", in about "
            + MemoryEstimate.inWords(memory.total())
            + " of memory.");
    terminal.print("A long run here does its arithmetic with " + KernelChoice.describe() + ".");
    FolderEstimate folder = FolderEstimate.of(experiment);
    terminal.print(
        "The run folder will take about "
            + MemoryEstimate.inWords(folder.total())
            + (folder.episodes() < LARGE_FILE
                ? "."
                : ", with "
                    + MemoryEstimate.inWords(folder.episodes())
                    + " in episodes.csv. written-agents = 100 would keep only a sample there."));
    if (first.hasLives()) {
      growth(experiment, Runtime.getRuntime().availableProcessors());
    }
  }

  private void describe(AgentDesign design) {
    Structure structure = design.model().structure();
    Blocks blocks = Blocks.linked(structure);
    line(
        "infers",
        Names.keyword(design.inference())
            + ", over "
            + Numbers.count(structure.everything().states(), "joint state")
            + (design.inference() == Inference.EXACT && blocks.count() > 1
                ? ", as "
                    + blocks.count()
                    + " independent blocks with "
                    + Numbers.count(blocks.offset(blocks.count()), "state")
                    + " in all"
                : ""));

    line("learns", learned(design.model()));
    line("decision", decision(design));
    adviseOnJointOutcomes(design);
  }

  /** Senses that tell little or have no noise are cheap together, so the cost must be high too. */
  private void adviseOnJointOutcomes(AgentDesign design) {
    List<Variable> modalities = design.model().structure().modalities();
    double apart = modalities.stream().mapToDouble(Variable::size).sum();
    double joint = modalities.stream().mapToDouble(Variable::size).reduce(1, (a, b) -> a * b);
    PlanCost cost = design.cost();
    if (design.planning().search() == Search.POLICIES
        && design.planning().informationGain() == InformationGain.PER_STEP
        && joint >= Math.max(MANY_JOINT_OUTCOMES, 10 * apart)
        && cost.operations() > MANY_JOINT_OUTCOMES * cost.beliefs()) {
      line(
          "advice",
          "each belief weighs up to "
              + Numbers.count(joint, "joint outcome")
              + ". planning.information-gain = per-modality weighs "
              + Numbers.count(apart)
              + ", but counts twice what two senses both tell");
    }
  }

  private void sizes(World world) {
    if (!(world instanceof SharedWorld shared)) {
      sizes(world.model().structure());
      return;
    }
    line("factors", variables(world.model().factors()));
    for (Role role : shared.roles()) {
      if (!role.name().isEmpty()) {
        line("role", role.name());
      }
      line("modalities", role.modalities().isEmpty() ? "none" : variables(role.modalities()));
      line("actions", role.actions().size() + ": " + Names.list(role.actions()));
    }
  }

  private void network(Links links, int seats) {
    IntSummaryStatistics degrees =
        IntStream.range(0, seats)
            .map(seat -> links.isComplete() ? seats - 1 : links.start(seat + 1) - links.start(seat))
            .summaryStatistics();
    line(
        "network",
        Numbers.count(seats, "seat")
            + " in the first world, with "
            + Numbers.count(degrees.getMin())
            + (degrees.getMin() == degrees.getMax()
                ? " neighbours each"
                : " to "
                    + Numbers.count(degrees.getMax())
                    + " neighbours, and "
                    + Numbers.brief(degrees.getAverage(), 3)
                    + " on average"));
  }

  private void sizes(Structure structure) {
    line(
        "factors",
        variables(structure.factors())
            + "; "
            + Numbers.count(structure.everything().states(), "joint state"));
    if (structure.keepsAny()) {
      line(
          "kept",
          variables(
                  Arrays.stream(structure.kept().factors())
                      .mapToObj(structure.factors()::get)
                      .toList())
              + "; the belief goes on into the next episode");
    }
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

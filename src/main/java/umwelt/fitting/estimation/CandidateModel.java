package umwelt.fitting.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.agent.AgentDesign;
import umwelt.agent.RandomActions;
import umwelt.agent.SimulatedAgent;
import umwelt.episode.AgentStepper;
import umwelt.episode.JobContext;
import umwelt.fitting.data.DataReader;
import umwelt.fitting.data.StudyDesign;
import umwelt.formats.rules.Script;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.planning.Selection;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Distribution;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.files.Section;

/** A population, taken as a model of how participants choose. Its drawn settings are free. */
public final class CandidateModel {
  /**
   * A prior with this many standard deviations inside its setting's limits is not worth a warning.
   */
  private static final double INSIDE = 2.5;

  private static final int MOST_LEVELS = 12;

  private final JobContext job;
  private final Population population;
  private final int firstAgent;
  private final @Nullable Script script;
  private final List<FreeSetting> drawn = new ArrayList<>();
  private final Contrasts contrasts;
  private final List<FreeSetting> free;

  /** Those whose distribution has no width. */
  private final Map<String, Double> fixed = new HashMap<>();

  /** By the names that they have as participants. None unless the population has a table. */
  private final Map<String, SimulatedAs> simulatedAgents = new HashMap<>();

  private record SimulatedAs(Population population, int agent) {}

  private CandidateModel(
      JobContext job,
      int index,
      StudyDesign design,
      List<String> levels,
      Consumer<String> warnings) {
    this.job = job;
    population = job.scenario.populations().get(index);
    firstAgent = job.scenario.assignment().firstAgent(index);
    if (population.design().filter(own -> own.selection() == Selection.BEST).isPresent()) {
      throw new BadInputException(
          path("planning.action")
              + ": under best the likelihood is a step function, which cannot be fitted. Use"
              + " sample, and free planning.precision or planning.action-precision");
    }
    population.requireTraitsWithoutWorld();
    for (Population simulated :
        population.traitReading().isEmpty() ? List.<Population>of() : job.scenario.populations()) {
      for (int agent = 0; agent < simulated.size(); agent++) {
        simulatedAgents.put(
            DataReader.nameOfAgent(simulated.name(), agent), new SimulatedAs(simulated, agent));
      }
    }
    for (int i = 0; i < population.drawnKeys().size(); i++) {
      add(
          new FreeSetting(population.drawnKeys().get(i), population.distributions().get(i)),
          warnings);
    }
    contrasts = Contrasts.of(List.copyOf(drawn), design, levels);
    free = contrasts.all(design);
    script = Optional.ofNullable(baseline()).flatMap(SimulatedAgent::script).orElse(null);
  }

  /** One for each population. {@code conditions} are those that the study's episodes have. */
  public static List<CandidateModel> of(
      Experiment experiment, List<String> conditions, Consumer<String> warnings) {
    if (experiment.conditions() > 1) {
      throw new BadInputException(
          "sweep: a fit compares populations, not conditions. Give each value of "
              + Names.list(experiment.sweptKeys())
              + " a population of its own, or choose one with --set");
    }
    Scenario scenario = experiment.condition(0);
    if (scenario.hasMessages()) {
      throw new BadInputException(
          "messages.send: recorded data do not hold what a participant heard. Show it as a modality"
              + " instead");
    }
    JobContext job = new JobContext(scenario, 0, experiment.measures(), UnaryOperator.identity());
    StudyDesign design = new StudyDesign(experiment);
    List<String> levels =
        design.condition.isEmpty()
            ? List.of()
            : design.levels(
                design.condition, conditions.stream().filter(level -> !level.isEmpty()));
    if (levels.size() > MOST_LEVELS) {
      throw design.section.fault(
          "condition",
          design.condition
              + " has "
              + Numbers.count(levels.size(), "value")
              + ", and each would get settings of its own. Name a column with at most "
              + MOST_LEVELS);
    } else if (levels.size() == 1) {
      warnings.accept(
          "data.condition has no effect, because every choice has "
              + design.condition
              + " = "
              + levels.get(0));
    }
    List<CandidateModel> models =
        IntStream.range(0, scenario.populations().size())
            .mapToObj(index -> new CandidateModel(job, index, design, levels, warnings))
            .toList();
    design
        .texts("by-condition")
        .forEach(typed -> requireSetting(models, typed, design.section, "by-condition"));
    return models;
  }

  /** Refuses a name, under a key, that is no free setting of any model. */
  public static void requireSetting(
      List<CandidateModel> models, String typed, Section section, String key) {
    List<String> keys =
        models.stream()
            .flatMap(model -> model.drawn.stream())
            .map(FreeSetting::key)
            .distinct()
            .toList();
    if (keys.stream().noneMatch(known -> Contrasts.isMeant(known, typed))) {
      throw section.fault(key, typed + " is not a free setting. " + Names.advice(typed, keys));
    }
  }

  public String name() {
    return population.name();
  }

  public Population population() {
    return population;
  }

  public Contrasts contrasts() {
    return contrasts;
  }

  /** Those of the scenario. */
  public SettingPriors priors() {
    return new SettingPriors(free);
  }

  /** The entries of x. */
  public List<FreeSetting> free() {
    return free;
  }

  /** The rules of a population that follows a script. */
  public Optional<Script> script() {
    return Optional.ofNullable(script);
  }

  /** Whether it is chance itself. */
  public boolean isRandom() {
    return baseline() instanceof RandomActions;
  }

  /** Refuses a script whose likelihood would be that of one draw among many. */
  public void requireExact() {
    List<String> draws = script().map(Script::hiddenDraws).orElse(List.of());
    if (!draws.isEmpty()) {
      throw new BadInputException(
          path("script")
              + ": "
              + String.join("; ", draws)
              + ". The data do not say what was drawn, so a fit would score one draw, and change"
              + " with the seed. Give each factor a start, as in \"side starts left\", and keep all"
              + " chance in the probabilities of the rules for action. To compare starts, give each"
              + " a population");
    }
  }

  /** The number of the agent that has a participant's traits. */
  public int agentOf(String participant) {
    SimulatedAs origin = simulatedAgents.get(participant);
    if (origin == null) {
      return population.agentOf(participant);
    }
    return origin.population.equals(population)
        ? origin.agent
        : population.agentOf(origin.population.idOf(origin.agent).orElse(participant));
  }

  /** A new agent with a participant's traits, whose free settings are at x. */
  public AgentStepper agent(String participant, double[] x, String condition) {
    return agent(job, participant, x, condition);
  }

  /** The same with the random streams of another job. */
  public AgentStepper agent(JobContext own, String participant, double[] x, String condition) {
    return new AgentStepper(own, agentInJob(participant), settings(x, condition));
  }

  /** That agent's number, counted through all populations. */
  public int agentInJob(String participant) {
    return firstAgent + agentOf(participant);
  }

  /** By key. */
  public Map<String, Double> settings(double[] x, String condition) {
    Map<String, Double> settings = new HashMap<>(fixed);
    int level = contrasts.levels().indexOf(condition);
    for (int i = 0; i < drawn.size(); i++) {
      settings.put(drawn.get(i).key(), drawn.get(i).value(contrasts.at(x, i, level)));
    }
    return settings;
  }

  /** The names of its script's measures. */
  public List<String> measures() {
    return script().map(Script::measures).orElse(List.of());
  }

  int actions() {
    return population
        .design()
        .map(AgentDesign::model)
        .orElse(job.scenario.schedule().first().model())
        .structure()
        .actions();
  }

  public boolean allows(double[] x) {
    return contrasts.allows(x);
  }

  /** A typical agent; none of a population with a model, whose agents are costly to make. */
  private @Nullable SimulatedAgent baseline() {
    return population.design().isPresent() ? null : population.newAgent(Map.of(), 0, 1);
  }

  private void add(FreeSetting setting, Consumer<String> warnings) {
    Distribution prior = setting.prior();
    double[] numbers = prior.numbers();
    String place = prior.origin() + ": " + path(setting.key());
    if (prior.shape().isNormal()
        ? numbers[1] == 0
        : Arrays.stream(numbers).distinct().count() == 1) {
      fixed.put(setting.key(), prior.whole() ? Math.floor(numbers[0] + 0.5) : numbers[0]);
      return;
    } else if (setting.key().matches("learning\\..*\\.seed")) {
      throw new BadInputException(
          place.replaceFirst("seed$", "prior")
              + ": random counts cannot be fitted. Use flat or model, and free the strength");
    } else if (prior.whole() || prior.shape().isList()) {
      throw new BadInputException(
          place
              + (prior.whole() ? ": a whole number" : ": a list of values")
              + " cannot be searched. Give each value a population of its own, and they are"
              + " compared as models");
    } else if (setting.key().matches("q-learning\\.(?!epsilon).*")
        && Objects.requireNonNull(baseline()).isGreedy()) {
      throw new BadInputException(
          place
              + ": a Q-learner takes its best action, so the likelihood is a step function of this."
              + " Set q-learning.precision for a softmax, or give this a number and free q-learning.epsilon");
    }
    if (!setting.allows(setting.mean() - INSIDE * setting.sd())
        || !setting.allows(setting.mean() + INSIDE * setting.sd())) {
      warnings.accept(
          place
              + ": its prior reaches beyond the setting's limits, and a fit that ends on a limit"
              + " has no evidence. Use "
              + (prior.most() == 1 ? "logit-normal" : "log-normal"));
    }
    drawn.add(setting);
  }

  private String path(String key) {
    return "populations." + name() + "." + key;
  }
}

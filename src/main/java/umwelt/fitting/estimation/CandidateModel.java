package umwelt.fitting.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
import umwelt.formats.rules.Script;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.planning.Selection;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Distribution;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;

/** A population, taken as a model of how participants choose. Its drawn settings are free. */
public final class CandidateModel {
  /**
   * A prior with this many standard deviations inside its setting's limits is not worth a warning.
   */
  private static final double INSIDE = 2.5;

  private final JobContext job;
  private final Population population;
  private final int firstAgent;
  private final List<FreeSetting> free = new ArrayList<>();

  /** Those whose distribution has no width. */
  private final Map<String, Double> fixed = new HashMap<>();

  /** By the names that they have as participants. None unless the population has a table. */
  private final Map<String, SimulatedAs> simulatedAgents = new HashMap<>();

  private record SimulatedAs(Population population, int agent) {}

  private CandidateModel(JobContext job, int index, Consumer<String> warnings) {
    this.job = job;
    population = job.scenario.populations().get(index);
    firstAgent = job.scenario.assignment().firstAgent(index);
    if (population.design().filter(design -> design.selection() == Selection.BEST).isPresent()) {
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
  }

  /** One for each population. */
  public static List<CandidateModel> of(Experiment experiment, Consumer<String> warnings) {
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
    return IntStream.range(0, scenario.populations().size())
        .mapToObj(index -> new CandidateModel(job, index, warnings))
        .toList();
  }

  public String name() {
    return population.name();
  }

  public Population population() {
    return population;
  }

  public List<FreeSetting> free() {
    return free;
  }

  /** The rules of a population that follows a script. */
  public Optional<Script> script() {
    return Optional.ofNullable(baseline()).flatMap(SimulatedAgent::script);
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
  public AgentStepper agent(String participant, double[] x) {
    Map<String, Double> settings = new HashMap<>(fixed);
    for (int i = 0; i < x.length; i++) {
      settings.put(free.get(i).key(), free.get(i).value(x[i]));
    }
    return new AgentStepper(job, firstAgent + agentOf(participant), settings);
  }

  int actions() {
    return population
        .design()
        .map(AgentDesign::model)
        .orElse(job.scenario.schedule().first().model())
        .structure()
        .actions();
  }

  /** The priors' means. */
  double[] centre() {
    return free.stream().mapToDouble(FreeSetting::mean).toArray();
  }

  boolean allows(double[] x) {
    return IntStream.range(0, x.length).allMatch(i -> free.get(i).allows(x[i]));
  }

  double lnPrior(double[] x) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += free.get(i).lnDensity(x[i]);
    }
    return sum;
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
    } else if (setting.key().matches("q-learning\\.(?!epsilon).*")) {
      throw new BadInputException(
          place
              + ": a Q-learner takes its best action, so the likelihood is a step function of this."
              + " Give it a number, and free q-learning.epsilon");
    }
    if (!setting.allows(setting.mean() - INSIDE * setting.sd())
        || !setting.allows(setting.mean() + INSIDE * setting.sd())) {
      warnings.accept(
          place
              + ": its prior reaches beyond the setting's limits, and a fit that ends on a limit"
              + " has no evidence. Use "
              + (prior.most() == 1 ? "logit-normal" : "log-normal"));
    }
    free.add(setting);
  }

  private String path(String key) {
    return "populations." + name() + "." + key;
  }
}

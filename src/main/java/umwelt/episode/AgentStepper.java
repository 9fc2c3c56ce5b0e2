package umwelt.episode;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import umwelt.agent.AgentDesign;
import umwelt.agent.EpisodeEnd;
import umwelt.agent.Experience;
import umwelt.agent.Explanation;
import umwelt.agent.SimulatedAgent;
import umwelt.formats.rules.Script;
import umwelt.model.BadInputException;
import umwelt.results.rows.Trace;
import umwelt.scenario.condition.AgentType;
import umwelt.scenario.condition.NameMapping;
import umwelt.scenario.condition.Population;

/** Takes one agent through its episodes. It holds the agent, its random stream and its trace. */
public final class AgentStepper {
  /** The reply of an agent that waits, and the reply to an episode's last observation. */
  public static final int NO_ACTION = -1;

  private static final double[] NO_BELIEFS = {};

  private final JobContext job;
  private final Population population;

  /** Its founder's, whose drawn settings it has, if it was born in the run. */
  private final int number;

  /** Its own number then, and otherwise 0. */
  private final long child;

  private byte[] start = AgentStates.none();
  private @Nullable Map<String, Double> settings;
  private AgentType type;
  private byte[] saved;
  private boolean inherits;
  private @Nullable SimulatedAgent agent;
  private @Nullable RandomGenerator random;
  private List<Trace.Step> trace = List.of();
  private List<double[]> scriptedSteps = List.of();
  private int episode = 1;
  private double[] traits = Observation.NO_TRAITS;
  private @Nullable EpisodeEnd end;
  private double discountedReward;

  /** NaN before an episode's first observation. */
  private double discount;

  /** {@code agent} counts through the job, and {@code saved} is empty for a new agent. */
  public AgentStepper(JobContext job, int agent, byte[] saved) {
    this(job, agent, 0, saved, null);
  }

  /**
   * A descendant of that agent, with a {@code child}'s number. For 0 it is the agent itself. {@code
   * inherits} says that the saved state is its parent's.
   */
  public AgentStepper(JobContext job, int agent, long child, byte[] saved, boolean inherits) {
    this(job, agent, child, saved, null);
    this.inherits = inherits;
  }

  /** A new agent, with these values in place of the settings that it would draw. */
  public AgentStepper(JobContext job, int agent, Map<String, Double> settings) {
    this(job, agent, 0, AgentStates.none(), settings);
  }

  private AgentStepper(
      JobContext job, int agent, long child, byte[] saved, @Nullable Map<String, Double> settings) {
    this.child = child;
    this.settings = settings;
    this.job = job;
    this.saved = saved;
    int index = job.scenario.assignment().populationOf(agent);
    population = job.scenario.populations().get(index);
    number = agent - job.scenario.assignment().firstAgent(index);
    AgentStates.madeFor(saved)
        .ifPresent(
            made -> {
              episode = made.episode();
              traits = made.traits();
            });
    type = population.type(number, episode);
  }

  /**
   * Between episodes: gives it other values of its drawn settings. It keeps what it has learned.
   */
  public void change(Map<String, Double> values) throws IOException {
    SimulatedAgent before = agent;
    saved = save();
    settings = values;
    if (before != null) {
      SimulatedAgent after = newAgent();
      AgentType.requireSameCounts(before, after, episode);
      load(after);
    }
  }

  /** The agent as it is just before an observation. It must not be changed. */
  public SimulatedAgent before(Observation seen) throws IOException {
    enter(seen);
    return agent();
  }

  /** Shows the agent an observation, and returns its action in the world's numbering. */
  public int step(Observation seen) throws IOException {
    return step(seen, null, 0);
  }

  /** The same, while the observer of its world looks into it. */
  public int step(Observation seen, @Nullable WorldObserver observer, int row) throws IOException {
    RandomGenerator stream = enter(seen);
    SimulatedAgent actor = agent();
    discountedReward += Double.isNaN(discount) ? seen.reward() : discount * seen.reward();
    discount = Double.isNaN(discount) ? 1 : discount * job.discount(actor);
    show(actor, type.mapping(), seen);
    if (observer != null) {
      observer.look(row, actor, type.mapping(), seen);
    }
    Observation.Truth truth = seen.truth();
    Trace.Step step = truth == null ? null : Tracer.look(actor, type.mapping(), seen, truth);
    end = seen.end();
    int action = NO_ACTION;
    if (seen.prompt() == Observation.Prompt.ACT) {
      action = type.mapping().worldAction(actor.act(stream));
    } else if (!seen.isLast()) {
      actor.pass();
    }
    if (step != null) {
      trace.add(Tracer.withAction(step, action));
      scriptedSteps.add(job.scriptValues(actor, type, Script.Execution::stepMeasures));
    }
    return action;
  }

  /**
   * The same step with a recorded action, or {@link #NO_ACTION}. It returns the probability that
   * the agent gave that action, and 1 for none. {@code beforeActing} may look at the agent, but
   * must not change it.
   */
  public double follow(
      Observation seen, int action, BiConsumer<SimulatedAgent, NameMapping> beforeActing)
      throws IOException {
    enter(seen);
    SimulatedAgent actor = agent();
    show(actor, type.mapping(), seen);
    end = seen.end();
    beforeActing.accept(actor, type.mapping());
    if (action == NO_ACTION) {
      if (!seen.isLast()) {
        actor.pass();
      }
      return 1;
    }
    int own = type.mapping().ownAction(action);
    if (own < 0) {
      throw new BadInputException(
          "its model does not have the action "
              + job.scenario.schedule().first().model().actions().get(action));
    }
    double probability = actor.actionProbabilities()[own];
    actor.took(own);
    return probability;
  }

  /**
   * Takes the agent through a whole recorded episode, and keeps all that it computes. A baseline
   * has none of that.
   */
  public Optional<Explanation> explain(List<Observation> seen, List<Integer> actions)
      throws IOException {
    enter(seen.get(0));
    EpisodeEnd how = Objects.requireNonNull(seen.get(seen.size() - 1).end());
    List<Integer> own = actions.stream().map(type.mapping()::ownAction).toList();
    return agent()
        .explainable()
        .map(modelled -> Explainer.explain(modelled, type.mapping(), seen, own, how));
  }

  /** What the agent tells its neighbours about an observation that it has yet to take in. */
  public Map<String, double[]> speak(Observation seen) throws IOException {
    enter(seen);
    return agent()
        .message(
            type.mapping().outcomes(seen.outcomes()), type.sending() == AgentType.Sending.EVIDENCE);
  }

  /** The agent's present answers to the world's probes. */
  public double[] beliefs() throws IOException {
    return job.measuresBeliefs ? type.beliefs(agent()) : NO_BELIEFS;
  }

  /** All of a step that comes before the choice. A run and an explanation both take it. */
  static void show(SimulatedAgent agent, NameMapping mapping, Observation seen) {
    int[] outcomes = mapping.outcomes(seen.outcomes());
    AgentDesign listener = seen.heard().isEmpty() ? null : agent.findDesign().orElse(null);
    if (listener != null) {
      Inbox inbox = new Inbox(listener, mapping, seen.heard());
      agent.observe(outcomes, seen.reward(), inbox.lnWeights(), inbox.steps());
    } else {
      agent.observe(outcomes, seen.reward());
    }
    if (seen.isMaskKnown()) {
      agent.allow(mapping.mask(seen.mask()));
    } else {
      agent.maskUnknown();
    }
  }

  /** Whether the agent has had its episode's last observation, so that it can finish. */
  public boolean isOver() {
    return end != null;
  }

  /** Lets the agent learn from the episode that is over, and measures it. */
  public AgentOutcome finish() throws IOException {
    EpisodeEnd how = Objects.requireNonNull(end, "the episode is not over");
    double[] scripted = job.scriptValues(agent(), type, Script.Execution::measures);
    Experience experience = learn();
    AgentOutcome outcome =
        new AgentOutcome(
            experience,
            job.modelError(agent(), type, episode),
            discountedReward,
            trace,
            how,
            scripted,
            scriptedSteps,
            start);
    start = AgentStates.none();
    trace = List.of();
    scriptedSteps = List.of();
    return outcome;
  }

  /** Only lets it learn. */
  public Experience learn() throws IOException {
    Experience experience = agent().learn(Objects.requireNonNull(end, "the episode is not over"));
    end = null;
    random = null;
    return experience;
  }

  /** The agent between episodes, as bytes. */
  public byte[] save() throws IOException {
    return agent == null && !inherits
        ? saved
        : AgentStates.save(
            agent(), population.changes() ? new AgentStates.MadeFor(episode, traits) : null);
  }

  /** The agent as an error message names it. */
  public String name() {
    return "agent " + (child > 0 ? child : number) + " of population " + population.name();
  }

  /** Begins the observation's episode, unless it has begun, and returns its stream. */
  private RandomGenerator enter(Observation seen) throws IOException {
    if (random != null && seen.episode() == episode) {
      return random;
    }
    AgentType now = population.type(number, seen.episode());
    SimulatedAgent before = null;
    if ((agent != null || AgentStates.madeFor(saved).isPresent())
        && (!now.equals(type) || type.differs(episode, traits, seen.episode(), seen.traits()))) {
      // Its parameters have changed, and it keeps what it has learned.
      before = agent();
      saved = save();
      agent = null;
    }
    episode = seen.episode();
    traits = seen.traits();
    type = now;
    if (before != null) {
      SimulatedAgent after = newAgent();
      AgentType.requireSameCounts(before, after, episode);
      load(after);
    }
    RandomGenerator stream =
        child > 0
            ? job.streams.child(child, episode)
            : job.streams.agent(population.tag(), number, episode);
    random = stream;
    trace = seen.truth() == null ? List.of() : new ArrayList<>();
    scriptedSteps = seen.truth() == null ? List.of() : new ArrayList<>();
    discountedReward = 0;
    discount = Double.NaN;
    SimulatedAgent beginning = agent();
    if (seen.truth() != null && seen.truth().detail() == Detail.EXPLANATION) {
      start = save();
    }
    beginning.begin(stream, episode);
    return stream;
  }

  /** The agent is made at first use, so that a failure to make it is reported like any other. */
  private SimulatedAgent agent() throws IOException {
    return agent == null ? load(newAgent()) : agent;
  }

  private SimulatedAgent newAgent() {
    return settings == null
        ? job.newAgent(population, number, episode, traits)
        : population.newAgent(settings, number, episode);
  }

  private SimulatedAgent load(SimulatedAgent made) throws IOException {
    agent = AgentStates.load(made, saved, inherits);
    inherits = false;
    saved = AgentStates.none();
    return made;
  }
}

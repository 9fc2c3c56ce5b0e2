package umwelt.episode;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import umwelt.agent.ActiveInference;
import umwelt.agent.EpisodeEnd;
import umwelt.agent.Experience;
import umwelt.agent.SimulatedAgent;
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
  private final int number;
  private AgentType type;
  private byte[] saved;
  private @Nullable SimulatedAgent agent;
  private @Nullable RandomGenerator random;
  private List<Trace.Step> trace = List.of();
  private int episode = 1;
  private @Nullable EpisodeEnd end;
  private double discountedReward;

  /** NaN before an episode's first observation. */
  private double discount;

  /** {@code agent} counts through the job, and {@code saved} is empty for a new agent. */
  public AgentStepper(JobContext job, int agent, byte[] saved) {
    this.job = job;
    this.saved = saved;
    int index = job.scenario.assignment().populationOf(agent);
    population = job.scenario.populations().get(index);
    number = agent - job.scenario.assignment().firstAgent(index);
    type = population.type(number, episode);
  }

  /** Shows the agent an observation, and returns its action in the world's numbering. */
  public int step(Observation seen) throws IOException {
    RandomGenerator stream = enter(seen);
    SimulatedAgent actor = agent();
    discountedReward += Double.isNaN(discount) ? seen.reward() : discount * seen.reward();
    discount = Double.isNaN(discount) ? 1 : discount * job.discount(actor);
    show(actor, type.mapping(), seen);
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
    }
    return action;
  }

  /** What the agent tells its neighbours about an observation that it has yet to take in. */
  public Map<String, double[]> speak(Observation seen) throws IOException {
    enter(seen);
    return agent() instanceof ActiveInference modelled
        ? modelled.message(
            type.mapping().outcomes(seen.outcomes()), type.sending() == AgentType.Sending.EVIDENCE)
        : Map.of();
  }

  /** The agent's present answers to the world's probes. */
  public double[] beliefs() throws IOException {
    return job.measuresBeliefs ? type.beliefs(agent()) : NO_BELIEFS;
  }

  /** All of a step that comes before the choice. A run and an explanation both take it. */
  static void show(SimulatedAgent agent, NameMapping mapping, Observation seen) {
    int[] outcomes = mapping.outcomes(seen.outcomes());
    if (!seen.heard().isEmpty() && agent instanceof ActiveInference modelled) {
      Inbox inbox = new Inbox(modelled.design(), mapping, seen.heard());
      modelled.observe(outcomes, inbox.lnWeights(), inbox.steps());
    } else {
      agent.observe(outcomes, seen.reward());
    }
    agent.allow(mapping.mask(seen.mask()));
  }

  /** Whether the agent has had its episode's last observation, so that it can finish. */
  public boolean isOver() {
    return end != null;
  }

  /** Lets the agent learn from the episode that is over. */
  public AgentOutcome finish() throws IOException {
    EpisodeEnd how = Objects.requireNonNull(end, "the episode is not over");
    Experience experience = agent().learn(how);
    AgentOutcome outcome =
        new AgentOutcome(
            experience, job.modelError(agent(), type, episode), discountedReward, trace, how);
    end = null;
    random = null;
    trace = List.of();
    return outcome;
  }

  /** The agent between episodes, as bytes. */
  public byte[] save() throws IOException {
    return AgentStates.save(agent());
  }

  /** The agent as an error message names it. */
  public String name() {
    return "agent " + number + " of population " + population.name();
  }

  /** Begins the observation's episode, unless it has begun, and returns its stream. */
  private RandomGenerator enter(Observation seen) throws IOException {
    if (random != null && seen.episode() == episode) {
      return random;
    }
    episode = seen.episode();
    AgentType now = population.type(number, episode);
    if (!now.equals(type) && agent != null) {
      // Its parameters have changed, and it keeps what it has learned.
      saved = save();
      agent = null;
    }
    type = now;
    RandomGenerator stream = job.streams.agent(population.tag(), number, episode);
    random = stream;
    trace = seen.truth() == null ? List.of() : new ArrayList<>();
    discountedReward = 0;
    discount = Double.NaN;
    agent().begin(stream);
    return stream;
  }

  /** The agent is made at first use, so that a failure to make it is reported like any other. */
  private SimulatedAgent agent() throws IOException {
    if (agent == null) {
      agent = AgentStates.load(job.newAgent(population, number, episode), saved);
      saved = AgentStates.none();
    }
    return agent;
  }
}

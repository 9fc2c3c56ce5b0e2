package umwelt.episode;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import umwelt.agent.EpisodeEnd;
import umwelt.agent.Experience;
import umwelt.agent.SimulatedAgent;
import umwelt.results.rows.Trace;
import umwelt.scenario.condition.Population;

/** Takes one agent through its episodes. It holds the agent, its random stream and its trace. */
public final class AgentStepper {
  /** The reply to an episode's last observation. */
  public static final int NO_ACTION = -1;

  private final JobContext job;
  private final int population;
  private final int number;

  private byte[] saved;
  private @Nullable SimulatedAgent agent;
  private @Nullable RandomGenerator random;
  private List<Trace.Step> trace = List.of();
  private int episode;
  private @Nullable EpisodeEnd end;
  private double discountedReward;
  private double discount;

  /** {@code agent} counts through the job, and {@code saved} is empty for a new agent. */
  public AgentStepper(JobContext job, int agent, byte[] saved) {
    this.job = job;
    this.saved = saved;
    population = job.scenario.assignment().populationOf(agent);
    number = agent - job.scenario.assignment().firstAgent(population);
  }

  /** Shows the agent an observation, and returns its action. */
  public int step(Observation seen) throws IOException {
    if (random == null || seen.episode() != episode) {
      episode = seen.episode();
      random = job.streams.agent(population().tag(), number, episode);
      trace = seen.truth() == null ? List.of() : new ArrayList<>();
      discountedReward = seen.reward();
      discount = 1;
    } else {
      discountedReward += discount * seen.reward();
      discount *= job.discount(agent());
    }
    SimulatedAgent actor = agent();
    show(actor, seen);
    Observation.Truth truth = seen.truth();
    Trace.Step step = truth == null ? null : Tracer.look(actor, seen, truth);
    end = seen.end();
    int action = seen.isLast() ? NO_ACTION : actor.act(random);
    if (step != null) {
      trace.add(Tracer.withAction(step, action));
    }
    return action;
  }

  /** All of a step that comes before the choice. A run and an explanation both take it. */
  static void show(SimulatedAgent agent, Observation seen) {
    agent.observe(seen.outcomes(), seen.reward());
    agent.allow(seen.mask());
  }

  /** Whether the agent has had its episode's last observation, so that it can finish. */
  public boolean isOver() {
    return end != null;
  }

  /** Lets the agent learn from the episode that is over. */
  public AgentOutcome finish() throws IOException {
    EpisodeEnd how = Objects.requireNonNull(end, "the episode is not over");
    Experience experience = agent().learn(how);
    double error = job.modelError(agent(), population, episode);
    AgentOutcome outcome = new AgentOutcome(experience, error, discountedReward, trace, how);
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
    return "agent " + number + " of population " + population().name();
  }

  /** The agent is made at first use, so that a failure to make it is reported like any other. */
  private SimulatedAgent agent() throws IOException {
    if (agent == null) {
      agent = AgentStates.load(job.newAgent(population, number), saved);
      saved = AgentStates.none();
    }
    return agent;
  }

  private Population population() {
    return job.scenario.populations().get(population);
  }
}

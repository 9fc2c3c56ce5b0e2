package umwelt.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import umwelt.agent.ActiveInference;
import umwelt.agent.AgentBuilder;
import umwelt.agent.Explanation;
import umwelt.episode.Explainer;
import umwelt.inference.History;

/** An episode's observations, and the actions between them. */
public record Trace(List<int[]> observations, List<Integer> actions) {
  /** Draws from the model under random actions. */
  public static Trace sample(DenseModel model, int steps, RandomGenerator random) {
    Trace trace = new Trace(new ArrayList<>(), new ArrayList<>());
    double[] prior = Vectors.of(model.states.length, model::initial);
    for (int step = 0; step < steps; step++) {
      int state = Vectors.draw(prior, random);
      int[] observation = new int[model.outcomes.length];
      Arrays.setAll(
          observation, m -> Vectors.draw(model.tables[m][model.column(m, state)], random));
      trace.observations.add(observation);
      if (step + 1 < steps) {
        int action = random.nextInt(model.actions.length);
        trace.actions.add(action);
        prior = Vectors.of(prior.length, next -> model.transition(next, state, action));
      }
    }
    return trace;
  }

  /** Outcomes drawn with no regard to the model, so often impossible. */
  public static Trace arbitrary(DenseModel model, int steps, RandomGenerator random) {
    Trace trace = sample(model, steps, random);
    trace.observations.forEach(seen -> Arrays.setAll(seen, m -> random.nextInt(model.outcomes[m])));
    return trace;
  }

  public int steps() {
    return observations.size();
  }

  public Trace first(int steps) {
    return new Trace(observations.subList(0, steps), actions.subList(0, steps - 1));
  }

  public History history() {
    History history = new History(observations.get(0).length);
    observations.forEach(history::addObservation);
    for (int step = 0; step < actions.size(); step++) {
      history.setAction(step, actions.get(step));
    }
    return history;
  }

  /** Takes the agent through the trace, and leaves the episode open. */
  public ActiveInference feed(ActiveInference agent) {
    for (int step = 0; step < steps(); step++) {
      agent.observe(observations.get(step), 0);
      if (step < actions.size()) {
        agent.took(actions.get(step));
      }
    }
    return agent;
  }

  public ActiveInference feed(AgentBuilder builder) {
    return feed(new ActiveInference(builder.build()));
  }

  public Explanation explain(AgentBuilder builder) {
    return Explainer.explain(new ActiveInference(builder.build()), observations, actions);
  }
}

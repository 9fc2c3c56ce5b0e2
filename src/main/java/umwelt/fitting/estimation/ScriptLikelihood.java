package umwelt.fitting.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import umwelt.agent.ScriptedAgent;
import umwelt.episode.Observation;
import umwelt.fitting.data.Participant;
import umwelt.fitting.data.RecordedEpisode;
import umwelt.formats.rules.Script;
import umwelt.formats.rules.ScriptSeats;
import umwelt.model.PortableMath;
import umwelt.scenario.condition.AgentType;
import umwelt.scenario.condition.NameMapping;

/**
 * The likelihood of a script at many points in one pass over the data. Each point has a seat, so
 * the rules are worked out by column.
 */
final class ScriptLikelihood {
  /** Recorded data tell of no traits. */
  private static final double[] UNTOLD = {};

  private final CandidateModel model;
  private final Participant participant;
  private final double[][] points;
  private final int agent;

  /** By the type of agent and the condition. */
  private final Map<List<Object>, Optional<IntFunction<ScriptSeats>>> known = new HashMap<>();

  ScriptLikelihood(CandidateModel model, Participant participant, double[][] points) {
    this.model = model;
    this.participant = participant;
    this.points = points;
    agent = model.agentOf(participant.name());
  }

  /** ln P by point and choice. There is none if the points cannot go side by side. */
  Optional<double[][]> byChoice() {
    double[][] logs = new double[points.length][participant.choices()];
    int choice = 0;
    ScriptSeats before = null;
    RecordedEpisode last = null;
    IntFunction<ScriptSeats> scripts = null;
    for (RecordedEpisode episode : participant.episodes()) {
      int number = episode.scheduled();
      AgentType type = model.population().type(agent, number);
      if (last != null && type.differs(last.scheduled(), UNTOLD, number, UNTOLD)) {
        known.clear();
      }
      if (last == null
          || known.isEmpty()
          || !type.equals(model.population().type(agent, last.scheduled()))
          || !last.occasion().condition().equals(episode.occasion().condition())) {
        scripts =
            known
                .computeIfAbsent(
                    List.of(type, episode.occasion().condition()), unseen -> scripts(episode))
                .orElse(null);
      }
      if (scripts == null) {
        return Optional.empty();
      }
      ScriptSeats seats = scripts.apply(number);
      if (before != null
          && last != null
          && last.occasion().firstNumber() == episode.occasion().firstNumber()) {
        seats.keepFrom(before);
      }
      choice = follow(episode, seats, type.mapping(), logs, choice);
      if (choice < 0) {
        return Optional.empty();
      }
      before = seats;
      last = episode;
    }
    return Optional.of(logs);
  }

  /** Returns the number of the next choice, or −1 for an action that the script lacks. */
  private int follow(
      RecordedEpisode episode,
      ScriptSeats seats,
      NameMapping mapping,
      double[][] logs,
      int firstChoice) {
    int choice = firstChoice;
    for (int index = 0; index < episode.actions().length; index++) {
      Observation seen = episode.observation(index);
      seats.observe(mapping.outcomes(seen.outcomes()), seen.reward());
      if (episode.actions()[index] >= 0) {
        int action = mapping.ownAction(episode.actions()[index]);
        if (action < 0) {
          return -1;
        }
        boolean[] mask = seen.isMaskKnown() ? mapping.mask(seen.mask()) : new boolean[0];
        double[] all = seats.probabilities();
        int size = all.length / points.length;
        for (int p = 0; p < points.length; p++) {
          logs[p][choice] =
              PortableMath.ln(
                  mask.length == 0
                      ? all[p * size + action]
                      : ScriptedAgent.allowed(
                          Arrays.copyOfRange(all, p * size, (p + 1) * size), mask)[action]);
        }
        seats.took(action);
        choice++;
      }
    }
    seats.finish();
    return choice;
  }

  private Optional<IntFunction<ScriptSeats>> scripts(RecordedEpisode episode) {
    List<Script> scripts = new ArrayList<>();
    for (double[] x : points) {
      scripts.add(
          model
              .population()
              .newAgent(
                  model.settings(x, episode.occasion().condition()), agent, episode.scheduled())
              .script()
              .orElseThrow());
    }
    return Script.sideBySide(scripts)
        .filter(any -> scripts.get(0).kept().equals(model.script().orElseThrow().kept()));
  }
}

package umwelt.fitting.estimation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import umwelt.agent.Experience;
import umwelt.agent.SimulatedAgent;
import umwelt.episode.AgentStepper;
import umwelt.episode.Observation;
import umwelt.fitting.data.Participant;
import umwelt.fitting.data.RecordedEpisode;
import umwelt.model.BadInputException;
import umwelt.model.PortableMath;
import umwelt.scenario.condition.NameMapping;

/**
 * Takes an agent through a participant's episodes, and finds the probability that it gives each
 * choice. The choices from {@code heldFrom} up to {@code heldTo} are held out: the agent learns
 * from them, and they are not scored.
 */
public record Likelihood(CandidateModel model, Participant participant, int heldFrom, int heldTo) {
  public Likelihood(CandidateModel model, Participant participant) {
    this(model, participant, 0, 0);
  }

  /** Follows the replay. */
  public interface Spectator {
    /** The agent is about to observe. */
    default void expecting(AgentStepper agent, Observation next) throws IOException {}

    /** The agent has observed, and is yet to act. */
    default void observed(
        RecordedEpisode episode, int index, SimulatedAgent agent, NameMapping mapping) {}

    /** The probability is 1 at a step without a choice. */
    void stepped(RecordedEpisode episode, int index, double probability) throws IOException;

    default void learned(RecordedEpisode episode, Experience experience) {}
  }

  /** L = Σ ln P(recorded action). */
  public double at(double[] x) {
    return sum(byChoice(x), false);
  }

  /** The same over the choices that are held out. */
  public double ofHeldOut(double[] x) {
    return sum(byChoice(x), true);
  }

  /** How many choices L is over. */
  int choices() {
    return participant.choices() - (heldTo - heldFrom);
  }

  /** L at each point. It is −∞ where what is computed from a setting leaves its limits. */
  double[] at(double[][] points) {
    double[][] logs = sideBySide(points).orElse(null);
    double[] values = new double[points.length];
    for (int p = 0; p < values.length; p++) {
      try {
        values[p] = sum(logs == null ? byChoice(points[p]) : logs[p], false);
      } catch (BadInputException refused) {
        values[p] = Double.NEGATIVE_INFINITY;
      }
    }
    return values;
  }

  /** ln P by point and choice. */
  double[][] byChoice(double[][] points) {
    return sideBySide(points)
        .orElseGet(() -> Arrays.stream(points).map(this::byChoice).toArray(double[][]::new));
  }

  private Optional<double[][]> sideBySide(double[][] points) {
    try {
      return model.script().isPresent() && points.length > 0
          ? new ScriptLikelihood(model, participant, points).byChoice()
          : Optional.empty();
    } catch (BadInputException ofSomePoint) {
      return Optional.empty();
    }
  }

  private double sum(double[] logs, boolean heldOut) {
    double sum = 0;
    for (int i = 0; i < logs.length; i++) {
      sum += (i >= heldFrom && i < heldTo) == heldOut ? logs[i] : 0;
    }
    return sum;
  }

  public void replay(double[] x, Spectator spectator) {
    replay(x, participant.episodes().size(), spectator);
  }

  /** Returns the agent as it is after so many episodes, ready for the next. */
  public AgentStepper replay(double[] x, int episodes, Spectator spectator) {
    List<RecordedEpisode> all = participant.episodes();
    AgentStepper agent =
        model.agent(participant.name(), x, all.isEmpty() ? "" : all.get(0).occasion().condition());
    for (int e = 0; e < episodes; e++) {
      RecordedEpisode episode = all.get(e);
      try {
        for (int index = 0; index < episode.actions().length; index++) {
          int now = index;
          Observation seen = episode.observation(index);
          spectator.expecting(agent, seen);
          spectator.stepped(
              episode,
              index,
              agent.follow(
                  seen,
                  episode.actions()[index],
                  (actor, mapping) -> spectator.observed(episode, now, actor, mapping)));
        }
        spectator.learned(episode, agent.learn());
        RecordedEpisode.Occasion next = all.get(Math.min(e + 1, all.size() - 1)).occasion();
        if (next.firstNumber() != episode.occasion().firstNumber()) {
          agent = model.agent(participant.name(), x, next.condition());
        } else if (!next.condition().equals(episode.occasion().condition())) {
          agent.change(model.settings(x, next.condition()));
        }
      } catch (BadInputException fault) {
        throw fault.at("episode " + episode.label());
      } catch (IOException fault) {
        throw new UncheckedIOException(fault);
      }
    }
    return agent;
  }

  /** ln P of each choice. */
  double[] byChoice(double[] x) {
    DoubleStream.Builder logs = DoubleStream.builder();
    replay(
        x,
        (episode, index, probability) -> {
          if (episode.actions()[index] >= 0) {
            logs.add(PortableMath.ln(probability));
          }
        });
    return logs.build().toArray();
  }

  /** Names the first choice that has probability 0, if one has. */
  Optional<String> impossibleChoice(double[] x) {
    List<String> places = new ArrayList<>();
    replay(
        x,
        (episode, index, probability) -> {
          if (probability == 0) {
            places.add(
                "episode "
                    + episode.label()
                    + (episode.actions().length > 2
                        ? ", step " + episode.steps()[index] + ","
                        : ""));
          }
        });
    String remedy =
        model.population().design().isPresent()
            ? "Give planning.lapse a value above 0"
            : "Let the baseline lapse, by giving every action some probability";
    return places.stream()
        .findFirst()
        .map(place -> "the choice in " + place + " has probability 0. " + remedy);
  }
}

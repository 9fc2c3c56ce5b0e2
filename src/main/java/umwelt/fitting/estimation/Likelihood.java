package umwelt.fitting.estimation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import umwelt.agent.Experience;
import umwelt.agent.SimulatedAgent;
import umwelt.episode.AgentStepper;
import umwelt.fitting.data.Participant;
import umwelt.fitting.data.RecordedEpisode;
import umwelt.model.BadInputException;
import umwelt.model.PortableMath;
import umwelt.scenario.condition.NameMapping;

/**
 * Takes an agent through a participant's episodes, and finds the probability that it gives each
 * choice.
 */
public record Likelihood(CandidateModel model, Participant participant) {
  /** Follows the replay. */
  public interface Spectator {
    /** The agent has observed, and is yet to act. */
    default void observed(
        RecordedEpisode episode, int index, SimulatedAgent agent, NameMapping mapping) {}

    /** The probability is 1 at a step without a choice. */
    void stepped(RecordedEpisode episode, int index, double probability) throws IOException;

    default void learned(RecordedEpisode episode, Experience experience) {}
  }

  /** L = Σ ln P(recorded action). */
  public double at(double[] x) {
    double[] sum = {0};
    replay(x, (episode, index, probability) -> sum[0] += PortableMath.ln(probability));
    return sum[0];
  }

  public void replay(double[] x, Spectator spectator) {
    replay(x, participant.episodes().size(), spectator);
  }

  /** Returns the agent as it is after so many episodes. */
  public AgentStepper replay(double[] x, int episodes, Spectator spectator) {
    AgentStepper agent = model.agent(participant.name(), x);
    for (RecordedEpisode episode : participant.episodes().subList(0, episodes)) {
      try {
        for (int index = 0; index < episode.actions().length; index++) {
          int now = index;
          spectator.stepped(
              episode,
              index,
              agent.follow(
                  episode.observation(index),
                  episode.actions()[index],
                  (actor, mapping) -> spectator.observed(episode, now, actor, mapping)));
        }
        spectator.learned(episode, agent.learn());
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

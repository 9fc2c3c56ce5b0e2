package umwelt.fitting.estimation;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import umwelt.agent.Experience;
import umwelt.agent.SimulatedAgent;
import umwelt.fitting.data.RecordedEpisode;
import umwelt.formats.rules.Script;
import umwelt.model.PortableMath;
import umwelt.scenario.condition.NameMapping;

/**
 * What one more replay, at the estimates, shows about a fit.
 *
 * @param chance the geometric mean of {@link Chance} over the choices
 * @param impossible how many observations the model ruled out
 * @param firstImpossible the episode of the first of those
 * @param appliedLines the lines of a script's rules that gave a value
 */
public record Diagnosis(
    double chance, int impossible, @Nullable RecordedEpisode firstImpossible, BitSet appliedLines) {
  /** A fit that failed is not replayed, and every action then counts as possible. */
  public static Diagnosis of(Likelihood likelihood, Posterior posterior) {
    Findings found = new Findings();
    if (!posterior.succeeded()) {
      return new Diagnosis(1.0 / likelihood.model().actions(), 0, null, found.applied);
    }
    likelihood.replay(posterior.mode(), found);
    return new Diagnosis(
        // Where chance never varies, a logarithm would only spoil its last digit.
        found.varies
            ? StrictMath.exp(found.lnChance / likelihood.participant().choices())
            : found.latest,
        found.impossible,
        found.firstImpossible,
        found.applied);
  }

  private static final class Findings implements Likelihood.Spectator {
    final BitSet applied = new BitSet();
    double lnChance;
    double latest = Double.NaN;
    boolean varies;
    int impossible;
    @Nullable RecordedEpisode firstImpossible;

    private Script.@Nullable Execution scripted;

    @Override
    public void observed(
        RecordedEpisode episode, int index, SimulatedAgent agent, NameMapping mapping) {
      scripted = agent.execution().orElse(null);
      int action = mapping.ownAction(episode.actions()[index]);
      if (action >= 0) {
        double chance = agent.chance(action, mapping.mask(episode.observation(index).mask()));
        varies |= !Double.isNaN(latest) && chance != latest;
        latest = chance;
        lnChance += PortableMath.ln(chance);
      }
    }

    @Override
    public void stepped(RecordedEpisode episode, int index, double probability) {}

    @Override
    public void learned(RecordedEpisode episode, Experience experience) {
      if (scripted != null) {
        applied.or(scripted.appliedLines());
      }
      firstImpossible = impossible == 0 && experience.impossible() > 0 ? episode : firstImpossible;
      impossible += experience.impossible();
    }
  }
}

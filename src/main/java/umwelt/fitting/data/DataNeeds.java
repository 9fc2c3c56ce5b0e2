package umwelt.fitting.data;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import umwelt.agent.AgentDesign;
import umwelt.agent.RandomActions;
import umwelt.agent.SimulatedAgent;
import umwelt.formats.rules.Script;
import umwelt.model.GenerativeModel;
import umwelt.scenario.condition.AgentType;
import umwelt.scenario.condition.Scenario;
import umwelt.world.World;
import umwelt.world.shared.SharedWorld;

/** What a scenario's world and populations ask of recorded data. */
final class DataNeeds {

  private final Scenario scenario;
  private final World world;
  private final boolean payoffs;
  private final boolean readsPayoffs;
  private final boolean[] seen;

  /**
   * By modality and outcome. It is empty where the world's reward does not follow from the
   * outcomes.
   */
  private final double[][] worth;

  DataNeeds(Scenario scenario) {
    this.scenario = scenario;
    world = scenario.schedule().first();
    GenerativeModel model = world.model();
    List<SimulatedAgent> baselines =
        scenario.populations().stream()
            .filter(each -> each.design().isEmpty())
            .map(each -> each.newAgent(Map.of(), 0, 1))
            .filter(agent -> !(agent instanceof RandomActions))
            .toList();
    payoffs = !baselines.isEmpty();
    readsPayoffs =
        baselines.stream().anyMatch(agent -> agent.script().map(Script::readsReward).orElse(true));
    seen = new boolean[model.modalities().size()];
    for (int m = 0; m < seen.length; m++) {
      int modality = m;
      seen[m] =
          model.isObserved(m)
              && (payoffs
                  || scenario.populations().stream()
                      .flatMap(each -> each.types().stream())
                      .anyMatch(type -> sees(type, modality)));
    }
    worth = world.worth();
  }

  int steps() {
    return scenario.steps();
  }

  boolean oneEpisode() {
    return scenario.episodes() == 1;
  }

  boolean sees(int modality) {
    return seen[modality];
  }

  /** Whether a population is told the world's reward. */
  boolean payoffs() {
    return payoffs;
  }

  boolean readsPayoffs() {
    return readsPayoffs;
  }

  boolean knowsWorth() {
    return worth.length > 0;
  }

  double worth(int[] outcomes) {
    return IntStream.range(0, worth.length)
        .filter(m -> outcomes[m] >= 0)
        .mapToDouble(m -> worth[m][outcomes[m]])
        .sum();
  }

  /** If so, a step without an action is a wait, and no missed trial. */
  boolean hasWaiting() {
    return world instanceof SharedWorld shared && shared.hasWaiting();
  }

  boolean forbidsActions() {
    return world instanceof SharedWorld shared && shared.forbidsActions();
  }

  boolean mayEndEarly() {
    return world.mayEndEarly();
  }

  private boolean sees(AgentType type, int modality) {
    AgentDesign design = type.design().orElse(null);
    int[] shown = new int[seen.length];
    Arrays.fill(shown, -1);
    for (int o = 0; design != null && o < world.model().modalities().get(modality).size(); o++) {
      shown[modality] = o;
      int[] own = type.mapping().outcomes(shown);
      if (IntStream.range(0, own.length).anyMatch(m -> own[m] >= 0 && design.sees(m))) {
        return true;
      }
    }
    return false;
  }
}

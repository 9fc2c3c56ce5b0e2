package umwelt.fitting;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import umwelt.fitting.data.RecordedEpisode;
import umwelt.fitting.data.Recordings;
import umwelt.fitting.data.StudyDesign;
import umwelt.fitting.study.SimulationKeys;
import umwelt.model.BadInputException;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.text.TreeWriter;

/**
 * A scenario as a fit or a recovery uses it.
 *
 * @param warnings those that matter for that use
 * @param reading what was understood of the data, if they have just been read
 * @param conditions those that the study has
 */
public record FitInputs(
    Experiment experiment, List<String> warnings, List<String> reading, List<String> conditions) {
  /** In a recovery, so many agents take the place of populations that have only one each. */
  public static final int USUAL_PARTICIPANTS = 100;

  /** Reads the scenario, with these overrides after the user's own. */
  @FunctionalInterface
  public interface ScenarioLoader {
    Experiment load(List<String> overrides);
  }

  /**
   * The data decide how many episodes there are. The world is not run, so only the populations'
   * warnings count.
   */
  public static FitInputs ofFit(
      Experiment given,
      ScenarioLoader loader,
      Recordings data,
      List<String> ofData,
      List<String> reading) {
    int episodes = data.episodes().mapToInt(RecordedEpisode::scheduled).max().orElse(1);
    Experiment experiment =
        episodes > given.condition(0).episodes()
            ? loader.load(List.of("episodes=" + episodes))
            : given;
    return new FitInputs(
        experiment,
        Stream.concat(
                ofData.stream(),
                experiment.warnings().stream()
                    .filter(
                        warning ->
                            warning.contains("populations.") || warning.contains("parameters.")))
            .toList(),
        reading,
        data.conditions());
  }

  /** {@code participants} is the size of every population, or 0 to leave that to the scenario. */
  public static FitInputs ofRecovery(ScenarioLoader loader, int participants) {
    Scenario given = loader.load(List.of()).condition(0);
    if (given.hasLives()) {
      throw new BadInputException(
          "a recovery needs the same participants throughout, and in this world agents can be born, die or change roles. Recover the model in a world without those rules");
    }
    int size =
        participants == 0 && given.assignment().agents() == given.populations().size()
            ? USUAL_PARTICIPANTS
            : participants;
    List<String> overrides = new ArrayList<>(List.of("record=all", "trace=0", "replicates=1"));
    for (Population population : size == 0 ? List.<Population>of() : given.populations()) {
      overrides.add(
          TreeWriter.path(List.of("populations", population.name(), "size")) + "=" + size);
    }
    Experiment experiment = loader.load(overrides);
    List<String> warnings = new ArrayList<>(experiment.warnings());
    if (given.replicates() > 1) {
      warnings.add(
          "replicates has no effect on a recovery. For more agents, raise --participants or data.simulate.studies");
    }
    return new FitInputs(
        experiment,
        warnings,
        List.of(),
        new SimulationKeys(new StudyDesign(experiment)).conditions);
  }
}

package umwelt.store;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.agent.AgentDesign;
import umwelt.planning.Planning;
import umwelt.planning.Search;
import umwelt.results.rows.RunPlan;
import umwelt.scenario.Experiment;

/** What must be settled before a folder of the first release, which kept no originals, goes on. */
final class FirstReleaseUpgrade {

  private FirstReleaseUpgrade() {}

  /** Whether that release gave wrong rows for it, by planning with actions of habit 0. */
  static boolean plannedWithForbiddenActions(Experiment experiment) {
    return designs(experiment)
        .anyMatch(
            design -> {
              Planning planning = design.planning();
              return planning.search() != Search.POLICIES
                  && planning.horizon() > 1
                  && Arrays.stream(planning.habits().lnWeights()).anyMatch(Double::isInfinite);
            });
  }

  /**
   * Whether that release wrote other probabilities to steps.csv than the actions were drawn with.
   */
  static boolean tracedOtherProbabilities(Experiment experiment) {
    return experiment.condition(0).trace() > 0
        && designs(experiment).anyMatch(AgentDesign::sharpens);
  }

  /** Whether two plans are of one experiment, which may have grown. */
  static boolean agree(RunPlan one, RunPlan other) {
    Function<RunPlan, List<Object>> shape =
        plan ->
            List.of(
                plan.measures(),
                plan.worlds(),
                plan.conditions().stream()
                    .map(c -> List.of(c.seed(), c.steps(), c.replicates(), c.populations()))
                    .toList());
    return shape.apply(one).equals(shape.apply(other));
  }

  private static Stream<AgentDesign> designs(Experiment experiment) {
    return IntStream.range(0, experiment.conditions())
        .boxed()
        .flatMap(c -> experiment.condition(c).populations().stream())
        .flatMap(population -> population.design().stream());
  }
}

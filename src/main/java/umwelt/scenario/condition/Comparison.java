package umwelt.scenario.condition;

import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.scenario.files.Section;

/**
 * The scenario's {@code summary}: what is shown first, and what it is compared with.
 *
 * @param criterion NaN if there is none
 */
public record Comparison(
    String measure,
    double criterion,
    boolean reachedFromBelow,
    int baselineCondition,
    @Nullable String baselinePopulation) {
  private enum Side {
    ABOVE,
    BELOW
  }

  /** {@code names} are those of the first condition's populations, with any that are absent. */
  public static Comparison read(
      Section summary, int conditions, Scenario first, List<String> names) {
    List<String> measures = Measures.of(first);
    int measure = summary.has("measure") ? summary.choice("measure", measures, "a measure") : 0;
    Section baseline = summary.inside("baseline");

    return new Comparison(
        measures.get(measure),
        summary.has("criterion") ? summary.number("criterion", -1e300, 1e300) : Double.NaN,
        summary.keyword("reached", Side.class) == Side.ABOVE,
        baseline.integer("condition", 0, conditions - 1),
        baseline.has("population")
            ? names.get(baseline.choice("population", names, "a population"))
            : conditions == 1 ? first.populations().get(0).name() : null);
  }
}

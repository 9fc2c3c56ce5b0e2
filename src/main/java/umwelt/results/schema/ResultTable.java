package umwelt.results.schema;

import static umwelt.results.schema.Columns.ACTION;
import static umwelt.results.schema.Columns.AGENT;
import static umwelt.results.schema.Columns.CONDITION;
import static umwelt.results.schema.Columns.EPISODE;
import static umwelt.results.schema.Columns.LOCATION;
import static umwelt.results.schema.Columns.MEASURE;
import static umwelt.results.schema.Columns.POPULATION;
import static umwelt.results.schema.Columns.REPLICATE;
import static umwelt.results.schema.Columns.STEP;
import static umwelt.results.schema.Columns.WORLD;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** The CSV files of a run. Each opens with fixed columns, and its own values follow them. */
public enum ResultTable {
  CONDITIONS,
  EPISODES,
  STEPS,
  AGENTS,
  CURVES,
  QUANTILES,
  SUMMARY,
  VISITS,
  STEP_CURVES,
  LINKS,
  WORLDS,
  LIVES,
  LINK_CHANGES;

  public String file() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-') + ".csv";
  }

  /** The columns that every such file opens with. */
  public List<String> opening() {
    return switch (this) {
      case CONDITIONS -> List.of(CONDITION);
      case EPISODES -> List.of(CONDITION, REPLICATE, EPISODE, POPULATION, AGENT, WORLD);
      case STEPS -> List.of(CONDITION, REPLICATE, EPISODE, POPULATION, AGENT, WORLD, STEP, ACTION);
      case AGENTS -> List.of(CONDITION, REPLICATE, POPULATION, AGENT);
      case CURVES, QUANTILES -> List.of(CONDITION, POPULATION, EPISODE, MEASURE);
      case STEP_CURVES -> List.of(CONDITION, POPULATION, EPISODE, STEP, MEASURE);
      case LINKS ->
          List.of(CONDITION, REPLICATE, WORLD, EPISODE, Columns.FROM, Columns.TO, Columns.WEIGHT);
      case LINK_CHANGES ->
          List.of(
              CONDITION, REPLICATE, WORLD, EPISODE, STEP, Columns.FROM, Columns.TO, Columns.WEIGHT);
      case LIVES ->
          List.of(CONDITION, REPLICATE, WORLD, POPULATION, AGENT, Columns.PARENT, Columns.SEAT);
      case WORLDS -> List.of(CONDITION, REPLICATE, WORLD, EPISODE);
      case SUMMARY -> List.of(CONDITION, POPULATION, MEASURE);
      case VISITS -> List.of(CONDITION, POPULATION, LOCATION, "row", "column", Columns.VISITS);
    };
  }

  /** The columns by which the rows are sorted, so that a row can be found by bisection. */
  public List<String> order() {
    Set<String> sorted =
        this == LIVES || this == LINK_CHANGES
            ? Set.of(CONDITION, REPLICATE)
            : Set.of(CONDITION, REPLICATE, EPISODE, POPULATION, AGENT, STEP);
    return opening().stream().filter(sorted::contains).toList();
  }

  public static Optional<ResultTable> ofFile(String file) {
    return Arrays.stream(values()).filter(table -> table.file().equals(file)).findFirst();
  }
}

package umwelt.results.schema;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The measures that come from the agent. In episodes.csv they follow the world's, in this order.
 */
public enum AgentMeasure {
  SURPRISE,
  INFORMATION_GAIN,
  MODEL_ERROR,
  IMPOSSIBLE,
  PRUNED,
  DISCOUNTED_REWARD;

  public String column() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The others are written only if a scenario has the setting that they concern. */
  public boolean isAlwaysWritten() {
    return this != PRUNED && this != DISCOUNTED_REWARD;
  }

  /** Whether a world may have a measure of this name. The column is then the world's. */
  public boolean yieldsToWorld() {
    return this == DISCOUNTED_REWARD;
  }

  /** All but counts are written with a decimal point, so that no reader takes them for integers. */
  public boolean isCount() {
    return this == IMPOSSIBLE;
  }

  public static Optional<AgentMeasure> ofColumn(String column) {
    return Arrays.stream(values()).filter(measure -> measure.column().equals(column)).findFirst();
  }

  /** The names that a world's measure cannot have. */
  public static List<String> reservedColumns() {
    return Stream.concat(
            ResultTable.EPISODES.opening().stream(),
            Arrays.stream(values()).filter(each -> !each.yieldsToWorld()).map(AgentMeasure::column))
        .toList();
  }
}

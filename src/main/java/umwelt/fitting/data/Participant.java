package umwelt.fitting.data;

import java.util.List;
import java.util.Objects;

/**
 * One person's or animal's episodes, in order.
 *
 * @param missed how many trials were left out
 * @param leftOut the steps of the data that the agent does not observe, in order
 * @param covariates in the order of data.covariates
 */
public record Participant(
    String name,
    List<RecordedEpisode> episodes,
    int missed,
    List<LeftOut> leftOut,
    List<String> covariates,
    List<KeptCells> kept) {
  /** One row's cells of the columns that trials.csv repeats. */
  public record KeptCells(int number, int step, List<String> cells) {
    /** In place of the step, for a row that holds a whole episode. */
    public static final int EVERY_STEP = 0;
  }

  /** One step of a missed trial. The components are those of a {@link RecordedEpisode}. */
  public record LeftOut(String label, int number, int step, int action, int[] outcomes) {}

  public Participant {
    // The folder of an earlier release does not hold them.
    leftOut = Objects.requireNonNullElse(leftOut, List.of());
    covariates = Objects.requireNonNullElse(covariates, List.of());
    kept = Objects.requireNonNullElse(kept, List.of());
  }

  public int sessions() {
    return episodes.isEmpty() ? 0 : episodes.get(episodes.size() - 1).occasion().session() + 1;
  }

  public int choices() {
    return episodes.stream().mapToInt(RecordedEpisode::choices).sum();
  }
}

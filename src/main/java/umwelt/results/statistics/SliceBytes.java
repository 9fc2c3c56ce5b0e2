package umwelt.results.statistics;

import java.io.IOException;
import java.io.UncheckedIOException;
import umwelt.results.rows.EpisodeRows;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.SliceValues;

/** What a slice adds to episodes.csv and to the statistics. */
public record SliceBytes(byte[] episodes, byte[] statistics) {
  public static SliceBytes of(RunPlan plan, SliceValues values) {
    try {
      return new SliceBytes(new EpisodeRows(plan).format(values), Statistics.encode(plan, values));
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }
}

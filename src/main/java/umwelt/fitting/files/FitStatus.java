package umwelt.fitting.files;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import umwelt.results.folder.LogFiles;

/**
 * The content of fit.json.
 *
 * @param command fit or recover
 * @param status running, interrupted or finished
 * @param reading what was understood of the data, in a few sentences
 * @param files the length and checksum of each result as it was written
 */
public record FitStatus(
    int format,
    String version,
    String command,
    String status,
    int fits,
    int plannedFits,
    List<String> notes,
    List<String> reading,
    Map<String, LogFiles.Mark> files) {
  public FitStatus {
    // The folder of an earlier release has none.
    reading = Objects.requireNonNullElse(reading, List.of());
  }
}

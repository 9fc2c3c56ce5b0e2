package umwelt.fitting.files;

import java.util.List;
import java.util.Map;
import umwelt.results.folder.LogFiles;

/**
 * The content of fit.json.
 *
 * @param command fit or recover
 * @param status running, interrupted or finished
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
    Map<String, LogFiles.Mark> files) {}

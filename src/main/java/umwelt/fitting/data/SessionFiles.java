package umwelt.fitting.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import umwelt.model.BadInputException;
import umwelt.model.Names;

/**
 * Guards against files that are taken for a participant's sessions and are not, and the reverse.
 *
 * @param namedByFile whether the files have no column for the participant
 */
record SessionFiles(DataFiles files, boolean namedByFile, ReadingNotes reading) {
  private static final Pattern SESSION =
      Pattern.compile("(?i)(.+?)([-_ ](?:day|ses|sess|session|run|visit|block))[-_ ]?[0-9]+.*");

  /** Each participant's rows are still in the order of the files. */
  void check(Collection<List<DataRow>> all) {
    boolean byWholeName = namedByFile && !files.namesParticipants();
    boolean told = false;
    for (List<DataRow> rows : all) {
      Map<String, List<DataRow>> byFile = new LinkedHashMap<>();
      rows.forEach(
          row -> byFile.computeIfAbsent(row.origin.file(), f -> new ArrayList<>()).add(row));
      List<String> paths = List.copyOf(byFile.keySet());
      if (!EpisodeOrder.hasSessions(rows)) {
        continue;
      } else if (byWholeName) {
        throw new BadInputException(
            paths.get(0)
                + " and "
                + paths.get(1)
                + " both give their name to a participant, so they may be two participants or two sessions. Say which part of the path names the participant, as in data.files = \"{participant}/*\" or \"*/{participant}\"");
      } else if (!told) {
        told = true;
        reading.tell(
            "Each of a participant's files is a session. Those of "
                + rows.get(0).origin.participant()
                + " follow in this order: "
                + Names.list(paths.stream().map(SessionFiles::withFolder).toList())
                + ".");
      }
      warnOfCopies(byFile);
    }
    if (byWholeName) {
      warnOfSplit(all);
    } else if (!namedByFile && files.namesParticipants()) {
      reading.warn(
          "data.files names no participant, because the files have a column for that. Write * in place of "
              + DataFiles.PARTICIPANT);
    }
  }

  private void warnOfCopies(Map<String, List<DataRow>> byFile) {
    Map<List<String>, String> seen = new HashMap<>();
    byFile.forEach(
        (file, rows) -> {
          String same =
              seen.putIfAbsent(
                  rows.stream().map(row -> Arrays.toString(row.values)).toList(), file);
          if (same != null) {
            reading.warn(
                withFolder(file)
                    + " has the same choices and outcomes as "
                    + withFolder(same)
                    + ", and counts as another session. If it is a copy, take it out of the folder");
          }
        });
  }

  private void warnOfSplit(Collection<List<DataRow>> all) {
    Map<String, String> seen = new HashMap<>();
    for (List<DataRow> rows : all) {
      Matcher name = SESSION.matcher(rows.get(0).origin.participant());
      String other = name.matches() ? seen.putIfAbsent(name.group(1), name.group()) : null;
      if (other != null) {
        reading.warn(
            other
                + " and "
                + name.group()
                + " are fitted as two participants. If they are sessions of one, write data.files = \"{participant}"
                + name.group(2)
                + "*\"");
        return;
      }
    }
  }

  /** Sessions may have one name in several folders. */
  private static String withFolder(String file) {
    return file.replaceFirst("(?s).*[/\\\\](?=.*[/\\\\])", "");
  }
}

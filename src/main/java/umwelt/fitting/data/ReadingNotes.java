package umwelt.fitting.data;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import umwelt.model.Names;
import umwelt.model.Numbers;

/** Counts what becomes of the rows, in order to say what was understood. */
final class ReadingNotes {
  /** How often something was found, and where first. */
  static final class Finding {
    long count;
    private String place = "";

    void add(DataRow row) {
      place = count++ == 0 ? row.briefPlace() : place;
    }

    /** The place, and then the count, to begin a warning with. */
    String of(String noun) {
      return of(count, noun);
    }

    String of(long total, String noun) {
      return place + (total > 1 ? " and later: " : ": ") + Numbers.count(total, noun);
    }
  }

  /** Each as "ours = theirs". */
  final Set<String> columns = new LinkedHashSet<>();

  final Set<String> unusedColumns = new LinkedHashSet<>();

  /** Outcomes in rows that belong to no trial, or to one that has another outcome. */
  final Finding strayOutcomes = new Finding();

  int files;
  long unpicked;
  long noTrials;
  long joined;

  private final List<String> remarks = new ArrayList<>();
  private final Consumer<String> warnings;

  ReadingNotes(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  void tell(String sentence) {
    remarks.add(sentence);
  }

  void warn(String text) {
    warnings.accept(text);
  }

  List<String> summary(Recordings data) {
    List<Participant> all = data.participants();
    List<String> lines = new ArrayList<>();
    lines.add(
        "Read "
            + Numbers.count(files, "file")
            + ": "
            + Numbers.count(all.size(), "participant")
            + ", "
            + Numbers.count(all.stream().mapToLong(Participant::choices).sum(), "choice")
            + " and "
            + Numbers.count(all.stream().mapToLong(Participant::missed).sum(), "missed trial")
            + ".");
    lines.add(
        "Columns: "
            + String.join(", ", columns)
            + (unusedColumns.isEmpty() ? "." : ". Not used: " + Names.list(unusedColumns) + "."));
    if (unpicked > 0) {
      lines.add("Passed over " + Numbers.count(unpicked, "row") + " that data.rows does not pick.");
    }
    if (noTrials > 0) {
      lines.add(
          "Passed over "
              + Numbers.count(noTrials, "row")
              + (noTrials == 1 ? " that is no trial." : " that are no trials."));
    }
    if (joined > 0) {
      lines.add(
          "Joined " + Numbers.count(joined, "row") + " of outcomes to the rows of their choices.");
    }
    lines.addAll(remarks);
    return lines;
  }
}

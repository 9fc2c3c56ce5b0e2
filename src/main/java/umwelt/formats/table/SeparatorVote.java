package umwelt.formats.table;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the separator that splits the most lines of a file. */
final class SeparatorVote {
  /** The vote of a line that is surely no comment, which outweighs all those that may be. */
  private static final long UNMARKED = 1L << 28;

  private static final int FAR_MORE = 10;

  private final boolean python;
  private final Map<Separator, Long> votes = new EnumMap<>(Separator.class);

  private SeparatorVote(boolean python) {
    this.python = python;
  }

  static Separator among(Stream<String> lines, boolean python) {
    SeparatorVote vote = new SeparatorVote(python);
    lines.forEach(vote::count);
    Separator best = Separator.COMMA;
    long most = 0;
    for (Separator separator : Separator.values()) {
      // Many lone names with spaces may stand beside a few rows, but few titles have a separator.
      long needed = separator == Separator.BLANKS && most / UNMARKED > 2 ? FAR_MORE * most : most;
      if (vote.votes.getOrDefault(separator, 0L) > needed) {
        best = separator;
        most = vote.votes.getOrDefault(separator, 0L);
      }
    }
    return best;
  }

  /** Names may hold spaces, so spaces count only on a line that nothing else explains. */
  private void count(String line) {
    TableRow words = RowSplitter.split(line, 0, Separator.BLANKS, python);
    long worth = words.isMarked() ? 1 : UNMARKED;
    boolean explained = false;
    for (Separator separator : Separator.values()) {
      if (separator != Separator.BLANKS && line.indexOf(separator.character) >= 0) {
        TableRow row = RowSplitter.split(line, 0, separator, python);
        if (row.width() > 1 && !splitsBetterAtBlanks(separator, row.cells(), words.cells())) {
          votes.merge(separator, worth, Long::sum);
          explained = true;
        }
      }
    }
    if (!explained && words.width() > 1) {
      votes.merge(Separator.BLANKS, worth, Long::sum);
    }
  }

  private static boolean splitsBetterAtBlanks(
      Separator separator, List<String> cells, List<String> words) {
    if (cells.stream().noneMatch(cell -> cell.contains(" "))) {
      return false;
    } else if (separator == Separator.BAR || words.stream().allMatch(Cells::isNumber)) {
      return true;
    }
    // As in "ann bo 0,5", or in "ann bo {'a': 1, 'b': 2}".
    return separator != Separator.TAB
        && IntStream.range(0, words.size())
            .filter(i -> words.get(i).indexOf(separator.character) >= 0)
            .allMatch(
                i ->
                    (i > 1 && Cells.isNumber(words.get(i)))
                        || words.get(i).matches("\\{.*}|\\([^()]*+\\)"));
  }
}

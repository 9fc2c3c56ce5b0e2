package umwelt.formats.table;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the separator that splits the most lines of a file. */
final class SeparatorVote {
  private final boolean python;
  private final long[] votes = new long[Separator.values().length];

  private SeparatorVote(boolean python) {
    this.python = python;
  }

  static Separator among(Stream<String> lines, boolean python) {
    SeparatorVote vote = new SeparatorVote(python);
    lines.forEach(vote::count);
    Separator best = Separator.COMMA;
    long most = 0;
    for (Separator separator : Separator.values()) {
      if (vote.votes[separator.ordinal()] > most) {
        best = separator;
        most = vote.votes[separator.ordinal()];
      }
    }
    return best;
  }

  /** Names may hold spaces, so spaces count only on a line that nothing else explains. */
  private void count(String line) {
    TableRow words = RowSplitter.split(line, 0, Separator.BLANKS, python);
    if (words.isMarked()) {
      return;
    }
    boolean explained = false;
    for (Separator separator : Separator.values()) {
      if (separator != Separator.BLANKS && line.indexOf(separator.character) >= 0) {
        TableRow row = RowSplitter.split(line, 0, separator, python);
        if (row.width() > 1 && !splitsBetterAtBlanks(separator, row.cells(), words.cells())) {
          votes[separator.ordinal()]++;
          explained = true;
        }
      }
    }
    votes[Separator.BLANKS.ordinal()] += !explained && words.width() > 1 ? 1 : 0;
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

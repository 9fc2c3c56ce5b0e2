package umwelt.formats.pomdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import umwelt.formats.source.Rounding;
import umwelt.formats.source.Source;
import umwelt.model.Accumulator;
import umwelt.model.Sparse;
import umwelt.model.Variable;

/**
 * T or O of a .pomdp file: a row for each action and state. Statements are kept with their
 * wildcards, and each row is worked out at the end, so clearing a large table costs nothing.
 */
final class PomdpTable {
  static final int ANY = -1;

  /** What one statement does to a row. */
  sealed interface RowChange {}

  /** Sets one entry. */
  record Entry(int index, double value) implements RowChange {}

  /** Sets every entry to the same value. */
  record Fill(double value) implements RowChange {}

  /** Replaces the row. */
  record Whole(PomdpRow row) implements RowChange {}

  /** Replaces the row with a 1 at its own state. */
  record Identity() implements RowChange {}

  private record Statement(int order, int line, RowChange change) {}

  private final Source source;
  private final String name;
  private final Variable actions;
  private final Variable states;
  private final int length;
  private final Map<Long, List<Statement>> statements = new HashMap<>();
  private final Accumulator entries = new Accumulator();
  private final Sparse drained = new Sparse();
  private int count;

  PomdpTable(Source source, String name, Variable actions, Variable states, int length) {
    this.source = source;
    this.name = name;
    this.actions = actions;
    this.states = states;
    this.length = length;
  }

  int length() {
    return length;
  }

  /** Records a statement. The action and the state may be {@link #ANY}. */
  void set(int action, int state, int line, RowChange change) {
    source.reserve(change instanceof Whole whole ? 200 + 12L * whole.row().size() : 120);
    List<Statement> same = statements.computeIfAbsent(key(action, state), key -> new ArrayList<>());
    if (!(change instanceof Entry)) {
      same.clear();
    }
    same.add(new Statement(count++, line, change));
  }

  /**
   * The rows by [action][state], normalised, with equal rows shared. Only a row that is {@code
   * needed} must have entries: files leave out the observations of states an action cannot reach.
   */
  PomdpRow[][] rows(BiPredicate<Integer, Integer> needed, int lastLine) {
    source.spend(30L * actions.size() * states.size());
    source.reserve(4L * actions.size() * states.size());
    PomdpRow[][] rows = new PomdpRow[actions.size()][states.size()];
    Map<PomdpRow, PomdpRow> mended = new HashMap<>();
    int[] setIn = new int[length];
    int rounded = 0;
    int roundedLine = 0;
    String roundedName = "";
    double roundedSum = 1;
    for (int a = 0, visit = 1; a < actions.size(); a++) {
      for (int s = 0; s < states.size(); s++, visit++) {
        List<Statement> latestFirst = applying(a, s);
        int line = latestFirst.isEmpty() ? lastLine : latestFirst.get(0).line();
        PomdpRow row = resolve(latestFirst, s, setIn, visit);
        if (row.size() == 0 && !needed.test(a, s)) {
          rows[a][s] = row;
          continue;
        }
        Supplier<String> rowName = rowName(a, s);
        rows[a][s] = mended.computeIfAbsent(row, key -> mend(key, rowName, line));
        if (Rounding.worthANote(Math.abs(row.sum() - 1)) && rounded++ == 0) {
          roundedLine = line;
          roundedName = rowName.get();
          roundedSum = row.sum();
        }
      }
    }
    if (rounded > 0) {
      source.note(roundedLine, Rounding.note(roundedName, roundedSum, rounded));
    }
    return rows;
  }

  private PomdpRow mend(PomdpRow row, Supplier<String> rowName, int line) {
    source.spend(30);
    source.reserve(150 + 20L * row.size());
    return source.at(line, () -> row.mended(rowName));
  }

  private Supplier<String> rowName(int action, int state) {
    String word = name.equals("T") ? ", from " : ", on reaching ";
    return () -> name + word + states.label(state) + " under action " + actions.label(action) + ",";
  }

  private List<Statement> applying(int action, int state) {
    List<Statement> found = new ArrayList<>();
    for (long key :
        new long[] {key(ANY, ANY), key(action, ANY), key(ANY, state), key(action, state)}) {
      found.addAll(statements.getOrDefault(key, List.of()));
    }
    source.spend(4L * found.size());
    found.sort((one, other) -> Integer.compare(other.order(), one.order()));
    return found;
  }

  /** Going from the latest statement back, the first to set an entry is the one that counts. */
  private PomdpRow resolve(List<Statement> latestFirst, int state, int[] setIn, int visit) {
    for (Statement statement : latestFirst) {
      RowChange change = statement.change();
      if (change instanceof Entry entry) {
        offer(entry.index(), entry.value(), setIn, visit);
        continue;
      } else if (change instanceof Whole whole) {
        for (int k = 0; k < whole.row().size(); k++) {
          offer(whole.row().indices()[k], whole.row().values()[k], setIn, visit);
        }
      } else if (change instanceof Fill fill) {
        for (int index = 0; fill.value() > 0 && index < length; index++) {
          offer(index, fill.value(), setIn, visit);
        }
      } else {
        offer(state, 1, setIn, visit);
      }
      break;
    }
    entries.drain(drained);
    int size = drained.size();
    source.spend(2L * size + (size == 0 ? 0 : (drained.index(size - 1) - drained.index(0)) / 256));
    PomdpRow row = new PomdpRow(new int[size], new double[size]);
    Arrays.setAll(row.indices(), drained::index);
    Arrays.setAll(row.values(), drained::value);
    return row;
  }

  private void offer(int index, double value, int[] setIn, int visit) {
    if (setIn[index] != visit && value > 0) {
      entries.add(index, value);
    }
    setIn[index] = visit;
  }

  private long key(int action, int state) {
    return (action + 1L) * (states.size() + 1) + state + 1;
  }
}

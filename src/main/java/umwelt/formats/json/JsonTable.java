package umwelt.formats.json;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import umwelt.formats.source.Rounding;
import umwelt.formats.source.Source;
import umwelt.model.Numbers;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.TableBuilder;
import umwelt.model.Variable;

/** One array of model.json, read as the table or the counts of its slot. */
final class JsonTable {
  private final Source source;
  private final Structure structure;
  private final int slot;
  private final NumberArray array;
  private final String prefix;
  private final List<String> axes = new ArrayList<>();
  private final int[] expected;
  private final int columns;

  JsonTable(Source source, Structure structure, int slot, NumberArray array, boolean counts) {
    this.source = source;
    this.structure = structure;
    this.slot = slot;
    this.array = array;
    prefix = counts ? "p" : "";
    columns = structure.columns(slot);
    char kind = structure.kind(slot);
    List<Variable> variables = new ArrayList<>(structure.axes(slot));
    if (kind == 'B'
        && structure.controlCount(structure.owner(slot)) == 1
        && array.shape().length == variables.size()) {
      variables.remove(variables.size() - 1);
    }
    axes.add(kind == 'A' ? "outcome" : kind == 'D' ? "state" : "next state");
    variables.forEach(variable -> axes.add(variable.name()));
    variables.add(0, structure.rows(slot));
    expected = variables.stream().mapToInt(Variable::size).toArray();
  }

  /** The entries as they are, once they are known to fit and not to be negative. */
  Table entries() {
    requireShape();
    array.requireNumbers(this::entryName);
    TableBuilder table = new TableBuilder(expected[0]);
    source.reserve(40L * columns);
    for (int column = 0; column < columns; column++) {
      for (int row = 0, index = column; row < expected[0]; row++, index += columns) {
        double value = array.get(index);
        if (value < 0) {
          throw source.fault(
              array.lineOf(index),
              entryName(index)
                  + " is "
                  + Numbers.brief(value)
                  + ", but cannot be negative. Only C is on a log scale");
        } else if (value > 0) {
          table.add(row, value);
        }
      }
      table.endColumn();
    }
    return table.build();
  }

  /** The entries as probabilities, with rounded columns normalised. */
  Table probabilities() {
    Table table = entries();
    int bad = Rounding.firstBadColumn(table);
    if (bad >= 0) {
      throw source.fault(
          array.lineOf(bad),
          Rounding.sumsTo(structure.describe(slot, bad), table.sum(bad)) + ", not 1" + sumAdvice());
    }
    return Rounding.mend(source, table, array::lineOf, column -> structure.describe(slot, column));
  }

  private void requireShape() {
    int[] shape = array.shape();
    if (Arrays.equals(shape, expected)) {
      return;
    }
    String name = prefix + structure.name(slot);
    array.requireNumbers(index -> name);
    String advice = array.commaAdvice();
    if (Arrays.equals(sorted(shape), sorted(expected))) {
      advice = ". Its axes seem to be transposed";
    } else if (shape.length != expected.length && structure.kind(slot) != 'D') {
      advice =
          ". If it depends on other factors, list them in "
              + structure.kind(slot)
              + "_dependencies";
    }
    throw source.fault(
        array.line(),
        name
            + " has shape "
            + Arrays.toString(shape)
            + ", but needs "
            + Arrays.toString(expected)
            + " for "
            + axes
            + advice);
  }

  private String sumAdvice() {
    for (int axis = expected.length - 1; axis > 0; axis--) {
      if (expected[axis] > 1 && sumsToOneAlong(axis)) {
        return ". It sums to 1 along axis "
            + axis
            + " instead of axis 0, so it seems to be transposed; the order is "
            + axes;
      }
    }
    String commas = array.commaAdvice();
    return !commas.isEmpty() ? commas : ". Mend it, or give counts as p" + structure.kind(slot);
  }

  private boolean sumsToOneAlong(int axis) {
    int stride = Arrays.stream(expected, axis + 1, expected.length).reduce(1, (a, b) -> a * b);
    for (int block = 0; block < array.size(); block += stride * expected[axis]) {
      for (int first = block; first < block + stride; first++) {
        double sum = 0;
        for (int i = 0; i < expected[axis]; i++) {
          sum += array.get(first + i * stride);
        }
        if (!Rounding.explains(sum, expected[axis], 2)) {
          return false;
        }
      }
    }
    return true;
  }

  private String entryName(int index) {
    return prefix
        + structure.describe(slot, index % columns)
        + " entry "
        + structure.rows(slot).label(index / columns);
  }

  private static int[] sorted(int[] shape) {
    return Arrays.stream(shape).sorted().toArray();
  }
}

package umwelt.formats.json;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.model.Endings;
import umwelt.model.GenerativeModel;
import umwelt.model.LearnedHabits;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Variable;

/** Writes a model as model.json, one innermost row to a line. It reads back the same. */
public final class ModelJsonWriter {
  private static final int NO_SLOT = -1;

  @FunctionalInterface
  private interface Item {
    void write(int index) throws IOException;
  }

  @FunctionalInterface
  private interface Entries {
    double get(int row, int column);
  }

  private final GenerativeModel model;
  private final Structure structure;
  private final Writer out;

  private ModelJsonWriter(GenerativeModel model, Writer out) {
    this.model = model;
    this.structure = model.structure();
    this.out = out;
  }

  /** Streams the model to {@code out}, and leaves that open. */
  public static void write(GenerativeModel model, Writer out) throws IOException {
    Writer buffered = new BufferedWriter(out);
    new ModelJsonWriter(model, buffered).file();
    buffered.flush();
  }

  private void file() throws IOException {
    int modalities = structure.modalityCount();
    int factors = structure.factorCount();
    labels();
    key("A_dependencies");
    inline(modalities, m -> dependencies(structure.slotA(m)));
    key("B_dependencies");
    inline(factors, f -> dependencies(structure.slotB(f)));
    if (structure.usesNewStates()) {
      key("B_new_dependencies");
      inline(factors, f -> out.write(Arrays.toString(structure.givenNew(f).factors())));
    }
    if (IntStream.range(0, factors).anyMatch(f -> structure.controlOwner(f) != f)) {
      key("same_control");
      inline(factors, f -> out.write(Integer.toString(structure.controlOwner(f))));
    }
    tables("A", structure::slotA, modalities);
    tables("B", structure::slotB, factors);
    key("C");
    block(modalities, 1, this::preferences);
    tables("D", structure::slotD, factors);
    if (structure.keepsAny()) {
      upperLevel();
    }
    if (!model.task().waiting().isEmpty()) {
      key("waiting_B");
      block(factors, 1, f -> table(structure.slotB(f), model.task().waiting().get(f)));
    }
    Endings endings = model.task().endings();
    if (endings != null) {
      key("endings");
      int actions = structure.actions();
      int[] shape = {(int) structure.everything().states(), actions};
      block(
          2,
          1,
          ending ->
              array(shape, 0, 0, 0, (state, action) -> endings.count(ending == 1, state, action)));
    }
    LearnedHabits habits = model.task().habits();
    if (habits != null) {
      habits(habits);
    }
    int[] unobserved = IntStream.range(0, modalities).filter(m -> !model.isObserved(m)).toArray();
    if (unobserved.length > 0) {
      key("unobserved");
      out.write(Arrays.toString(unobserved));
    }
    out.write("\n}\n");
  }

  private void upperLevel() throws IOException {
    int factors = structure.factorCount();
    IntUnaryOperator slotK = f -> structure.isKept(f) ? structure.slotK(f) : NO_SLOT;
    key("D_dependencies");
    inline(factors, f -> dependencies(structure.slotD(f)));
    key("K_dependencies");
    inline(
        factors,
        f ->
            out.write(
                structure.isKept(f)
                    ? Arrays.toString(structure.given(structure.slotK(f)).factors())
                    : "null"));
    key("K_new_dependencies");
    inline(
        factors,
        f ->
            out.write(
                structure.isKept(f)
                    ? Arrays.toString(structure.givenNewAt(structure.slotK(f)).factors())
                    : "null"));
    tables("K", slotK, factors);
  }

  private void habits(LearnedHabits habits) throws IOException {
    key(JsonHabits.COUNTS);
    inline(habits.counts().length, i -> out.write(NumberOutput.toString(habits.counts()[i], true)));
    if (!habits.policies().isEmpty()) {
      key(JsonHabits.POLICIES);
      block(habits.policies().size(), 1, i -> out.write(Arrays.toString(habits.policies().get(i))));
    }
  }

  private void labels() throws IOException {
    out.write("{\n  \"labels\": {\n    \"factors\": ");
    strings(structure.factors().stream().map(Variable::name).toList());
    values("states", structure.factors());
    values("controls", structure.controls());
    out.write(",\n    \"modalities\": ");
    strings(structure.modalities().stream().map(Variable::name).toList());
    values("outcomes", structure.modalities());
    out.write("\n  }");
  }

  private void values(String key, List<Variable> variables) throws IOException {
    out.write(",\n    \"" + key + "\": ");
    block(variables.size(), 2, i -> strings(variables.get(i).values()));
  }

  private void strings(List<String> strings) throws IOException {
    inline(
        strings.size(),
        i -> {
          out.write('"');
          out.write(JsonStringEncoder.getInstance().quoteAsString(strings.get(i)));
          out.write('"');
        });
  }

  private void dependencies(int slot) throws IOException {
    out.write(Arrays.toString(structure.given(slot).factors()));
  }

  private void tables(String key, IntUnaryOperator slotOf, int count) throws IOException {
    int[] slots = IntStream.range(0, count).map(slotOf).toArray();
    key(key);
    block(count, 1, i -> table(slots[i], slots[i] == NO_SLOT ? null : model.table(slots[i])));
    if (IntStream.of(slots).anyMatch(slot -> slot != NO_SLOT && model.counts(slot) != null)) {
      key("p" + key);
      block(count, 1, i -> table(slots[i], slots[i] == NO_SLOT ? null : model.counts(slots[i])));
    }
  }

  private void table(int slot, @Nullable Table table) throws IOException {
    if (table == null) {
      out.write("null");
      return;
    }
    IntStream axes = structure.axes(slot).stream().mapToInt(Variable::size);
    int[] shape = IntStream.concat(IntStream.of(table.rows()), axes).toArray();
    array(shape, 0, 0, 0, table::get);
  }

  private void preferences(int modality) throws IOException {
    double[][] byStep = model.preferences().given(modality);
    int outcomes = byStep[0].length;
    int[] shape = byStep.length == 1 ? new int[] {outcomes} : new int[] {outcomes, byStep.length};
    array(shape, 0, 0, 0, (outcome, step) -> byStep[step][outcome]);
  }

  private void array(int[] shape, int axis, int row, int column, Entries entries)
      throws IOException {
    if (axis == shape.length) {
      double value = entries.get(row, column);
      out.write(value == 0 ? "0" : value == 1 ? "1" : NumberOutput.toString(value, true));
      return;
    }
    Item item =
        i ->
            array(
                shape,
                axis + 1,
                axis == 0 ? i : row,
                axis == 0 ? 0 : column * shape[axis] + i,
                entries);
    if (axis == shape.length - 1) {
      inline(shape[axis], item);
    } else {
      block(shape[axis], axis + 2, item);
    }
  }

  private void key(String key) throws IOException {
    out.write(",\n  \"" + key + "\": ");
  }

  private void inline(int count, Item item) throws IOException {
    out.write('[');
    for (int i = 0; i < count; i++) {
      out.write(i == 0 ? "" : ", ");
      item.write(i);
    }
    out.write(']');
  }

  private void block(int count, int depth, Item item) throws IOException {
    String indent = "\n" + "  ".repeat(depth);
    out.write('[');
    for (int i = 0; i < count; i++) {
      out.write((i == 0 ? "" : ",") + indent + "  ");
      item.write(i);
    }
    out.write(indent + "]");
  }
}

package umwelt.model;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** What a model without rules expects of a step in which its agent waits. */
public final class WaitingTables {
  private WaitingTables() {}

  /**
   * A controlled factor stays. One whose B does not depend on its own state moves as under a random
   * action.
   */
  public static GenerativeModel added(GenerativeModel model) {
    Structure structure = model.structure();
    Map<Integer, Table> waiting = new HashMap<>(model.task().waiting());
    for (int f = 0; f < structure.factorCount(); f++) {
      if (structure.controlCount(f) > 1) {
        waiting.computeIfAbsent(f, factor -> table(model, factor));
      }
    }
    return model.withTask(model.task().withWaiting(waiting));
  }

  private static Table table(GenerativeModel model, int factor) {
    Structure structure = model.structure();
    int slot = structure.slotB(factor);
    int own = structure.given(slot).positionOf(factor);
    int controls = structure.controlCount(factor);
    TableBuilder table = new TableBuilder(structure.rows(slot).size());
    Sparse entries = new Sparse();
    for (int column = 0; column < structure.columns(slot); column++) {
      if (own >= 0) {
        table.add(structure.coordinates(slot, column)[own], 1);
      }
      for (int control = 0; own < 0 && control < controls; control++) {
        model.table(slot).column(column - column % controls + control, entries);
        IntStream.range(0, entries.size())
            .forEach(k -> table.add(entries.index(k), entries.value(k) / controls));
      }
      table.endColumn();
    }
    return table.build();
  }
}

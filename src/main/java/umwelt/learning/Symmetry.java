package umwelt.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import umwelt.model.GenerativeModel;
import umwelt.model.Scope;
import umwelt.model.Structure;
import umwelt.model.Table;

/**
 * Finds a start from which nothing can be learned. If swapping two states of a factor leaves every
 * table as it was, every belief and so every update treats them alike for ever.
 */
public final class Symmetry {
  private static final int MOST_STATES_COMPARED = 32;
  private static final int MOST_COLUMNS_COMPARED = 20_000;

  private final GenerativeModel model;
  private final Structure structure;
  private final int[] slots;

  private Symmetry(GenerativeModel model, int[] sensed) {
    this.model = model;
    structure = model.structure();
    IntStream dynamics = IntStream.range(structure.slotB(0), structure.slots());
    slots = IntStream.concat(IntStream.of(sensed), dynamics).toArray();
  }

  /** One warning for each factor that has two such states, if an A over it is learned. */
  public static List<String> warnings(GenerativeModel model, int[] sensed) {
    Symmetry symmetry = new Symmetry(model, sensed);
    List<String> warnings = new ArrayList<>();
    boolean usesNewStates =
        IntStream.of(symmetry.slots)
            .anyMatch(slot -> model.structure().givenNewAt(slot).length() > 0);
    for (int f = 0; f < model.structure().factorCount() && !usesNewStates; f++) {
      symmetry.warning(f, sensed).ifPresent(warnings::add);
    }
    return warnings;
  }

  private Optional<String> warning(int factor, int[] sensed) {
    int[] learned =
        IntStream.of(sensed)
            .filter(m -> model.counts(m) != null && structure.given(m).positionOf(factor) >= 0)
            .toArray();
    int states = Math.min(structure.factors().get(factor).size(), MOST_STATES_COMPARED);
    for (int one = 0; one < states && learned.length > 0; one++) {
      for (int other = one + 1; other < states; other++) {
        if (swapChangesNothing(factor, one, other)) {
          return Optional.of(
              structure.name(learned[0])
                  + " can never learn to tell "
                  + structure.factors().get(factor).label(one)
                  + " from "
                  + structure.factors().get(factor).label(other)
                  + " in "
                  + structure.factors().get(factor).name()
                  + ": nothing in the starting model sets them apart. Give the counts or D a"
                  + " slight bias, or keep one modality that tells them apart");
        }
      }
    }
    return Optional.empty();
  }

  private boolean swapChangesNothing(int factor, int one, int other) {
    for (int slot : slots) {
      Table counts = model.counts(slot);
      Table table = counts == null ? model.table(slot) : counts;
      Scope given = structure.given(slot);
      int position = given.positionOf(factor);
      boolean inRows = structure.kind(slot) != 'A' && structure.owner(slot) == factor;
      if (position < 0 && !inRows) {
        continue;
      }
      int perState = table.columns() / (int) given.states();
      int stride = position < 0 ? 0 : given.stride(position) * perState;
      for (int column = 0; column < Math.min(table.columns(), MOST_COLUMNS_COMPARED); column++) {
        int state = position < 0 ? 0 : column / stride % given.sizeAt(position);
        int twin = column + (swapped(state, one, other) - state) * stride;
        if (table.floor(column) != table.floor(twin)) {
          return false;
        }
        for (int k = table.start(column); k < table.start(column + 1); k++) {
          int row = inRows ? swapped(table.rowAt(k), one, other) : table.rowAt(k);
          if (table.valueAt(k) != table.get(row, twin)) {
            return false;
          }
        }
      }
    }
    return true;
  }

  private static int swapped(int state, int one, int other) {
    return state == one ? other : state == other ? one : state;
  }
}

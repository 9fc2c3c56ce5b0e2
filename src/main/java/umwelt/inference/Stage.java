package umwelt.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import umwelt.inference.blocks.Blocks;
import umwelt.model.Accumulator;
import umwelt.model.Projection;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;

/**
 * Moves some factors of a joint belief and leaves the rest. Moving them one after another costs the
 * sum of their sizes for each state, where moving all at once costs the product.
 */
final class Stage {
  private final Structure structure;
  private final int size;
  private final int[] factors;
  private final int[] strides;
  private final Projection[] states;
  private final Projection[] columns;
  private final @Nullable Projection[] newColumns;
  private final int[] loaded;
  private final Sparse[] entries;
  private final boolean dependsOnItselfAlone;
  private final Accumulator floors = new Accumulator();
  private final Sparse floorMass = new Sparse();

  private Stage(Structure structure, Scope all, int... factors) {
    size = (int) all.states();
    this.structure = structure;
    this.factors = factors;
    strides = Arrays.stream(factors).map(all::positionOf).map(all::stride).toArray();
    states = new Projection[factors.length];
    columns = new Projection[factors.length];
    entries = new Sparse[factors.length];
    loaded = new int[factors.length];
    newColumns = new Projection[factors.length];
    for (int i = 0; i < factors.length; i++) {
      newColumns[i] =
          structure.givenNew(factors[i]).length() == 0
              ? null
              : all.onto(structure.givenNew(factors[i]));
    }
    Arrays.setAll(states, i -> all.onto(structure.only(factors[i])));
    Arrays.setAll(columns, i -> all.onto(structure.given(structure.slotB(factors[i]))));
    Arrays.setAll(entries, i -> new Sparse());
    dependsOnItselfAlone =
        factors.length == 1
            && structure.given(structure.slotB(factors[0])).equals(structure.only(factors[0]));
  }

  /**
   * A factor moves once no waiting factor needs its old state; those in a cycle move together, and
   * so do those that are linked by new states.
   */
  static Stage[] inOrder(Structure structure, Scope block) {
    List<Integer> waiting = new ArrayList<>(Blocks.inMoveOrder(structure, block));
    List<Stage> stages = new ArrayList<>();
    while (!waiting.isEmpty()) {
      int[] next =
          waiting.stream()
              .filter(f -> waiting.stream().noneMatch(g -> needs(structure, g, f)))
              .findFirst()
              .map(f -> new int[] {f})
              .orElseGet(() -> waiting.stream().mapToInt(f -> f).toArray());
      stages.add(new Stage(structure, block, next));
      waiting.removeAll(Arrays.stream(next).boxed().toList());
    }
    return stages.toArray(Stage[]::new);
  }

  private static boolean needs(Structure structure, int factor, int other) {
    return factor != other
        && (structure.given(structure.slotB(factor)).positionOf(other) >= 0
            || structure.givenNew(factor).positionOf(other) >= 0
            || structure.givenNew(other).positionOf(factor) >= 0);
  }

  boolean changesNothing(Tables tables) {
    return dependsOnItselfAlone && tables.b(factors[0]).isIdentity();
  }

  /** Whether each state has one successor. */
  boolean isDeterministic(Tables tables) {
    return factors.length == 1 && tables.b(factors[0]).isDeterministic();
  }

  /** That successor. */
  int next(Tables tables, int state, int action) {
    int f = factors[0];
    int column = columns[0].of(state) * structure.controlCount(f) + structure.control(action, f);
    return state + (tables.b(f).rowAt(column) - states[0].of(state)) * strides[0];
  }

  /** out(s′) = Σ p(s′|s) belief(s). */
  void push(Tables tables, Sparse belief, int action, Accumulator sum, Sparse out) {
    if (factors.length == 1) {
      pushOne(tables.b(factors[0]), belief, action, sum);
    } else {
      for (int i = 0; i < belief.size(); i++) {
        spread(tables, 0, load(tables, belief.index(i), action), belief.value(i), sum);
      }
    }
    sum.drain(out);
  }

  /** out(s) = Σ p(s′|s) later(s′), for the states s of {@code support}. */
  void pull(Tables tables, Sparse support, int action, Sparse later, Sparse out) {
    out.clear();
    for (int i = 0; i < support.size(); i++) {
      out.append(
          support.index(i), gather(tables, 0, load(tables, support.index(i), action), later));
    }
  }

  private void pushOne(Table table, Sparse belief, int action, Accumulator sum) {
    int controls = structure.controlCount(factors[0]);
    int control = structure.control(action, factors[0]);
    int stride = strides[0];
    boolean anyFloor = false;
    double[] sums = 2 * belief.size() > size ? sum.touchAll(size) : null;
    for (int i = 0; i < belief.size(); i++) {
      int state = belief.index(i);
      int column = columns[0].of(state) * controls + control;
      int others = state - states[0].of(state) * stride;
      double floor = table.floor(column);
      if (floor > 0) {
        floors.add(others, belief.value(i) * floor);
        anyFloor = true;
      }
      double weight = belief.value(i);
      for (int k = table.start(column), end = table.start(column + 1); k < end; k++) {
        int next = others + table.rowAt(k) * stride;
        if (sums == null) {
          sum.add(next, weight * (table.valueAt(k) - floor));
        } else {
          sums[next] += weight * (table.valueAt(k) - floor);
        }
      }
    }
    if (anyFloor) {
      floors.drain(floorMass);
      for (int i = 0; i < floorMass.size(); i++) {
        for (int row = 0; row < table.rows(); row++) {
          sum.add(floorMass.index(i) + row * stride, floorMass.value(i));
        }
      }
    }
  }

  /** Fetches each moving factor's column, and returns the state with those factors at 0. */
  private int load(Tables tables, int state, int action) {
    int others = state;
    for (int i = 0; i < factors.length; i++) {
      int f = factors[i];
      loaded[i] = structure.columnOfB(f, columns[i].of(state), 0, action);
      tables.b(f).column(loaded[i], entries[i]);
      others -= states[i].of(state) * strides[i];
    }
    return others;
  }

  /** A factor's column, once the factors before it have their new states. */
  private Sparse column(Tables tables, int depth, int state) {
    Projection given = newColumns[depth];
    if (given != null) {
      tables
          .b(factors[depth])
          .column(
              loaded[depth] + given.of(state) * structure.controlCount(factors[depth]),
              entries[depth]);
    }
    return entries[depth];
  }

  private void spread(Tables tables, int depth, int state, double weight, Accumulator sum) {
    if (depth == factors.length) {
      sum.add(state, weight);
      return;
    }
    Sparse column = column(tables, depth, state);
    for (int k = 0; k < column.size(); k++) {
      spread(
          tables,
          depth + 1,
          state + column.index(k) * strides[depth],
          weight * column.value(k),
          sum);
    }
  }

  private double gather(Tables tables, int depth, int state, Sparse later) {
    if (depth == factors.length) {
      return later.get(state);
    }
    Sparse column = column(tables, depth, state);
    double total = 0;
    for (int k = 0; k < column.size(); k++) {
      total +=
          column.value(k)
              * gather(tables, depth + 1, state + column.index(k) * strides[depth], later);
    }
    return total;
  }
}

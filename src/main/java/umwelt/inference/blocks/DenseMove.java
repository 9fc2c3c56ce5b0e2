package umwelt.inference.blocks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.inference.blocks.Axes.AxisKind;
import umwelt.inference.blocks.Axes.Dimension;
import umwelt.model.Scope;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Tables;
import umwelt.model.kernels.Kernels;
import umwelt.model.kernels.Lanes;

/**
 * The paper's posterior-future-state for a block's dense beliefs, q(s′) = Σ p(s′|s,a) q(s). Its
 * factors move one after another, and an old state is summed over once no later B reads it. An
 * instance serves one thread.
 */
public final class DenseMove {
  /** The most numbers that one belief may take along the way. */
  public static final double MOST_ENTRIES = 1 << 22;

  private final Structure structure;
  private final int[] order;
  private final Contraction[] steps;
  private final TableWatch[] watches;
  private final double[][] between;
  private final Lanes[] lanesAfter;

  /** How many steps at the start are the same under every action. */
  private final int common;

  /**
   * The beliefs that it starts from are over {@code given}, which has all that the block's B read.
   */
  public DenseMove(Structure structure, Scope block, Scope given) {
    this.structure = structure;
    order = new int[block.length()];
    steps = new Contraction[order.length];
    List<Integer> waiting = new ArrayList<>(Blocks.inMoveOrder(structure, block));
    Axes before = Axes.of(AxisKind.STATE, given);
    for (int i = 0; i < order.length; i++) {
      Axes present = before;
      Integer next =
          waiting.stream()
              .filter(
                  f -> IntStream.of(structure.givenNew(f).factors()).noneMatch(waiting::contains))
              .min(
                  Comparator.<Integer>comparingDouble(f -> after(present, f, waiting).size())
                      .thenComparingInt(structure::controlCount))
              .orElseThrow();
      before = after(present, next, waiting);
      order[i] = next;
      steps[i] =
          new Contraction(
              Axes.ofColumns(structure, structure.slotB(next)),
              Dimension.of(AxisKind.NEW_STATE, structure, next),
              present,
              before);
      waiting.remove(next);
    }
    watches =
        IntStream.of(order)
            .mapToObj(f -> new TableWatch(structure.slotB(f)))
            .toArray(TableWatch[]::new);
    between = new double[order.length][0];
    lanesAfter = Stream.generate(Lanes::new).limit(order.length).toArray(Lanes[]::new);
    common =
        (int)
            IntStream.of(order)
                .limit(order.length - 1L)
                .takeWhile(f -> structure.controlCount(f) == 1)
                .count();
  }

  /** The most numbers that it holds for one belief. */
  public double widest() {
    return Stream.of(steps).mapToDouble(Contraction::results).max().orElseThrow();
  }

  /**
   * Tells each step with its table, and how often it is taken for a belief with so many successors.
   */
  public void forEachStep(Tables tables, int successors, StepCounter counter) {
    for (int i = 0; i < order.length; i++) {
      counter.count(steps[i], tables.b(order[i]), i < common ? 1 : successors);
    }
  }

  /** Adds up what some contractions cost. */
  public interface StepCounter {
    void count(Contraction step, Table table, double times);
  }

  public void load(Tables tables) {
    for (int i = 0; i < order.length; i++) {
      if (watches[i].changed(tables)) {
        steps[i].load(tables.b(order[i]));
      }
    }
  }

  /** Takes the steps that no action changes, and returns what {@link #finish} goes on from. */
  public Lanes begin(Lanes beliefs, int lanes) {
    return take(0, common, 0, beliefs, lanes);
  }

  public void finish(int action, Lanes begun, Lanes out, int lanes) {
    int last = order.length - 1;
    steps[last].apply(
        structure.control(action, order[last]),
        take(common, last, action, begun, lanes),
        out,
        lanes);
  }

  private Lanes take(int from, int to, int action, Lanes beliefs, int lanes) {
    Lanes present = beliefs;
    for (int i = from; i < to; i++) {
      between[i] = Kernels.room(between[i], steps[i].rowCount() * lanes);
      steps[i].apply(
          structure.control(action, order[i]),
          present,
          lanesAfter[i].of(between[i], 0, lanes),
          lanes);
      present = lanesAfter[i];
    }
    return present;
  }

  /** In the order of the factors, as a block numbers its states. */
  private Axes after(Axes before, int moved, List<Integer> waiting) {
    Axes needed =
        before.where(
            axis ->
                axis.kind() == AxisKind.NEW_STATE
                    || waiting.stream()
                        .anyMatch(
                            f ->
                                f != moved
                                    && structure.given(structure.slotB(f)).positionOf(axis.number())
                                        >= 0));
    return new Axes(
        needed.and(Dimension.of(AxisKind.NEW_STATE, structure, moved)).list().stream()
            .sorted(Comparator.comparingInt(Dimension::number))
            .toList());
  }
}

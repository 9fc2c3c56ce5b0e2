package umwelt.planning.dense;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import umwelt.inference.blocks.Axes;
import umwelt.inference.blocks.Axes.AxisKind;
import umwelt.inference.blocks.Axes.Dimension;
import umwelt.inference.blocks.TableWatch;
import umwelt.model.PortableMath;
import umwelt.model.Structure;
import umwelt.model.Tables;
import umwelt.model.kernels.Kernels;
import umwelt.model.kernels.Lanes;

/**
 * The entropy of the paper's posterior-future-obs, q(o), joint over some modalities. Each step adds
 * one modality's outcome, and sums over the factors that no later one reads. The outcomes so far
 * lie beside the lanes, which makes the vectors long.
 */
final class OutcomeEntropy {
  private final int[] order;
  private final TableStep[] steps;
  private final TableWatch[] watches;
  private final int[] sizes;
  private final Lanes[] views = {new Lanes(), new Lanes()};
  private final double[][] products = new double[2][0];
  private double widest;

  /**
   * Each step takes the modality that leaves the fewest rows. {@code averaged} gives the blocks
   * that a modality's A is averaged over.
   */
  OutcomeEntropy(
      SteeredBlocks steered, int[] modalities, Axes states, IntFunction<int[]> averaged) {
    Structure structure = steered.structure;
    order = new int[modalities.length];
    steps = new TableStep[order.length];
    sizes = new int[order.length];
    List<Integer> waiting = new ArrayList<>(IntStream.of(modalities).boxed().toList());
    Axes before = states;
    double outcomes = 1;
    for (int i = 0; i < order.length; i++) {
      Axes present = before;
      Integer m =
          waiting.stream()
              .min(
                  Comparator.comparingDouble(
                      each ->
                          readLater(structure, present, each, waiting).size()
                              * structure.rows(each).size()))
              .orElseThrow();
      Dimension outcome = Dimension.of(AxisKind.OUTCOME, structure, m);
      before = readLater(structure, present, m, waiting);
      order[i] = m;
      sizes[i] = outcome.size();
      steps[i] =
          new TableStep(
              steered,
              averaged.apply(m),
              Axes.ofColumns(structure, m),
              outcome,
              present,
              before.and(outcome));
      outcomes *= outcome.size();
      widest = Math.max(widest, outcomes * before.size());
      waiting.remove(m);
    }
    watches = IntStream.of(order).mapToObj(TableWatch::new).toArray(TableWatch[]::new);
  }

  /** The most numbers that it holds for one belief. */
  double widest() {
    return widest;
  }

  void load(Tables tables) {
    for (int i = 0; i < order.length; i++) {
      if (watches[i].changed(tables)) {
        steps[i].first().load(tables.a(order[i]));
      }
    }
  }

  void average(Level level) {
    for (TableStep step : steps) {
      step.average(level);
    }
  }

  /** Adds each lane's to the sums, from one position on. */
  void add(Lanes beliefs, int lanes, double[] sums, int at) {
    Lanes present = beliefs;
    int outcomes = 1;
    for (int i = 0; i < order.length; i++) {
      int width = outcomes * lanes;
      products[i & 1] = Kernels.room(products[i & 1], steps[i].step.rowCount() * width);
      steps[i].step.apply(0, present, views[i & 1].of(products[i & 1], 0, width), width);
      outcomes *= sizes[i];
      present = views[i & 1].of(products[i & 1], 0, outcomes * lanes);
    }
    PortableMath.addEntropies(products[(order.length - 1) & 1], outcomes, lanes, sums, at);
  }

  void count(DenseWork work, Tables tables, int lanes) {
    double width = lanes;
    for (int i = 0; i < order.length; width *= sizes[i++]) {
      steps[i].count(work, tables.a(order[i]), width, 1);
    }
    work.outcomes += work.repeats * width;
    work.hold(widest);
  }

  private static Axes readLater(
      Structure structure, Axes states, int modality, List<Integer> waiting) {
    return states.where(
        axis ->
            waiting.stream()
                .anyMatch(m -> m != modality && structure.given(m).positionOf(axis.number()) >= 0));
  }
}

package umwelt.planning.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.inference.blocks.Axes;
import umwelt.inference.blocks.Axes.AxisKind;
import umwelt.inference.blocks.Axes.Dimension;
import umwelt.inference.blocks.Contraction;
import umwelt.inference.blocks.DenseMove;
import umwelt.inference.blocks.TableWatch;
import umwelt.model.Scope;
import umwelt.model.Structure;
import umwelt.model.Tables;
import umwelt.model.kernels.Kernels;
import umwelt.model.kernels.Lanes;
import umwelt.planning.Planning;

/**
 * Predicts one block's beliefs under each value of what steers it, and finds what the moves would
 * teach about B.
 */
final class BlockMove {
  final Steering steering;

  private final int block;
  private final Structure structure;
  private final int[] factors;
  private final BlockProduct given;
  private final int chunk;

  /** A block of several factors has the first, and one of a single factor the second. */
  private final @Nullable DenseMove joint;

  private final @Nullable TableStep alone;
  private final TableWatch watch;

  private final List<Novelty> novelties = new ArrayList<>();
  private final Lanes view = new Lanes();
  private double[] expected = {};
  private double[] taught = {};

  /** That of each column of one factor's B. */
  private record Novelty(int factor, TableWatch watch, double[] byColumn, TableStep expectation) {}

  BlockMove(SteeredBlocks steered, int block, Planning planning, Tables typical) {
    this.block = block;
    structure = steered.structure;
    steering = steered.of(block);
    Scope scope = steered.blocks.scope(block);
    factors = scope.factors();
    int slot = structure.slotB(factors[0]);
    int[] read = factors.length > 1 ? new int[] {block} : steered.blocks.of(structure.given(slot));
    int[] averaged = IntStream.of(read).filter(b -> b != block && !steered.isSteered(b)).toArray();
    given =
        new BlockProduct(
            steered,
            IntStream.of(read).filter(b -> b == block || steered.isSteered(b)).toArray(),
            steering);
    Dimension next = Dimension.of(AxisKind.NEW_STATE, structure, factors[0]);
    joint = factors.length > 1 ? new DenseMove(structure, scope, scope) : null;
    alone =
        factors.length > 1
            ? null
            : new TableStep(
                steered,
                averaged,
                Axes.ofColumns(structure, slot),
                next,
                given.axes,
                Axes.NONE.and(next));
    watch = new TableWatch(slot);
    chunk = SteeredBlocks.chunk(Math.max(given.scope.states(), joint == null ? 1 : joint.widest()));
    for (int f : factors) {
      if (planning.novelty() && typical.countsOfB(f) != null) {
        Novelty novelty =
            new Novelty(
                f,
                new TableWatch(structure.slotB(f)),
                Kernels.room(expected, typical.b(f).columns()),
                new TableStep(
                    steered,
                    averaged,
                    Axes.ofColumns(structure, structure.slotB(f)),
                    Contraction.ONE_ROW,
                    given.axes,
                    Axes.NONE));
        novelty.expectation.first().load(novelty.byColumn);
        novelties.add(novelty);
      }
    }
  }

  void load(Tables tables) {
    if (joint != null) {
      joint.load(tables);
    } else if (alone != null && watch.changed(tables)) {
      alone.first().load(tables.b(factors[0]));
    }
    for (int i = 0; i < novelties.size(); i++) {
      Novelty novelty = novelties.get(i);
      if (novelty.watch.changed(tables)) {
        Objects.requireNonNull(tables.countsOfB(novelty.factor)).novelties(novelty.byColumn);
      }
    }
  }

  void predict(Level from, Level to) {
    int parents = steering.lanes(from.steps);
    if (alone != null) {
      alone.average(from);
    }
    for (int first = 0; first < parents; first += chunk) {
      int lanes = Math.min(chunk, parents - first);
      Lanes beliefs = given.lanes(from, first, lanes);
      Lanes begun = joint == null ? beliefs : joint.begin(beliefs, lanes);
      for (int value = 0; value < steering.count; value++) {
        Lanes out = view.from(to.rows(block), value * parents + first);
        if (joint != null) {
          joint.finish(steering.actions[value], begun, out, lanes);
        } else if (alone != null) {
          alone.step.apply(
              structure.control(steering.actions[value], factors[0]), begun, out, lanes);
        }
      }
    }
  }

  boolean hasNovelty() {
    return !novelties.isEmpty();
  }

  /** For each lane of the next level. It is valid until the next call. */
  double[] novelty(Level from) {
    int parents = steering.lanes(from.steps);
    taught = Kernels.room(taught, parents * steering.count);
    expected = Kernels.room(expected, Math.min(chunk, parents));
    Arrays.fill(taught, 0, parents * steering.count, 0);
    for (Novelty novelty : novelties) {
      novelty.expectation.average(from);
      for (int first = 0; first < parents; first += chunk) {
        int lanes = Math.min(chunk, parents - first);
        Lanes beliefs = given.lanes(from, first, lanes);
        for (int value = 0; value < steering.count; value++) {
          novelty.expectation.step.apply(
              structure.control(steering.actions[value], novelty.factor),
              beliefs,
              view.of(expected, 0, lanes),
              lanes);
          for (int lane = 0; lane < lanes; lane++) {
            taught[value * parents + first + lane] += expected[lane];
          }
        }
      }
    }
    return taught;
  }

  void count(DenseWork work, Tables tables, int steps) {
    int lanes = steering.lanes(steps);
    work.listed += work.repeats * lanes * given.products();
    work.hold(given.scope.states());
    if (joint != null) {
      joint.forEachStep(
          tables, steering.count, (step, table, times) -> work.add(step, table, lanes, times));
    } else if (alone != null) {
      alone.count(work, tables.b(factors[0]), lanes, steering.count);
    }
    novelties.forEach(novelty -> novelty.expectation.count(work, null, lanes, steering.count));
  }
}

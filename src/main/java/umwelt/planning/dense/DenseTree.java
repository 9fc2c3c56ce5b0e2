package umwelt.planning.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.inference.BeliefSpace;
import umwelt.model.Accumulator;
import umwelt.model.Endings;
import umwelt.model.Sparse;
import umwelt.model.Tables;
import umwelt.model.kernels.Kernels;
import umwelt.planning.Layer;
import umwelt.planning.PlanCost;
import umwelt.planning.PlanTree;
import umwelt.planning.PlannedModalities;
import umwelt.planning.Planning;
import umwelt.planning.Situation;
import umwelt.planning.Termination;
import umwelt.planning.Terms;

/**
 * The tree of policies with dense beliefs. Siblings lie side by side in lanes, so that predicting
 * and scoring a level are products of matrices. A large tree is taken in pieces that stay in the
 * processor's cache.
 */
public final class DenseTree implements PlanTree {
  /** A piece's last level has at most so many numbers, and so many nodes. */
  private static final int LARGEST_PIECE = 1 << 16;

  private static final int MOST_NODES = 1 << 12;

  /** What belongs to one depth. A piece that begins there has its one belief in {@code root}. */
  private final class Depth {
    final Level grown = new Level(steered);
    final Level root = new Level(steered);
    final Layer layer = new Layer();
    boolean isRoot;

    /** By node of each: the probability that the episode lasts until then. */
    double[] lasting = {};

    double rootLasting = 1;

    Level level() {
      return isRoot ? root : grown;
    }
  }

  private final BeliefSpace space;
  private final PlannedModalities planned;
  private final SteeredBlocks steered;
  private final Steering all;
  private final BlockMove[] moves;
  private final ModalityGroup[] groups;
  private final List<Depth> depths = new ArrayList<>();
  private final Sparse belief = new Sparse();
  private final Accumulator sum = new Accumulator();

  /** The most steps of a piece. */
  private final int span;

  private @Nullable Situation situation;
  private boolean explain;

  public DenseTree(
      BeliefSpace space, PlannedModalities planned, Planning planning, Tables typical) {
    this.space = space;
    this.planned = planned;
    steered = new SteeredBlocks(space.blocks());
    int[] blocks = IntStream.range(0, space.blocks().count()).toArray();
    all = steered.of(blocks);
    moves =
        IntStream.of(blocks)
            .mapToObj(b -> new BlockMove(steered, b, planning, typical))
            .toArray(BlockMove[]::new);
    groups =
        Stream.concat(
                planned.weighedTogether(space.blocks(), planning).stream()
                    .map(
                        group ->
                            new ModalityGroup(steered, group, true, planning.novelty(), typical)),
                IntStream.of(planned.scored().unobserved())
                    .mapToObj(
                        m ->
                            new ModalityGroup(
                                steered,
                                new int[] {m},
                                false,
                                planning.novelty()
                                    && IntStream.of(planned.observed()).anyMatch(seen -> seen == m),
                                typical)))
            .toArray(ModalityGroup[]::new);
    int steps = 1;
    while (Math.pow(all.count, steps + 1) <= MOST_NODES && numbers(steps + 1) <= LARGEST_PIECE) {
      steps++;
    }
    span = steps;
  }

  public boolean isSteered(int block) {
    return steered.isSteered(block);
  }

  /** An episode's going on would link the blocks, which have lanes of their own. */
  public boolean suits(Tables tables) {
    for (ModalityGroup group : groups) {
      if (!group.suits(tables)) {
        return false;
      }
    }
    return tables.endings() == null || moves.length == 1;
  }

  @Override
  public void begin(Situation present, Sparse root, boolean withTerms) {
    situation = present;
    explain = withTerms;
    while (depths.size() <= present.horizon()) {
      depths.add(new Depth());
    }
    depths.get(0).root.after(0).write(0, root);
    for (BlockMove move : moves) {
      move.load(present.tables());
    }
  }

  @Override
  public int grow(int from) {
    Situation present = Objects.requireNonNull(situation);
    int end = present.horizon() - from > span ? from + 1 : present.horizon();
    for (int depth = from; depth < end; depth++) {
      Depth here = depths.get(depth);
      here.isRoot = depth == from;
      Level next = depths.get(depth + 1).grown.after(depth + 1 - from);
      for (BlockMove move : moves) {
        move.predict(here.level(), next);
      }
      score(present, depth, here, next);
    }
    return end;
  }

  @Override
  public Layer layer(int depth) {
    return depths.get(depth).layer;
  }

  @Override
  public void descend(int depth, int action) {
    Depth next = depths.get(depth + 1);
    next.root.after(0).write(0, next.grown.read(all, action, belief));
    next.rootLasting = next.lasting.length == 0 ? 1 : next.lasting[action];
  }

  @Override
  public Sparse belief(int depth, int node) {
    return depths.get(depth).level().read(all, node, belief);
  }

  public DenseWork work(Tables tables, int horizon) {
    DenseWork work = new DenseWork();
    for (int depth = 0; depth < horizon; depth++) {
      int steps = Math.max(0, depth - Math.max(0, horizon - span));
      work.repeats = Math.pow(all.count, depth - steps);
      work.edges += Math.pow(all.count, depth + 1);
      work.hold(numbers(steps + 1));
      for (BlockMove move : moves) {
        move.count(work, tables, steps);
      }
      for (ModalityGroup group : groups) {
        if (group.steering.count > 1) {
          group.count(work, tables, steps + 1);
        }
      }
    }
    // What nothing steers is scored only to explain, but must fit all the same.
    work.repeats = 0;
    Stream.of(groups)
        .filter(group -> group.steering.count == 1)
        .forEach(group -> group.count(work, tables, 0));
    return work;
  }

  public PlanCost cost(Situation present) {
    DenseWork work = work(present.tables(), present.horizon());
    return new PlanCost(
        Math.pow(all.count, present.horizon()),
        (int) work.edges,
        (long) (work.dense + work.listed + work.outcomes),
        (long) (Double.BYTES * work.held));
  }

  private void score(Situation present, int depth, Depth here, Level next) {
    Layer layer = here.layer;
    layer.resize(all.lanes(here.level().steps), all.count, explain);
    Endings endings = present.tables().endings();
    // A constant changes no choice, unless the episode may end before it is earned.
    add(ScoredTerm.GAIN, present, depth, next, endings != null, layer.gains);
    if (explain) {
      Map<ScoredTerm, double[]> parts = new EnumMap<>(ScoredTerm.class);
      Function<ScoredTerm, double[]> of =
          term ->
              parts.computeIfAbsent(
                  term,
                  first -> add(term, present, depth, next, true, new double[layer.terms.length]));
      // Where nothing can be learned, rounding must not show as a negative gain.
      Arrays.setAll(
          layer.terms,
          edge ->
              new Terms(
                  Math.max(0, of.apply(ScoredTerm.INFORMATION_GAIN)[edge]),
                  of.apply(ScoredTerm.UTILITY)[edge],
                  of.apply(ScoredTerm.NOVELTY)[edge],
                  of.apply(ScoredTerm.AMBIGUITY)[edge],
                  0,
                  0));
    }
    Depth later = depths.get(depth + 1);
    if (endings != null) {
      terminate(present, endings, depth, here, later);
    } else if (later.lasting.length > 0) {
      later.lasting = new double[0];
    }
  }

  /** Writes a term for each edge of the layer at a depth, and returns {@code out}. */
  private double[] add(
      ScoredTerm term, Situation present, int depth, Level next, boolean whole, double[] out) {
    Arrays.fill(out, 0, all.lanes(next.steps), 0);
    for (ModalityGroup group : groups) {
      if (whole || group.steering.count > 1) {
        all.add(
            group.steering, next.steps, group.score(term, present, next, depth + 1, whole), out);
      }
    }
    for (BlockMove move : moves) {
      if (move.hasNovelty() && term.includes(ScoredTerm.NOVELTY)) {
        all.add(move.steering, next.steps, move.novelty(depths.get(depth).level()), out);
      }
    }
    return out;
  }

  /**
   * Adds what being held is worth, and leaves the next level's beliefs given that the episode goes
   * on.
   */
  private void terminate(Situation present, Endings endings, int depth, Depth here, Depth later) {
    Layer layer = here.layer;
    int left = present.horizon() - 1 - depth;
    later.lasting = Kernels.room(later.lasting, layer.size * all.count);
    for (int edge = 0; edge < layer.size * all.count; edge++) {
      double lasting = here.isRoot ? here.rootLasting : here.lasting[edge % layer.size];
      double held = 0;
      if (left > 0) {
        Termination termination =
            new Termination(
                space, later.grown.read(all, edge, belief), endings, edge / layer.size, sum);
        held = termination.held(present, planned, present.step() + depth + 1, left);
        later.grown.write(edge, termination.continued);
        later.lasting[edge] = lasting * termination.goesOn;
      }
      layer.gains[edge] = lasting * (layer.gains[edge] + held);
      if (explain) {
        layer.terms[edge] = layer.terms[edge].withUtility(held).scaled(lasting);
      }
    }
  }

  private double numbers(int steps) {
    return IntStream.range(0, steered.blocks.count())
        .mapToDouble(b -> steered.blocks.states(b) * Math.pow(steered.of(b).count, steps))
        .sum();
  }
}

package umwelt.planning.dense;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.inference.blocks.Blocks;
import umwelt.model.Structure;
import umwelt.model.kernels.Kernels;

/** A belief's blocks, each with what steers it. */
final class SteeredBlocks {
  /**
   * An array that is worked on at once has about so many numbers, so that it stays in the
   * processor's cache.
   */
  private static final int CHUNK = 1 << 13;

  /** Up to this size of a belief, a chunk has at least a vector of lanes. */
  private static final int LARGEST_SIDE_BY_SIDE = 1 << 14;

  final Blocks blocks;
  final Structure structure;
  private final Steering[] byBlock;
  private final Map<BitSet, Steering> known = new HashMap<>();

  SteeredBlocks(Blocks blocks) {
    this.blocks = blocks;
    structure = blocks.structure();
    BitSet[] owners = Stream.generate(BitSet::new).limit(blocks.count()).toArray(BitSet[]::new);
    for (int round = 0; round < owners.length; round++) {
      for (int f = 0; f < structure.factorCount(); f++) {
        BitSet own = owners[blocks.of(f)];
        if (structure.controlCount(f) > 1) {
          own.set(structure.controlOwner(f));
        }
        for (int given : structure.given(structure.slotB(f)).factors()) {
          own.or(owners[blocks.of(given)]);
        }
      }
    }
    byBlock = Stream.of(owners).map(this::steering).toArray(Steering[]::new);
  }

  Steering of(int block) {
    return byBlock[block];
  }

  /** All that steers any of them. */
  Steering of(int[] some) {
    BitSet owners = new BitSet();
    IntStream.of(some).forEach(block -> owners.or(byBlock[block].owners));
    return steering(owners);
  }

  boolean isSteered(int block) {
    return byBlock[block].count > 1;
  }

  /** How many lanes to take at once, where each needs so many numbers. */
  static int chunk(double numbers) {
    return numbers > LARGEST_SIDE_BY_SIDE
        ? 1
        : ((int) Math.max(2, CHUNK / numbers / Kernels.SLACK)) * Kernels.SLACK;
  }

  private Steering steering(BitSet owners) {
    return known.computeIfAbsent(owners, first -> new Steering(structure, owners));
  }
}

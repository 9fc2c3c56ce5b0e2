package umwelt.inference.blocks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.model.Projection;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;

/**
 * Groups of factors whose beliefs are independent. A belief holds a distribution over each block's
 * joint states, laid end to end.
 */
public final class Blocks {
  private final Structure structure;
  private final Scope[] scopes;
  private final int[] blockOf;

  /** Where each block's states begin in a belief, and last where they all end. */
  private final int[] offset;

  /** Factors with the same label share a block. */
  private Blocks(Structure structure, int[] labels) {
    this.structure = structure;
    List<Integer> distinct = IntStream.of(labels).distinct().boxed().toList();
    blockOf = IntStream.of(labels).map(distinct::indexOf).toArray();
    scopes = new Scope[distinct.size()];
    offset = new int[scopes.length + 1];
    for (int b = 0; b < scopes.length; b++) {
      int block = b;
      scopes[b] =
          structure.scope(
              IntStream.range(0, labels.length).filter(f -> blockOf[f] == block).toArray());
      offset[b + 1] = (int) Math.min(Integer.MAX_VALUE, offset[b] + scopes[b].states());
    }
  }

  /** The approximation of the factorised schemes. */
  public static Blocks ofEachFactor(Structure structure) {
    return new Blocks(structure, IntStream.range(0, structure.factorCount()).toArray());
  }

  public static Blocks whole(Structure structure) {
    return new Blocks(structure, new int[structure.factorCount()]);
  }

  /** Factors that no table links stay independent, whatever is done and seen. */
  public static Blocks linked(Structure structure) {
    return linkedBy(structure, 0, structure.slots());
  }

  /** Those that no B links stay independent for as long as nothing is seen. */
  public static Blocks movingTogether(Structure structure) {
    return linkedBy(structure, structure.slotB(0), structure.slotD(0));
  }

  /** A block's factors, in the order of {@link Structure#moveOrder}. */
  public static List<Integer> inMoveOrder(Structure structure, Scope block) {
    return IntStream.of(structure.moveOrder())
        .filter(f -> block.positionOf(f) >= 0)
        .boxed()
        .toList();
  }

  private static Blocks linkedBy(Structure structure, int firstSlot, int endSlot) {
    int[] labels = IntStream.range(0, structure.factorCount()).toArray();
    for (int slot = firstSlot; slot < endSlot; slot++) {
      int[] given =
          IntStream.concat(
                  IntStream.of(structure.given(slot).factors()),
                  IntStream.of(structure.givenNewAt(slot).factors()))
              .toArray();
      for (int factor : given) {
        int kept = labels[structure.kind(slot) == 'A' ? given[0] : structure.owner(slot)];
        int merged = labels[factor];
        Arrays.setAll(labels, f -> labels[f] == merged ? kept : labels[f]);
      }
    }
    return new Blocks(structure, labels);
  }

  /** With each of these parts of its blocks made a block of its own. */
  public Blocks splitOff(List<Scope> parts) {
    int[] labels = blockOf.clone();
    parts.forEach(
        part -> IntStream.of(part.factors()).forEach(f -> labels[f] = count() + part.factor(0)));
    return new Blocks(structure, labels);
  }

  public Structure structure() {
    return structure;
  }

  public int count() {
    return scopes.length;
  }

  public Scope scope(int block) {
    return scopes[block];
  }

  public int states(int block) {
    return offset[block + 1] - offset[block];
  }

  /** For {@link #count}, the length of a belief that rules nothing out. */
  public int offset(int block) {
    return offset[block];
  }

  public int of(int factor) {
    return blockOf[factor];
  }

  /** Those that hold these factors, in the order in which the scope first meets them. */
  public int[] of(Scope factors) {
    return IntStream.of(factors.factors()).map(f -> blockOf[f]).distinct().toArray();
  }

  /** The joint states of some blocks, numbered with the last changing fastest. */
  public Scope joined(int[] blocks) {
    return structure.scope(
        IntStream.of(blocks).flatMap(b -> IntStream.of(scopes[b].factors())).toArray());
  }

  /**
   * Sorts modalities into groups that share no block, and whose outcomes are therefore independent.
   */
  public List<int[]> independent(int[] modalities) {
    List<int[]> groups = new ArrayList<>();
    for (int m : modalities) {
      int[] joined = {m};
      for (int[] other : List.copyOf(groups)) {
        if (IntStream.of(other).anyMatch(n -> overlap(structure.given(m), structure.given(n)))) {
          joined = IntStream.concat(IntStream.of(other), IntStream.of(joined)).sorted().toArray();
          groups.remove(other);
        }
      }
      groups.add(joined);
    }
    return groups;
  }

  /** Where a block's entries begin among those of a belief. */
  public int start(Sparse belief, int block) {
    return block == 0 || belief.size() == offset[scopes.length]
        ? offset[block]
        : block == scopes.length ? belief.size() : belief.positionOf(offset[block]);
  }

  /** Writes one block's distribution, and returns {@code out}. */
  public Sparse slice(Sparse belief, int block, Sparse out) {
    out.clear();
    out.append(belief, start(belief, block), start(belief, block + 1), -offset[block], 1);
    return out;
  }

  /** Whether a belief allows only one joint state of some factors of one block. */
  public boolean isCertain(Sparse belief, Scope part) {
    int block = blockOf[part.factor(0)];
    Projection onto = scopes[block].onto(part);
    int from = start(belief, block);
    for (int k = start(belief, block + 1) - 1, state = onto.of(belief.index(from) - offset[block]);
        k > from;
        k--) {
      if (onto.of(belief.index(k) - offset[block]) != state) {
        return false;
      }
    }
    return true;
  }

  private boolean overlap(Scope one, Scope other) {
    return IntStream.of(of(one)).anyMatch(b -> IntStream.of(of(other)).anyMatch(c -> b == c));
  }
}

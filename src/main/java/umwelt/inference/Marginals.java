package umwelt.inference;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.inference.blocks.Blocks;
import umwelt.model.Accumulator;
import umwelt.model.Projection;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;

/**
 * Sums a belief's blocks down to some factors, and multiplies them out. An instance keeps scratch
 * space and serves one thread.
 */
final class Marginals {
  /**
   * @param onto for each block, its part of the scope; null where that is all of it
   * @param sizes the joint states of each part
   * @param reordered null if the product of the parts numbers its states as the scope does
   */
  private record Parts(
      int[] blocks, @Nullable Projection[] onto, int[] sizes, @Nullable Projection reordered) {}

  private final Blocks blocks;
  private final Accumulator sum = new Accumulator();
  private final Sparse one = new Sparse();
  private final Sparse other = new Sparse();
  private final Sparse part = new Sparse();
  private @Nullable Parts[] byScope = {};

  Marginals(Blocks blocks) {
    this.blocks = blocks;
  }

  /** It is valid until the next call, and read-only. */
  Sparse of(Sparse belief, Scope scope) {
    if (blocks.count() == 1 && scope.number() == blocks.scope(0).number()) {
      return belief;
    }
    Parts parts = partsOf(scope);
    if (parts.blocks.length == 0) {
      one.setCertain(0);
      return one;
    }
    Sparse product = part(belief, parts, 0, one);
    Sparse spare = other;
    for (int i = 1; i < parts.blocks.length; i++) {
      int block = parts.blocks[i];
      boolean whole = parts.onto[i] == null;
      Sparse next = whole ? belief : part(belief, parts, i, part);
      int from = whole ? blocks.start(belief, block) : 0;
      int to = whole ? blocks.start(belief, block + 1) : next.size();
      int offset = whole ? blocks.offset(block) : 0;
      spare.clear();
      for (int j = 0; j < product.size(); j++) {
        spare.append(next, from, to, product.index(j) * parts.sizes[i] - offset, product.value(j));
      }
      Sparse done = spare;
      spare = product;
      product = done;
    }
    return parts.reordered == null
        ? product
        : project(product, 0, product.size(), 0, parts.reordered, spare);
  }

  private Sparse part(Sparse belief, Parts parts, int i, Sparse out) {
    int block = parts.blocks[i];
    Projection onto = parts.onto[i];
    return onto == null
        ? blocks.slice(belief, block, out)
        : project(
            belief,
            blocks.start(belief, block),
            blocks.start(belief, block + 1),
            blocks.offset(block),
            onto,
            out);
  }

  private Sparse project(Sparse belief, int from, int to, int offset, Projection onto, Sparse out) {
    for (int k = from; k < to; k++) {
      sum.add(onto.of(belief.index(k) - offset), belief.value(k));
    }
    sum.drain(out);
    return out;
  }

  private Parts partsOf(Scope scope) {
    byScope =
        scope.number() < byScope.length ? byScope : Arrays.copyOf(byScope, scope.number() + 1);
    Parts known = byScope[scope.number()];
    if (known == null) {
      known = split(scope);
      byScope[scope.number()] = known;
    }
    return known;
  }

  private Parts split(Scope scope) {
    Structure structure = blocks.structure();
    int[] touched = blocks.of(scope);
    Scope[] parts =
        IntStream.of(touched)
            .mapToObj(
                b ->
                    structure.scope(
                        IntStream.of(scope.factors()).filter(f -> blocks.of(f) == b).toArray()))
            .toArray(Scope[]::new);
    @Nullable Projection[] onto = new Projection[parts.length];
    for (int i = 0; i < onto.length; i++) {
      onto[i] =
          parts[i].equals(blocks.scope(touched[i]))
              ? null
              : blocks.scope(touched[i]).onto(parts[i]);
    }
    Scope product =
        structure.scope(
            Stream.of(parts).flatMapToInt(each -> IntStream.of(each.factors())).toArray());
    return new Parts(
        touched,
        onto,
        Stream.of(parts).mapToInt(each -> (int) each.states()).toArray(),
        product.equals(scope) ? null : product.onto(scope));
  }
}

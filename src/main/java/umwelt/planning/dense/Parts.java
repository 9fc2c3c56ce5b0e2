package umwelt.planning.dense;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.inference.BeliefSpace;
import umwelt.model.Scope;
import umwelt.model.Structure;

/**
 * The groups of factors whose beliefs are independent. Under mean-field each factor is a part.
 * Under exact inference, factors that no table links stay independent too.
 */
final class Parts {
  private final Structure structure;
  private final Scope[] scopes;
  private final int[] partOf;
  private final boolean[] steered;

  Parts(BeliefSpace space) {
    structure = space.structure();
    int[] label = IntStream.range(0, structure.factorCount()).toArray();
    for (int slot = 0; slot < structure.slots() && !space.isFactored(); slot++) {
      int[] given =
          IntStream.concat(
                  IntStream.of(structure.given(slot).factors()),
                  IntStream.of(structure.givenNewAt(slot).factors()))
              .toArray();
      for (int factor : given) {
        int kept = label[structure.kind(slot) == 'A' ? given[0] : structure.owner(slot)];
        int merged = label[factor];
        Arrays.setAll(label, f -> label[f] == merged ? kept : label[f]);
      }
    }
    List<Integer> labels = IntStream.of(label).distinct().boxed().toList();
    partOf = IntStream.of(label).map(labels::indexOf).toArray();
    scopes = new Scope[labels.size()];
    Arrays.setAll(
        scopes,
        part ->
            structure.scope(
                IntStream.range(0, partOf.length).filter(f -> partOf[f] == part).toArray()));
    steered = new boolean[scopes.length];
    for (int round = 0; round < scopes.length; round++) {
      for (int f = 0; f < partOf.length; f++) {
        steered[partOf[f]] |=
            structure.controlCount(f) > 1 || anySteered(of(structure.given(structure.slotB(f))));
      }
    }
  }

  Structure structure() {
    return structure;
  }

  int count() {
    return scopes.length;
  }

  Scope scope(int part) {
    return scopes[part];
  }

  int states(int part) {
    return (int) scopes[part].states();
  }

  /** Whether the part's future depends on the actions. If not, one lane serves every plan. */
  boolean isSteered(int part) {
    return steered[part];
  }

  boolean anySteered(int[] parts) {
    return IntStream.of(parts).anyMatch(this::isSteered);
  }

  /** The parts that hold these factors. */
  int[] of(Scope factors) {
    return IntStream.of(factors.factors()).map(f -> partOf[f]).distinct().sorted().toArray();
  }

  /** The joint states of some parts, numbered with the last changing fastest. */
  Scope joined(int[] parts) {
    return structure.scope(
        IntStream.of(parts).flatMap(part -> IntStream.of(scopes[part].factors())).toArray());
  }
}

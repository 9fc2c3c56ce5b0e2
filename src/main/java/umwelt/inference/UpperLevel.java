package umwelt.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.model.BadInputException;
import umwelt.model.Scope;
import umwelt.model.Sparse;
import umwelt.model.Structure;
import umwelt.model.Tables;

/**
 * The upper level of a two-level model: the kept factors, which move once between two episodes.
 * Those of one block are carried as a group. An instance serves one thread, and agents that learn
 * the same tables.
 */
public final class UpperLevel {
  private final BeliefSpace space;
  private final Structure structure;
  private final boolean dependentStarts;
  private List<KeptGroup> groups = List.of();

  UpperLevel(BeliefSpace space) {
    this.space = space;
    structure = space.structure;
    dependentStarts =
        IntStream.range(0, structure.factorCount())
            .anyMatch(f -> structure.given(structure.slotD(f)).length() > 0);
  }

  /** Whether any start depends on a kept factor. */
  public boolean hasDependentStarts() {
    return dependentStarts;
  }

  /** What an episode leaves, given the belief at its last step. */
  public Carried carry(Tables tables, Sparse last) {
    return structure.keepsAny()
        ? new Carried(groups(tables).stream().map(group -> group.carry(tables, last)).toList())
        : Carried.NOTHING;
  }

  /** The group that holds a kept factor. */
  public KeptGroup groupOf(Tables tables, int factor) {
    return groups(tables).stream().filter(group -> group.has(factor)).findFirst().orElseThrow();
  }

  /** Each group's belief before an episode's first observation; none in a first episode. */
  List<Sparse> priors(Tables tables, Carried carried) {
    // Asked for even in a first episode, so that a design that is too large fails at once.
    List<KeptGroup> all = groups(tables);
    if (carried.isNothing()) {
      return List.of();
    } else if (carried.beliefs.size() != all.size()) {
      throw new BadInputException(
          "inference.type cannot change to or from exact between episodes, because the model has"
              + " several kept factors");
    }
    return all.stream().map(group -> group.prior(tables, carried)).toList();
  }

  private List<KeptGroup> groups(Tables tables) {
    if (groups.isEmpty() && structure.keepsAny()) {
      List<KeptGroup> found = new ArrayList<>();
      for (int b = 0; b < space.blocks.count(); b++) {
        Scope block = space.blocks.scope(b);
        int[] order =
            IntStream.of(structure.keptOrder()).filter(f -> block.positionOf(f) >= 0).toArray();
        if (order.length > 0) {
          found.add(new KeptGroup(space, tables, found.size(), order));
        }
      }
      groups = found;
    }
    return groups;
  }
}

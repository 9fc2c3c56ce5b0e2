package umwelt.world.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.TableBuilder;
import umwelt.model.Variable;
import umwelt.world.RewardModality;

/** Makes the models that say no more than what a world's things are called. */
public final class Vocabulary {
  private static final Variable NO_CHOICE = Variable.of("action", "wait");

  private Vocabulary() {}

  /** A model in which every table is flat. A list that is empty gets a variable with one label. */
  public static GenerativeModel of(
      List<Variable> factors, List<Variable> modalities, List<String> actions) {
    List<Variable> states = factors.isEmpty() ? List.of(Variable.of("state", "none")) : factors;
    List<Variable> seen = orPlaceholder(modalities);
    List<Variable> controls = new ArrayList<>(Collections.nCopies(states.size(), NO_CHOICE));
    controls.set(0, new Variable("action", actions));
    Structure structure =
        new Structure(
            states,
            controls,
            seen,
            Collections.nCopies(seen.size(), new int[0]),
            Collections.nCopies(states.size(), new int[0]));
    return GenerativeModel.of(structure, flatTables(structure));
  }

  /**
   * The model of an agent that takes what it sees for the whole state, and has no idea how that
   * follows from the last one and its action. It can learn that as B.
   */
  public static GenerativeModel observing(Role role) {
    List<Variable> seen = orPlaceholder(role.modalities());
    List<int[]> itself = IntStream.range(0, seen.size()).mapToObj(f -> new int[] {f}).toList();
    Structure structure =
        new Structure(
            seen,
            Collections.nCopies(seen.size(), new Variable("action", role.actions())),
            seen,
            itself,
            itself,
            new Structure.Coupling(
                new int[seen.size()], Collections.nCopies(seen.size(), new int[0])));
    Table[] tables = flatTables(structure);
    for (int m = 0; m < seen.size(); m++) {
      TableBuilder same = new TableBuilder(seen.get(m).size());
      for (int outcome = 0; outcome < seen.get(m).size(); outcome++) {
        same.add(outcome, 1);
        same.endColumn();
      }
      tables[m] = same.build();
    }
    GenerativeModel model = GenerativeModel.of(structure, tables);
    for (Variable modality : seen) {
      model =
          modality.name().equalsIgnoreCase("reward")
              ? model.prefer(
                  modality.name(),
                  modality.values().stream().mapToDouble(RewardModality::worth).toArray())
              : model;
    }
    return role.modalities().isEmpty() ? model.withUnobserved(seen.get(0).name()) : model;
  }

  private static List<Variable> orPlaceholder(List<Variable> modalities) {
    return modalities.isEmpty() ? List.of(Variable.of("observation", "none")) : modalities;
  }

  private static Table[] flatTables(Structure structure) {
    Table[] tables = new Table[structure.slots()];
    Arrays.setAll(
        tables,
        slot ->
            Table.flat(
                structure.rows(slot).size(),
                structure.columns(slot),
                1.0 / structure.rows(slot).size()));
    return tables;
  }
}

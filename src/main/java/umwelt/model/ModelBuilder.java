package umwelt.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Describes a model in code, one rule for each table. */
public final class ModelBuilder {
  /** Fills in one column, given the states that pick it and, last for B, the control. */
  @FunctionalInterface
  public interface Rule {
    void fill(int[] given, Column column);
  }

  private record Dependent(List<String> factors, Rule rule) {}

  private final List<Variable> factors = new ArrayList<>();
  private final List<Variable> modalities = new ArrayList<>();
  private final List<Dependent> likelihoods = new ArrayList<>();
  private final Map<Integer, Variable> controls = new HashMap<>();
  private final Map<Integer, Dependent> transitions = new HashMap<>();
  private final Map<Integer, double[]> initials = new HashMap<>();

  ModelBuilder() {}

  /** Adds a hidden factor. Until told otherwise it starts uniform and never changes. */
  public ModelBuilder factor(Variable factor) {
    factors.add(factor);
    return this;
  }

  /** Sets a factor's D. */
  public ModelBuilder initial(String factor, double... probabilities) {
    int f = indexOf(factor);
    if (probabilities.length != factors.get(f).size()) {
      throw new BadInputException("D[" + factor + "] needs " + factors.get(f).size() + " values");
    }
    initials.put(f, probabilities.clone());
    return this;
  }

  /** Sets a factor's B. With no controls, the factor changes whatever the agent does. */
  public ModelBuilder transition(
      String factor, List<String> dependencies, List<String> controlLabels, Rule rule) {
    transitions.put(indexOf(factor), new Dependent(dependencies, rule));
    if (!controlLabels.isEmpty()) {
      controls.put(indexOf(factor), new Variable("action", controlLabels));
    }
    return this;
  }

  /** Adds a modality and its A. */
  public ModelBuilder modality(Variable modality, List<String> dependencies, Rule rule) {
    modalities.add(modality);
    likelihoods.add(new Dependent(dependencies, rule));
    return this;
  }

  public GenerativeModel build() {
    List<Variable> allControls = new ArrayList<>();
    List<Dependent> moves = new ArrayList<>();
    for (int f = 0; f < factors.size(); f++) {
      allControls.add(controls.getOrDefault(f, Variable.of("action", "wait")));
      Rule stay = (given, column) -> column.add(given[0], 1);
      moves.add(transitions.getOrDefault(f, new Dependent(List.of(factors.get(f).name()), stay)));
    }
    Structure structure =
        new Structure(factors, allControls, modalities, indices(likelihoods), indices(moves));
    Table[] tables = new Table[structure.slots()];
    for (int m = 0; m < modalities.size(); m++) {
      tables[structure.slotA(m)] = fill(structure, structure.slotA(m), likelihoods.get(m).rule());
    }
    for (int f = 0; f < factors.size(); f++) {
      int size = factors.get(f).size();
      double[] initial = initials.get(f);
      tables[structure.slotB(f)] = fill(structure, structure.slotB(f), moves.get(f).rule());
      tables[structure.slotD(f)] =
          initial == null ? Table.flat(size, 1, 1.0 / size) : Table.ofDense(size, initial);
    }
    return GenerativeModel.of(structure, tables);
  }

  /** The table that a rule gives for one slot. */
  @Internal
  public static Table fill(Structure structure, int slot, Rule rule) {
    TableBuilder table = new TableBuilder(structure.rows(slot).size());
    for (int column = 0; column < structure.columns(slot); column++) {
      rule.fill(structure.coordinates(slot, column), table);
      table.endColumn();
    }
    return table.build();
  }

  private List<int[]> indices(List<Dependent> dependents) {
    return dependents.stream()
        .map(dependent -> dependent.factors().stream().mapToInt(this::indexOf).toArray())
        .toList();
  }

  private int indexOf(String factor) {
    return Names.require(factor, factors.stream().map(Variable::name).toList(), "a factor");
  }
}

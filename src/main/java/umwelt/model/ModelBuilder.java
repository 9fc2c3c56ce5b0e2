package umwelt.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Describes a model in code, one rule for each table. */
public final class ModelBuilder {
  /** Fills in one column, given the states that pick it and, last for B, the control. */
  @FunctionalInterface
  public interface Rule {
    void fill(int[] given, Column column);
  }

  private record Dependent(List<String> factors, Rule rule) {}

  private static final Rule STAY = (given, column) -> column.add(given[0], 1);

  private final List<Variable> factors = new ArrayList<>();
  private final List<Variable> modalities = new ArrayList<>();
  private final List<Dependent> likelihoods = new ArrayList<>();
  private final Map<Integer, Variable> controls = new HashMap<>();
  private final Map<Integer, Dependent> transitions = new HashMap<>();
  private final Map<Integer, Dependent> initials = new HashMap<>();
  private final Map<Integer, Dependent> kept = new TreeMap<>();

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
    double[] start = probabilities.clone();
    return initial(
        factor,
        List.of(),
        (given, column) -> IntStream.range(0, start.length).forEach(s -> column.add(s, start[s])));
  }

  /** Sets a D that depends on kept factors. */
  public ModelBuilder initial(String factor, List<String> dependencies, Rule rule) {
    initials.put(indexOf(factor), new Dependent(dependencies, rule));
    return this;
  }

  /**
   * Lets the belief about a factor go on into the next episode, in which the factor is as it was.
   */
  public ModelBuilder keep(String factor) {
    return keep(factor, List.of(factor), STAY);
  }

  /** The same for a factor that moves between episodes, by a K over factors' last states. */
  public ModelBuilder keep(String factor, List<String> dependencies, Rule rule) {
    kept.put(indexOf(factor), new Dependent(dependencies, rule));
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
    List<Dependent> starts = new ArrayList<>();
    for (int f = 0; f < factors.size(); f++) {
      Variable factor = factors.get(f);
      allControls.add(controls.getOrDefault(f, Variable.of("action", "wait")));
      moves.add(transitions.getOrDefault(f, new Dependent(List.of(factor.name()), STAY)));
      starts.add(
          initials.getOrDefault(
              f,
              new Dependent(List.of(), (given, column) -> column.addToAll(1.0 / factor.size()))));
    }
    List<Dependent> between = List.copyOf(kept.values());
    Structure structure =
        new Structure(
            factors,
            allControls,
            modalities,
            indices(likelihoods),
            indices(moves),
            Structure.Coupling.none(factors.size()),
            new Structure.Keeping(
                kept.keySet().stream().mapToInt(f -> f).toArray(),
                indices(starts),
                indices(between),
                Collections.nCopies(kept.size(), new int[0])));
    List<Dependent> bySlot =
        Stream.of(likelihoods, moves, starts, between).flatMap(List::stream).toList();
    Table[] tables = new Table[structure.slots()];
    Arrays.setAll(tables, slot -> fill(structure, slot, bySlot.get(slot).rule()));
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

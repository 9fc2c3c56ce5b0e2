package umwelt.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The shape of a model: its factors, modalities and controls, and what depends on what.
 *
 * <p>Its tables are numbered in <em>slots</em>: each modality's A, each factor's B, each D, and
 * then the K of each kept factor, by which it moves between episodes.
 */
public final class Structure {
  public static final int MOST_ACTIONS = 100_000;

  private final List<Variable> factors;
  private final List<Variable> controls;
  private final List<Variable> modalities;
  private final Map<List<Integer>, Scope> scopes = new HashMap<>();
  private final Scope[] givens;
  private final Scope[] singles;

  /** By slot. */
  private final Scope[] newGivens;

  private final Scope kept;
  private final int[] keptOrder;
  private final int[] startOrder;
  private final int[] controlOwners;
  private final int[] moveOrder;
  private final Scope everything;
  private final int[] controlCounts;
  private final int[] controlStrides;
  private final int modalityCount;
  private final int actions;

  /**
   * How factors move together.
   *
   * @param controlOwners for each factor, the first factor that has the same control
   * @param newDependencies for each factor, those on whose new states its B depends
   */
  public record Coupling(int[] controlOwners, List<int[]> newDependencies) {
    public static Coupling none(int factors) {
      return new Coupling(
          IntStream.range(0, factors).toArray(), Collections.nCopies(factors, new int[0]));
    }
  }

  /**
   * What carries over from one episode to the next.
   *
   * @param kept the factors that do, in rising order
   * @param dDependencies for each factor, the kept ones on which its start depends
   * @param kDependencies for each kept factor, those on whose last states its K depends
   * @param kNewDependencies for each kept factor, the kept ones on whose new states its K depends
   */
  public record Keeping(
      int[] kept,
      List<int[]> dDependencies,
      List<int[]> kDependencies,
      List<int[]> kNewDependencies) {
    public static Keeping none(int factors) {
      return new Keeping(
          new int[0], Collections.nCopies(factors, new int[0]), List.of(), List.of());
    }
  }

  /** There is one control variable and one list of B's dependencies for each factor. */
  public Structure(
      List<Variable> factors,
      List<Variable> controls,
      List<Variable> modalities,
      List<int[]> aDependencies,
      List<int[]> bDependencies) {
    this(
        factors, controls, modalities, aDependencies, bDependencies, Coupling.none(factors.size()));
  }

  public Structure(
      List<Variable> factors,
      List<Variable> controls,
      List<Variable> modalities,
      List<int[]> aDependencies,
      List<int[]> bDependencies,
      Coupling coupling) {
    this(
        factors,
        controls,
        modalities,
        aDependencies,
        bDependencies,
        coupling,
        Keeping.none(factors.size()));
  }

  public Structure(
      List<Variable> factors,
      List<Variable> controls,
      List<Variable> modalities,
      List<int[]> aDependencies,
      List<int[]> bDependencies,
      Coupling coupling,
      Keeping keeping) {
    controlOwners = coupling.controlOwners.clone();
    this.factors = distinct(factors, "factor");
    this.controls = List.copyOf(controls);
    this.modalities = distinct(modalities, "modality");
    modalityCount = modalities.size();
    controlCounts = controls.stream().mapToInt(Variable::size).toArray();
    controlStrides = new int[factors.size()];
    long count = 1;
    for (int f = factors.size() - 1; f >= 0; f--) {
      controlStrides[f] = (int) count;
      count *= controlOwners[f] == f ? controlCounts[f] : 1;
      if (count > MOST_ACTIONS) {
        throw new BadInputException(
            "the controls combine into more than "
                + Numbers.count(MOST_ACTIONS)
                + " actions; control fewer factors");
      }
    }
    actions = (int) count;
    Arrays.setAll(controlStrides, f -> controlStrides[controlOwners[f]]);
    everything = scope(IntStream.range(0, factors.size()).toArray());
    singles = IntStream.range(0, factors.size()).mapToObj(this::scope).toArray(Scope[]::new);
    List<Scope> all = new ArrayList<>();
    aDependencies.forEach(dependencies -> all.add(scope(dependencies)));
    bDependencies.forEach(dependencies -> all.add(scope(dependencies)));
    keeping.dDependencies.forEach(dependencies -> all.add(scope(dependencies)));
    keeping.kDependencies.forEach(dependencies -> all.add(scope(dependencies)));
    givens = all.toArray(Scope[]::new);
    kept = scope(keeping.kept);
    startOrder =
        IntStream.concat(
                IntStream.of(kept.factors()),
                IntStream.range(0, factorCount()).filter(f -> !isKept(f)))
            .toArray();
    newGivens = new Scope[givens.length];
    Arrays.setAll(
        newGivens,
        slot ->
            switch (kind(slot)) {
              case 'B' -> scope(coupling.newDependencies.get(owner(slot)));
              case 'K' -> scope(keeping.kNewDependencies.get(kept.positionOf(owner(slot))));
              default -> scope();
            });
    moveOrder = sortedByNewStates(everything, this::slotB);
    IntStream.range(slotD(0), slots()).forEach(this::requireKept);
    keptOrder = sortedByNewStates(kept, this::slotK);
    IntStream.range(0, slots()).forEach(this::requireUsable);
  }

  public List<Variable> factors() {
    return factors;
  }

  /** Each factor's controls. A factor that actions do not touch has one. */
  public List<Variable> controls() {
    return controls;
  }

  public List<Variable> modalities() {
    return modalities;
  }

  public int factorCount() {
    return controlCounts.length;
  }

  public int modalityCount() {
    return modalityCount;
  }

  public int factor(String name) {
    return Names.require(name, factors.stream().map(Variable::name).toList(), "a factor");
  }

  public int modality(String name) {
    return Names.require(name, modalities.stream().map(Variable::name).toList(), "a modality");
  }

  /** An action is one control for each factor, numbered with the last factor changing fastest. */
  public int actions() {
    return actions;
  }

  public int controlCount(int factor) {
    return controlCounts[factor];
  }

  public int control(int action, int factor) {
    int count = controlCounts[factor];
    return count == actions ? action : count == 1 ? 0 : action / controlStrides[factor] % count;
  }

  /** The first factor that has the same control as this one. */
  public int controlOwner(int factor) {
    return controlOwners[factor];
  }

  /** The labels of the action's controls, joined by +, leaving out factors with no choice. */
  public String actionLabel(int action) {
    List<String> chosen =
        IntStream.range(0, factorCount())
            .filter(f -> controlCounts[f] > 1 && controlOwners[f] == f)
            .mapToObj(f -> controls.get(f).label(control(action, f)))
            .toList();
    return chosen.isEmpty() ? controls.get(0).label(0) : String.join("+", chosen);
  }

  public List<String> actionLabels() {
    return IntStream.range(0, actions).mapToObj(this::actionLabel).toList();
  }

  /** The one scope that has these factors in this order. */
  public synchronized Scope scope(int... members) {
    return scopes.computeIfAbsent(
        Arrays.stream(members).boxed().toList(), key -> new Scope(scopes.size(), members, factors));
  }

  public Scope everything() {
    return everything;
  }

  public Scope only(int factor) {
    return singles[factor];
  }

  public int slots() {
    return givens.length;
  }

  public int slotA(int modality) {
    return modality;
  }

  public int slotB(int factor) {
    return modalityCount + factor;
  }

  public int slotD(int factor) {
    return modalityCount + factorCount() + factor;
  }

  /** Only a kept factor has one. */
  public int slotK(int factor) {
    if (!isKept(factor)) {
      throw new BadInputException(
          factors.get(factor).name()
              + " is not a kept factor, so it has no K, and starts afresh from D in each episode");
    }
    return slotD(factorCount()) + kept.positionOf(factor);
  }

  /** The factors whose belief goes on into the next episode. */
  public Scope kept() {
    return kept;
  }

  public boolean isKept(int factor) {
    return kept.positionOf(factor) >= 0;
  }

  public boolean keepsAny() {
    return kept.length() > 0;
  }

  /** 'A', 'B', 'D' or 'K'. */
  public char kind(int slot) {
    return slot < slotB(0) ? 'A' : slot < slotD(0) ? 'B' : slot < slotD(factorCount()) ? 'D' : 'K';
  }

  /** The modality of an A, or the factor of any other table. */
  public int owner(int slot) {
    return switch (kind(slot)) {
      case 'A' -> slot;
      case 'K' -> kept.factor(slot - slotD(factorCount()));
      default -> (slot - modalityCount) % factorCount();
    };
  }

  /** The factors on which the slot's table depends. */
  public Scope given(int slot) {
    return givens[slot];
  }

  /** The factors on whose new states a factor's B depends, besides those of {@link #given}. */
  public Scope givenNew(int factor) {
    return newGivens[slotB(factor)];
  }

  /** The same for the table in any slot. */
  public Scope givenNewAt(int slot) {
    return newGivens[slot];
  }

  /** Whether any factor's B depends on another's new state. */
  public boolean usesNewStates() {
    return Arrays.stream(newGivens, 0, slotD(0)).anyMatch(scope -> scope.length() > 0);
  }

  /** The factors, each after those whose new states it depends on. */
  public int[] moveOrder() {
    return moveOrder.clone();
  }

  /** The kept factors, each after those whose new states its K depends on. */
  public int[] keptOrder() {
    return keptOrder.clone();
  }

  /** The factors, each after those on which its start depends. */
  public int[] startOrder() {
    return startOrder.clone();
  }

  private int[] sortedByNewStates(Scope moving, IntUnaryOperator slotOf) {
    Set<Integer> order = new LinkedHashSet<>();
    for (int before = -1; order.size() < moving.length(); ) {
      if (order.size() == before) {
        throw new BadInputException(
            "some factors each depend on another's new state, so none can move first");
      }
      before = order.size();
      for (int f : moving.factors()) {
        if (Arrays.stream(newGivens[slotOf.applyAsInt(f)].factors()).allMatch(order::contains)) {
          order.add(f);
        }
      }
    }
    return order.stream().mapToInt(f -> f).toArray();
  }

  /** The column of a factor's B, from the joint states of {@link #given} and {@link #givenNew}. */
  public int columnOfB(int factor, int given, int givenNew, int action) {
    return (given * (int) givenNew(factor).states() + givenNew) * controlCounts[factor]
        + control(action, factor);
  }

  /** Whether the two have the same variables and dependencies. */
  public boolean isLike(Structure other) {
    return factors.equals(other.factors)
        && modalities.equals(other.modalities)
        && Arrays.equals(controlOwners, other.controlOwners)
        && Arrays.equals(kept.factors(), other.kept.factors())
        && IntStream.range(0, slots()).allMatch(slot -> axes(slot).equals(other.axes(slot)));
  }

  /** What the slot's table is a distribution over. */
  public Variable rows(int slot) {
    return (kind(slot) == 'A' ? modalities : factors).get(owner(slot));
  }

  /**
   * What picks a column of the slot's table: its factors, any new states and, for B, the control.
   */
  public List<Variable> axes(int slot) {
    List<Variable> axes = new ArrayList<>();
    Arrays.stream(givens[slot].factors()).forEach(f -> axes.add(factors.get(f)));
    Arrays.stream(newGivens[slot].factors())
        .forEach(
            f -> axes.add(new Variable("new " + factors.get(f).name(), factors.get(f).values())));
    if (kind(slot) == 'B') {
      axes.add(controls.get(owner(slot)));
    }
    return axes;
  }

  public int columns(int slot) {
    return (int) columnsUnbounded(slot);
  }

  /** The value of each of the slot's {@link #axes} in one column. */
  public int[] coordinates(int slot, int column) {
    Scope given = givens[slot];
    Scope later = newGivens[slot];
    int states = given.length() + later.length();
    int[] values = new int[states + (kind(slot) == 'B' ? 1 : 0)];
    for (int i = values.length - 1, left = column; i >= 0; i--) {
      int size =
          i < given.length()
              ? given.sizeAt(i)
              : i < states ? later.sizeAt(i - given.length()) : controlCounts[owner(slot)];
      values[i] = left % size;
      left /= size;
    }
    return values;
  }

  /** "B[location]". */
  public String name(int slot) {
    return kind(slot) + "[" + rows(slot).name() + "]";
  }

  /** "B[location], from cue under action left". */
  public String describe(int slot, int column) {
    int[] values = coordinates(slot, column);
    Scope given = givens[slot];
    boolean moves = kind(slot) == 'B' || kind(slot) == 'K';
    StringBuilder from = new StringBuilder();
    List<String> conditions = new ArrayList<>();
    for (int i = 0; i < given.length(); i++) {
      Variable factor = factors.get(given.factor(i));
      if (moves && given.factor(i) == owner(slot)) {
        from.append(" from ").append(factor.label(values[i]));
      } else {
        conditions.add(factor.name() + " is " + factor.label(values[i]));
      }
    }
    for (int i = given.length(); i < given.length() + newGivens[slot].length(); i++) {
      Variable factor = factors.get(newGivens[slot].factor(i - given.length()));
      conditions.add(factor.name() + " becomes " + factor.label(values[i]));
    }
    if (!conditions.isEmpty()) {
      from.append(" when ").append(String.join(" and ", conditions));
    }
    if (kind(slot) == 'B' && controlCounts[owner(slot)] > 1) {
      from.append(" under action ")
          .append(controls.get(owner(slot)).label(values[values.length - 1]));
    }
    return name(slot) + (from.isEmpty() ? "" : "," + from + ",");
  }

  private double columnsUnbounded(int slot) {
    return givens[slot].states()
        * newGivens[slot].states()
        * (kind(slot) == 'B' ? controlCounts[owner(slot)] : 1);
  }

  /** When an episode starts, only the kept factors have their states already. */
  private void requireKept(int slot) {
    boolean start = kind(slot) == 'D';
    for (int f : (start ? givens : newGivens)[slot].factors()) {
      if (!isKept(f) || (start && isKept(owner(slot)))) {
        throw new BadInputException(
            name(slot)
                + " cannot depend on "
                + (start ? "" : "the new ")
                + factors.get(f).name()
                + (isKept(f)
                    ? ", because kept factors start independently"
                    : ", which is not kept"));
      }
    }
  }

  private void requireUsable(int slot) {
    if (Arrays.stream(givens[slot].factors()).distinct().count() < givens[slot].length()) {
      throw new BadInputException(name(slot) + " depends on the same factor twice");
    }
    if (columnsUnbounded(slot) > TableBuilder.MOST_ENTRIES) {
      throw new BadInputException(
          name(slot)
              + " would have "
              + Numbers.count(columnsUnbounded(slot))
              + " columns, and the limit is "
              + Numbers.count(TableBuilder.MOST_ENTRIES)
              + "; let it depend on fewer factors");
    }
  }

  private static List<Variable> distinct(List<Variable> variables, String what) {
    if (variables.isEmpty()) {
      throw new BadInputException("a model needs at least one " + what);
    }
    Set<String> seen = new HashSet<>();
    for (Variable variable : variables) {
      if (!seen.add(variable.name())) {
        throw new BadInputException("there is more than one " + what + " " + variable.name());
      }
    }
    return List.copyOf(variables);
  }
}

package umwelt.formats.rules.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Variable;

/** A variable of a rule file, with the rules that give it its values. */
public final class Declared {
  /** What a variable is. An input is set from outside the rules, as a seat's role is. */
  public enum Sort {
    FACTOR,
    NUMBER,
    MODALITY,
    CONTROL,
    INPUT,
    FLAG
  }

  /** What a declaration says besides the sort. */
  public enum Modifier {
    SHARED,
    LASTING,
    UNOBSERVED,
    KEPT,
    TRAIT,
    FRESH,
    PHASES,
    CELL
  }

  /**
   * The kinds of rule: for the start, for a move, for what holds at a step, and for the move
   * between episodes.
   */
  public enum Verb {
    STARTS,
    BECOMES,
    IS,
    BETWEEN;

    public boolean moves() {
      return this == BECOMES || this == BETWEEN;
    }
  }

  private final String name;
  private final Sort sort;
  private final int index;
  private final int line;
  private final Set<Modifier> modifiers;
  private final boolean shared;
  private final NameIndex labels = new NameIndex(List.of());
  private final Map<Verb, List<ParsedRule>> rules = new EnumMap<>(Verb.class);

  private final Map<Verb, List<ChangeRule>> changes = new EnumMap<>(Verb.class);

  /** The roles whose seats have it. If there are none, all seats have it. */
  private final BitSet roles = new BitSet();

  private final Map<Declared, List<Integer>> namesakes = new HashMap<>();
  private double[] numbers = {};

  /** For a variable of cells, the one that holds each seat's cell. */
  private @Nullable Declared locatedBy;

  private boolean position;

  /** {@code index} is its place in a {@link Frame}. */
  public Declared(String name, Sort sort, int index, int line, Set<Modifier> modifiers) {
    this.name = name;
    this.sort = sort;
    this.index = index;
    this.line = line;
    this.modifiers = Set.copyOf(modifiers);
    shared = modifiers.contains(Modifier.SHARED);
  }

  public String name() {
    return name;
  }

  public Sort sort() {
    return sort;
  }

  public int index() {
    return index;
  }

  public int line() {
    return line;
  }

  public boolean is(Modifier modifier) {
    return modifiers.contains(modifier);
  }

  public boolean isShared() {
    return shared;
  }

  /** Whether each cell has it, and no seat. */
  public boolean isOfCells() {
    return locatedBy != null;
  }

  public boolean isOfSeats() {
    return !shared && locatedBy == null;
  }

  @Nullable Declared locatedBy() {
    return locatedBy;
  }

  /** Makes it a variable of cells, which a seat reads through its own cell. */
  public void locateBy(Declared cell) {
    locatedBy = cell;
  }

  /** Whether it says where a seat's agent is. */
  public boolean isPosition() {
    return position;
  }

  void markAsPosition() {
    position = true;
  }

  /** Empty for a number. */
  public NameIndex labels() {
    return labels;
  }

  public int size() {
    return labels.size();
  }

  public String label(int value) {
    return labels.names().get(value);
  }

  public Variable variable() {
    return new Variable(name, labels.names());
  }

  /** Adds those of the labels that it does not have yet. */
  public void addLabels(List<String> more) {
    Set<String> known = new HashSet<>(labels.names());
    more.stream().filter(known::add).forEach(labels::add);
    numbers = labels.names().stream().mapToDouble(Declared::numberOf).toArray();
  }

  /** Read-only. The number that each label stands for, or NaN. */
  public double[] numbers() {
    return numbers;
  }

  /** The number that a label stands for: yes and true are 1, and no and false are 0. */
  public static double numberOf(String label) {
    return switch (label.toLowerCase(Locale.ROOT)) {
      case "yes", "true" -> 1;
      case "no", "false" -> 0;
      default -> Numerals.parseOrNaN(label);
    };
  }

  /** For each value, the other's value with the same label or the same number, or −1. */
  public List<Integer> namesakesIn(Declared other, Source source) {
    return namesakes.computeIfAbsent(
        other,
        key -> {
          source.spend(10L * size());
          int[] same = matches(labels.names(), other.labels);
          if (Arrays.stream(same).allMatch(value -> value < 0)) {
            throw new BadInputException(name + " and " + other.name + " have no label in common");
          }
          return Arrays.stream(same).boxed().toList();
        });
  }

  /** For each label, the position of the same label or the same number among others, or −1. */
  public static int[] matches(List<String> labels, NameIndex others) {
    int[] same = labels.stream().mapToInt(others::find).toArray();
    if (Arrays.stream(same).anyMatch(value -> value < 0)) {
      Map<Double, Integer> byNumber = new HashMap<>();
      for (int value = 0; value < others.size(); value++) {
        byNumber.putIfAbsent(Numerals.parseOrNaN(others.names().get(value)), value);
      }
      byNumber.remove(Double.NaN);
      Arrays.setAll(
          same,
          i ->
              same[i] >= 0
                  ? same[i]
                  : byNumber.getOrDefault(Numerals.parseOrNaN(labels.get(i)), -1));
    }
    return same;
  }

  public void addRole(int role) {
    roles.set(role);
  }

  public boolean belongsTo(int role) {
    return roles.isEmpty() || roles.get(role);
  }

  public boolean belongsToAll() {
    return roles.isEmpty();
  }

  /** The rules that add to its value, all of which apply. */
  public List<ChangeRule> changes(Verb verb) {
    return changes.getOrDefault(verb, List.of());
  }

  public void addChange(Verb verb, ChangeRule change) {
    changes.computeIfAbsent(verb, key -> new ArrayList<>()).add(change);
  }

  /** Its rules and changes of one kind. */
  public List<ParsedRule> rulesAndChanges(Verb verb) {
    return Stream.concat(rules(verb).stream(), changes(verb).stream().map(ChangeRule::rule))
        .toList();
  }

  /** From the weakest to the strongest. */
  public List<ParsedRule> rules(Verb verb) {
    return rules.getOrDefault(verb, List.of());
  }

  /** Those of every kind. */
  public List<ParsedRule> rules() {
    return Stream.of(Verb.values()).flatMap(verb -> rulesAndChanges(verb).stream()).toList();
  }

  /** A fallback yields to all other rules, and any other rule overrides the earlier ones. */
  public void addRule(Verb verb, ParsedRule rule, boolean fallback) {
    List<ParsedRule> list = rules.computeIfAbsent(verb, key -> new ArrayList<>());
    list.add(fallback ? 0 : list.size(), rule);
  }

  /**
   * Whether its value can take a random number. A factor starts at random where no rule applies.
   */
  public boolean draws(Verb verb) {
    return rules(verb).stream().anyMatch(ParsedRule::draws)
        || (verb == Verb.STARTS
            && sort == Sort.FACTOR
            && size() > 1
            && rules(verb).stream().noneMatch(ParsedRule::alwaysApplies));
  }

  /** All that its rules of one kind read. */
  public Set<Use> uses(Verb verb) {
    Set<Use> uses = new LinkedHashSet<>();
    rules(verb).forEach(rule -> uses.addAll(rule.needs().uses()));
    return uses;
  }
}

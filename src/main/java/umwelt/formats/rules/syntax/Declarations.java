package umwelt.formats.rules.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Modifier;
import umwelt.formats.rules.evaluation.Declared.Sort;
import umwelt.formats.rules.evaluation.DrawnParameters;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Positions;
import umwelt.formats.rules.evaluation.Use;
import umwelt.formats.rules.operations.Literal;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;

/**
 * The names of a rule file: its variables, actions and lets, and the parameters and built-in names.
 */
public final class Declarations {
  /** The role of a statement that stands under none. */
  public static final int EVERY_ROLE = -1;

  private static final int DEEPEST_LET = 50;

  /** Of brackets and lets together. Each level takes a dozen frames of the stack. */
  private static final int DEEPEST = 200;

  private static final String OF_PARAMETER = "parameters.";

  /** The kind of file. */
  public enum Dialect {
    MODEL,
    WORLD,
    SCRIPT
  }

  /** One statement of actions. {@code factor} is null unless they are declared for one. */
  public record ActionList(
      Declared control, @Nullable Declared factor, int role, List<String> labels, int line) {}

  private final Source source;
  private final Dialect dialect;
  private final ParameterValues parameters;
  private final NameIndex parameterNames;
  private final List<Declared> all = new ArrayList<>();
  private final VariableList state = new VariableList();
  private final VariableList modalities = new VariableList();
  private final List<ActionList> actions = new ArrayList<>();
  private final NameIndex roles = new NameIndex(List.of());
  private final Map<String, Declared> inputs = new LinkedHashMap<>();
  private final Map<String, Supplier<Term>> builtIn = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final NameIndex letNames = new NameIndex(List.of());
  private final List<StatementTokens> lets = new ArrayList<>();
  private final Map<StatementTokens, Term> parsedLets = new HashMap<>();
  private final List<StatementTokens> openLets = new ArrayList<>();
  private final DrawnParameters drawn = new DrawnParameters();
  private final List<Probability> drawnProbabilities = new ArrayList<>();

  /** Whether each measure is shared, once all are read. */
  private final Map<String, Boolean> measures = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private final Set<Declared> readPreviously = new HashSet<>();
  private @Nullable Positions positions;
  private boolean usesLinks;
  private int depth;

  /** One that depends on drawn parameters alone. */
  private record Probability(Expression value, int line) {}

  private static final class VariableList {
    final NameIndex names = new NameIndex(List.of());
    final List<Declared> variables = new ArrayList<>();

    @Nullable Declared find(String name) {
      int found = names.find(name);
      return found < 0 ? null : variables.get(found);
    }
  }

  public Declarations(Source source, Dialect dialect, ParameterValues parameters) {
    this.source = source;
    this.dialect = dialect;
    this.parameters = parameters;
    parameterNames = new NameIndex(parameters.names());
  }

  public Source source() {
    return source;
  }

  public Dialect dialect() {
    return dialect;
  }

  /** Null unless the scenario gives the world a space. */
  public @Nullable Positions positions() {
    return positions;
  }

  void locate(Positions given) {
    positions = given;
  }

  /** {@code what} is the subject of a sentence that says what needs a space. */
  Positions requireSpace(String what) {
    if (positions == null) {
      throw new BadInputException(
          what
              + (dialect == Dialect.WORLD
                  ? " needs a space. Give the scenario one, as in world.space { type = grid, size = [20, 20] }"
                  : " belongs in the rules of a world, which can show the agent a modality"));
    }
    return positions;
  }

  Positions requireGrid(String what) {
    if (!requireSpace(what).space().isGrid()) {
      throw new BadInputException(
          what
              + " needs a grid, and this world.space is a plane. There, write rules for x and y, as in \"x changes by 0.5\", and look around with \"within\"");
    }
    return requireSpace(what);
  }

  /** The variables whose previous values something reads. */
  public Set<Declared> readPreviously() {
    return readPreviously;
  }

  /** Every variable, by its place in a frame. */
  public List<Declared> all() {
    return all;
  }

  /** The factors and numbers. */
  public List<Declared> state() {
    return state.variables;
  }

  public List<Declared> modalities() {
    return modalities.variables;
  }

  public List<ActionList> actions() {
    return actions;
  }

  public NameIndex roles() {
    return roles;
  }

  /** Declares a variable, or finds one that another role has declared alike. */
  public Declared declare(
      String name, Sort sort, List<String> labels, int line, Set<Modifier> modifiers, int role) {
    VariableList table = sort == Sort.MODALITY ? modalities : state;
    String kind = Names.keyword(sort);
    Declared variable = table.names.names().contains(name) ? table.find(name) : null;
    if (variable != null && (role == EVERY_ROLE || variable.belongsTo(role))) {
      throw new BadInputException("the " + kind + " " + name + " is declared twice");
    } else if (variable != null && !variable.labels().names().equals(labels)) {
      throw new BadInputException(
          "another role has "
              + name
              + " with other labels. Give both the same labels, or this one another name");
    } else if (sort != Sort.MODALITY && name.equalsIgnoreCase("action")) {
      throw new BadInputException(
          "rules use the word action, so give this " + kind + " another name");
    } else if (table.names.size() == Source.MOST_VARIABLES) {
      throw new BadInputException(
          "this " + kind + " is past the limit of " + Numbers.count(table.names.size()));
    } else if (variable == null) {
      if (letNames.hasExactly(name) && (sort != Sort.MODALITY || dialect != Dialect.MODEL)) {
        source.note(
            line, "the " + kind + " " + name + " hides the let of the same name. Rename one");
      }
      variable = add(name, sort, line, modifiers);
      variable.addLabels(labels);
      table.names.add(name);
      table.variables.add(variable);
    }
    if (modifiers.contains(Modifier.CELL)) {
      variable.locateBy(requireGrid("a variable of cells").cell());
    } else if (role != EVERY_ROLE && !modifiers.contains(Modifier.SHARED)) {
      variable.addRole(role);
    }
    return variable;
  }

  /** Roles that declare actions for the same factor, or for none, share one variable for them. */
  public void declareActions(@Nullable Declared factor, List<String> labels, int line, int role) {
    Declared control = null;
    for (ActionList list : actions) {
      if (Objects.equals(list.factor, factor)) {
        if (list.role == role || list.role == EVERY_ROLE || role == EVERY_ROLE) {
          throw new BadInputException(
              factor != null
                  ? "the actions for " + factor.name() + " are declared twice"
                  : "actions are declared twice. To control several factors apart, write \"actions"
                      + " for FACTOR:\"");
        }
        control = list.control;
      }
    }
    control = control == null ? add("action", Sort.CONTROL, line, Set.of()) : control;
    control.addLabels(labels);
    actions.add(new ActionList(control, factor, role, labels, line));
  }

  void define(String name, StatementTokens expression) {
    if (modalities.names.hasExactly(name) || letNames.hasExactly(name)) {
      throw new BadInputException(name + " is declared twice. Give this one another name");
    }
    letNames.add(name);
    lets.add(expression);
  }

  /** A variable that no file declares, made when it is first asked for. */
  public Declared internal(String name, Sort sort, Modifier... modifiers) {
    return inputs.computeIfAbsent(name, key -> add(key, sort, 1, Set.of(modifiers)));
  }

  /** Those that have been asked for, by name. */
  public Map<String, Declared> internals() {
    return inputs;
  }

  /** Adds a built-in name. Any other name of the file takes its place. */
  public void provide(String name, Supplier<Term> term) {
    builtIn.put(name, term);
  }

  public @Nullable Declared findState(String name) {
    return state.find(name);
  }

  public @Nullable Declared findModality(String name) {
    return modalities.find(name);
  }

  /** Refuses a word of living worlds as the subject of a rule, and says what changes it. */
  void requireSettable(String name) {
    if (dialect != Dialect.WORLD || state.find(name) != null || modalities.find(name) != null) {
      return;
    } else if (List.of("x", "y", "cell").contains(name)) {
      requireGrid(Source.quote(name));
      throw new BadInputException(
          "on a grid, x and y follow from the agent's cell, and only a move changes that. Write \"the agent moves to cell(X, Y)\", or \"the agent starts at cell(X, Y)\"");
    }
    String advice =
        switch (name) {
          case "alive" -> "Write \"the agent dies\"";
          case "weight" -> "Write \"the agent links to ... with weight ...\" for a link's";
          case Inputs.ROLE ->
              roles.size() == 0
                  ? "Begin each role with a line \"role NAME\""
                  : "An agent begins with its population's role, and \"role becomes ...\" changes it";
          default -> null;
        };
    if (advice != null) {
      throw new BadInputException(Source.quote(name) + " is not a factor or a number. " + advice);
    }
  }

  public Declared factor(String name) {
    requireSettable(name);
    if (state.find(name) == null && modalities.find(name) != null) {
      throw new BadInputException(
          name
              + " is a modality, but a factor is needed here. A modality's rule reads \""
              + name
              + " is ...\"");
    }
    return state.variables.get(
        state.names.require(name, dialect == Dialect.MODEL ? "a factor" : "a factor or a number"));
  }

  public Declared modality(String name) {
    if (modalities.find(name) == null && state.find(name) != null) {
      throw new BadInputException(
          name
              + " is a factor, but a modality is needed here. A factor's rule reads \""
              + name
              + " becomes ...\"");
    }
    return modalities.variables.get(modalities.names.require(name, "a modality"));
  }

  /** The actions that a rule for this factor, or any other rule, means by the word action. */
  public Declared actionsFor(@Nullable Declared factor) {
    List<Declared> controls = actions.stream().map(ActionList::control).distinct().toList();
    return Stream.of(factor, null)
        .flatMap(
            owner ->
                actions.stream()
                    .filter(list -> Objects.equals(list.factor, owner))
                    .map(ActionList::control))
        .findFirst()
        .or(() -> controls.stream().filter(only -> controls.size() == 1).findFirst())
        .orElseThrow(
            () ->
                new BadInputException(
                    controls.isEmpty()
                        ? (factor == null ? "there are" : factor.name() + " has")
                            + " no actions. Declare them, as in \"actions: stay, go\""
                        : "there are several lists of actions. Say which, as in \"action for"
                            + " FACTOR\""));
  }

  /** Whether the file itself, or a parameter, has this name. */
  boolean isOwnName(String name) {
    return state.find(name) != null
        || modalities.find(name) != null
        || letNames.find(name) >= 0
        || isParameter(name);
  }

  boolean isName(String name) {
    return isOwnName(name)
        || measures.containsKey(name)
        || builtIn.containsKey(name)
        || name.equalsIgnoreCase("action");
  }

  /** Whether it is a parameter or a let, which arithmetic among labels must name. */
  boolean isConstantName(String name) {
    return isParameter(name) || letNames.find(name) >= 0;
  }

  /** Whether a variable that rules can read, a let or a parameter is spelt just so. */
  boolean isExactName(String name) {
    return state.names.hasExactly(name)
        || (dialect != Dialect.MODEL && modalities.names.hasExactly(name))
        || letNames.hasExactly(name)
        || parameterNames.hasExactly(withoutPrefix(name));
  }

  /**
   * What a name on some line stands for. One that is spelt just so comes before one in another
   * letter case. A model's rules cannot read its modalities.
   */
  Term term(String name, int line) {
    boolean exact = isExactName(name);
    ToIntBiFunction<NameIndex, String> find =
        (names, word) -> exact && !names.hasExactly(word) ? -1 : names.find(word);
    int found;
    if ((found = find.applyAsInt(state.names, name)) >= 0) {
      return Term.of(state.variables.get(found));
    } else if (dialect != Dialect.MODEL && (found = find.applyAsInt(modalities.names, name)) >= 0) {
      return Term.of(modalities.variables.get(found));
    } else if ((found = find.applyAsInt(letNames, name)) >= 0) {
      noteHidden(name, "let", letNames.names().get(found), line);
      return let(found);
    } else if ((found = find.applyAsInt(parameterNames, withoutPrefix(name))) >= 0) {
      noteHidden(name, "parameter", parameterNames.names().get(found), line);
      Object value = parameters.value(parameterNames.names().get(found));
      return parameter(parameterNames.names().get(found), value);
    } else if (builtIn.containsKey(name)) {
      return builtIn.get(name).get();
    } else if (modalities.find(name) != null) {
      return Term.of(factor(name));
    } else if (measures.containsKey(name)) {
      return measured(name);
    }
    throw unknown(name);
  }

  private Term parameter(String name, Object value) {
    if (!(value instanceof Double number)) {
      if (parameters.isDrawn(name)) {
        drawn.markAsShaping();
      }
      return Term.text(value.toString());
    }
    return Term.number(
        parameters.isDrawn(name)
            ? drawn.read(name, number)
            : Expression.of(new Literal(number, true)));
  }

  public DrawnParameters drawn() {
    return drawn;
  }

  void checkWhenBound(Expression probability, int line) {
    drawnProbabilities.add(new Probability(probability, line));
  }

  /** One agent's values of the drawn parameters, for its frames. {@code reading} places a fault. */
  public double[] bind(ParameterValues values, Source reading) {
    double[] bound = drawn.values(name -> (Double) values.value(name));
    Frame frame = Frame.empty().bind(bound);
    for (Probability probability : drawnProbabilities) {
      reading.at(
          probability.line,
          () ->
              OutcomeParser.requireProbability(
                  Term.number(probability.value).constantValue("a probability", frame)));
    }
    return bound;
  }

  /** Lets the rules that are read from now on name a measure. */
  public void offerMeasure(String name, boolean shared) {
    measures.put(name, shared);
  }

  Term measured(String typed) {
    List<String> names = List.copyOf(measures.keySet());
    String name =
        names.get(Names.require(typed, names, "a measure that a rule between episodes can read"));
    return Term.of(
        Boolean.TRUE.equals(measures.get(name))
            ? internal(Inputs.MEASURED + name, Sort.INPUT, Modifier.SHARED)
            : internal(Inputs.MEASURED + name, Sort.INPUT));
  }

  /** The internal variables whose names begin so, by the rest of their names. */
  public static Map<String, Declared> named(Map<String, Declared> internals, String beginning) {
    Map<String, Declared> found = new LinkedHashMap<>();
    internals.forEach(
        (name, variable) -> {
          if (name.startsWith(beginning)) {
            found.put(name.substring(beginning.length()), variable);
          }
        });
    return found;
  }

  private void noteHidden(String typed, String kind, String meant, int line) {
    if (!typed.equals(meant) && builtIn.containsKey(typed)) {
      source.note(
          line,
          Source.quote(typed)
              + " is read as the "
              + kind
              + " "
              + meant
              + ", and not as the built-in name. Rename that "
              + kind);
    }
  }

  /** Reads what stands one level deeper, in brackets or in a let. */
  <T> T nested(Supplier<T> content) {
    if (++depth > DEEPEST) {
      throw new BadInputException(
          "this is nested more than "
              + DEEPEST
              + " deep, with every let written out. Keep a part of it in a number");
    }
    T read = content.get();
    depth--;
    return read;
  }

  /** Hears what each rule and measure needs. */
  public void noteNeeds(Needs needs, int line) {
    if (needs.has(Needs.Trait.WEIGHT)) {
      source.note(
          line,
          "weight is always 1 here, because only a group of neighbours or followers has links. Use"
              + " it in one, as in sum(weight over neighbours)");
    }
    usesLinks |= needs.has(Needs.Trait.LINKS);
    needs.uses().stream()
        .filter(use -> use.time() == Use.Time.PREVIOUS)
        .forEach(use -> readPreviously.add(use.variable()));
  }

  public boolean usesLinks() {
    return usesLinks;
  }

  /** Parses the lets that no rule has used, so that their mistakes are found too. */
  public void requireSoundLets() {
    IntStream.range(0, lets.size()).forEach(this::let);
  }

  private BadInputException unknown(String name) {
    if (dialect == Dialect.WORLD && SpaceParser.NAMES.contains(name)) {
      requireGrid(Source.quote(name));
    } else if (dialect == Dialect.WORLD && List.of("alive", "children").contains(name)) {
      return new BadInputException(
          Source.quote(name)
              + " needs a rule by which agents die or are born, such as \"when ..., the agent dies\"");
    }
    Set<String> known = new LinkedHashSet<>(state.names.names());
    known.addAll(dialect == Dialect.MODEL ? List.of() : modalities.names.names());
    Stream.of(letNames.names(), parameterNames.names(), builtIn.keySet()).forEach(known::addAll);
    String what =
        switch (dialect) {
          case MODEL -> all.isEmpty() ? "a number or a parameter" : "a factor or a parameter";
          case WORLD -> "a name in this world, or a parameter";
          case SCRIPT -> "something that the agent observes or remembers, or a parameter";
        };
    return new BadInputException(
        Source.quote(name)
            + " is not "
            + what
            + ". "
            + (known.isEmpty()
                ? "Parameters go in the scenario's section parameters { }"
                : Names.advice(withoutPrefix(name), known))
            + (dialect != Dialect.WORLD && SpaceParser.NAMES.contains(name)
                ? " Only a world's rules see its space, and they can show the agent a modality."
                : ""));
  }

  private Term let(int position) {
    StatementTokens expression = lets.get(position);
    Term term = parsedLets.get(expression);
    if (term != null) {
      return term;
    } else if (openLets.contains(expression) || openLets.size() == DEEPEST_LET) {
      throw new BadInputException(
          letNames.names().get(position)
              + " is defined by itself, or through more than "
              + DEEPEST_LET
              + " other lets");
    }
    openLets.add(expression);
    try {
      term = nested(() -> new ExpressionParser(this, expression).condition("a value"));
      expression.requireEnd("the end of the line");
    } catch (BadInputException fault) {
      throw source.locate(expression.line(), fault);
    }
    openLets.remove(expression);
    parsedLets.put(expression, term);
    return term;
  }

  boolean isParameter(String name) {
    return parameterNames.find(withoutPrefix(name)) >= 0;
  }

  private static String withoutPrefix(String name) {
    return name.startsWith(OF_PARAMETER) ? name.substring(OF_PARAMETER.length()) : name;
  }

  private Declared add(String name, Sort sort, int line, Set<Modifier> modifiers) {
    all.add(new Declared(name, sort, all.size(), line, modifiers));
    return all.get(all.size() - 1);
  }
}

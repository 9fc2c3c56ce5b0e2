package umwelt.scenario.files;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.syntax.Arithmetic;
import umwelt.formats.rules.syntax.ParameterValues;
import umwelt.formats.source.Numerals;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.scenario.text.Tree;
import umwelt.scenario.text.Tree.Kind;

/**
 * A scenario's {@code parameters}, or a population's own laid over them. Each is worked out when it
 * is first used.
 */
public final class ScenarioParameters implements ParameterValues {
  public static final String KEY = "parameters";
  public static final String EPISODE = "episode";
  private static final String DIFFERS =
      " differs between agents or episodes, so only the numbers among a population's keys, its"
          + " model and its script can use it";
  private static final Pattern NAMES_EPISODE = Pattern.compile("(?i)\\bepisode\\b");
  private static final int DEEPEST = 50;
  private static final int MOST_PARSES = 64;

  private final Tree own;
  private final String path;
  private final @Nullable ScenarioParameters outer;
  private final Set<String> used;
  private final List<String> traits;
  private final @Nullable OfAgent agent;
  private final List<String> names;
  private final Map<String, Object> values = new HashMap<>();

  /** By the agents' words. */
  private final Map<Object, Map<Object, Object>> parsedFiles;

  private final Set<String> drawnNames = new HashSet<>();
  private int drawsUsed;
  private final List<Tree> open = new ArrayList<>();

  private final Set<String> openTraits = new HashSet<>();

  /** Gives the parameters that differ between agents or episodes. A value is a Double or a word. */
  public interface OfAgent {
    /** {@code section} holds the distribution under the name. */
    Object drawn(Tree section, String path, String name);

    /** {@code typed} gives the scenario's parameter of the same name. */
    Object trait(String name, Supplier<Object> typed);

    double episode();

    /** Equal for agents whose words are the same. Empty while not all of those are known. */
    Optional<Object> words();
  }

  private ScenarioParameters(
      Tree own,
      String path,
      @Nullable ScenarioParameters outer,
      Set<String> used,
      List<String> traits,
      @Nullable OfAgent agent,
      Map<Object, Map<Object, Object>> parsedFiles) {
    this(
        own,
        path,
        outer,
        used,
        traits,
        agent,
        parsedFiles,
        Stream.concat(
                own.children().keySet().stream().filter(name -> !own.get(name).is(Kind.NULL)),
                outer == null
                    ? Stream.empty()
                    : Stream.concat(outer.names.stream(), traits.stream()))
            .distinct()
            .toList());
  }

  private ScenarioParameters(
      Tree own,
      String path,
      @Nullable ScenarioParameters outer,
      Set<String> used,
      List<String> traits,
      @Nullable OfAgent agent,
      Map<Object, Map<Object, Object>> parsedFiles,
      List<String> names) {
    this.parsedFiles = parsedFiles;
    this.own = own;
    this.path = path;
    this.outer = outer;
    this.used = used;
    this.traits = traits;
    this.agent = agent;
    this.names = names;
  }

  /** {@code used} gathers the path of each parameter whose value is asked for. */
  static ScenarioParameters of(Tree section, Set<String> used) {
    return new ScenarioParameters(
        section, KEY, null, used, List.of(), null, new ConcurrentHashMap<>());
  }

  /** With a population's own parameters, which win, and its traits, which win over those. */
  public ScenarioParameters under(Section population, List<String> traitNames) {
    return new ScenarioParameters(
        population.tree().get(KEY),
        population.pathOf(KEY),
        this,
        used,
        traitNames,
        null,
        new ConcurrentHashMap<>());
  }

  /** The same for one agent. */
  public ScenarioParameters forAgent(OfAgent one) {
    return new ScenarioParameters(own, path, outer, used, traits, one, parsedFiles, names);
  }

  @Override
  public List<String> names() {
    return names;
  }

  /** Its names, and {@link #EPISODE} unless that is taken. Scripts and worlds have their own. */
  List<String> namesWithEpisode() {
    return Names.find(EPISODE, names) >= 0
        ? names
        : Stream.concat(names.stream(), Stream.of(EPISODE)).toList();
  }

  /** Whether a key's value may be arithmetic, though it looks like a word. */
  boolean mayBeNamedIn(String text) {
    return !names.isEmpty() || namesEpisode(text);
  }

  /** A Double, or the String that a parameter holds. */
  Object evaluate(String text) {
    return Arithmetic.evaluate(
        text,
        !namesEpisode(text)
            ? this
            : new ParameterValues() {
              @Override
              public List<String> names() {
                return namesWithEpisode();
              }

              @Override
              public Object value(String name) {
                return ScenarioParameters.this.value(name);
              }
            });
  }

  /** Whether these are an agent's, so that they can differ from another's. */
  boolean areOfAgent() {
    return agent != null;
  }

  @Override
  public synchronized Object value(String name) {
    boolean trait = traits.contains(name) && !openTraits.contains(name);
    if (!trait && !(name.equals(EPISODE) && !names.contains(name))) {
      return typed(name);
    } else if (agent == null) {
      throw new BadInputException(name + DIFFERS);
    }
    drawsUsed++;
    drawnNames.add(name);
    if (!trait) {
      return agent.episode();
    }
    openTraits.add(name);
    try {
      return agent.trait(name, () -> typed(name));
    } finally {
      openTraits.remove(name);
    }
  }

  private Object typed(String name) {
    Object known = values.get(name);
    if (known != null) {
      drawsUsed += drawnNames.contains(name) ? 1 : 0;
      return known;
    }
    // In a population, "level = level + 1" means the scenario's level.
    boolean outside = own.get(name).is(Kind.NULL) || isOpen(own.get(name));
    ScenarioParameters layer =
        outside && outer != null && outer.names.contains(name) ? outer : this;
    Tree value = layer.own.get(name);
    String key = layer.path + "." + name;
    if (isOpen(value) || open.size() == DEEPEST) {
      throw Section.placedFault(
          value.origin()
              + ": "
              + key
              + ": it is defined by itself, or through more than "
              + DEEPEST
              + " others. Give it a number");
    }
    used.add(key.toLowerCase(Locale.ROOT));
    boolean shadowed = isOpen(own.get(name));
    open.add(value);
    try {
      int before = drawsUsed;
      Object result = read(layer, name, key);
      if (drawsUsed > before) {
        drawnNames.add(name);
      }
      if (!shadowed) {
        values.put(name, result);
      }
      return result;
    } finally {
      open.remove(open.size() - 1);
    }
  }

  @Override
  public synchronized boolean isDrawn(String name) {
    // A word shapes a file, so agents share a parse only where their words are the same.
    return drawnNames.contains(name) && value(name) instanceof Double;
  }

  @Override
  public Map<Object, Object> parsedFiles() {
    return (agent == null ? Optional.<Object>of(Map.of()) : agent.words())
        .filter(words -> parsedFiles.size() < MOST_PARSES || parsedFiles.containsKey(words))
        .map(words -> parsedFiles.computeIfAbsent(words, unseen -> new ConcurrentHashMap<>()))
        .orElseGet(HashMap::new);
  }

  /** The text that a value stands for: that of the parameter which it names, or else itself. */
  String substitute(String text) {
    int found = Names.find(text.replaceFirst("^parameters\\.", ""), names);
    return found >= 0 && peek(names.get(found)).is(Kind.TEXT)
        ? spelt(value(names.get(found)))
        : text;
  }

  /**
   * What a value comes to if it is arithmetic or a parameter's name, and otherwise itself. It does
   * not count as a use.
   */
  public String preview(String text) {
    try {
      return Numerals.isNumber(text) || (names.isEmpty() && !text.contains(" "))
          ? text
          : spelt(
              new ScenarioParameters(own, path, outer, new HashSet<>(), traits, null, parsedFiles)
                  .evaluate(text));
    } catch (BadInputException notArithmetic) {
      return text;
    }
  }

  /** A number as a scenario would give it. */
  public static String spelt(Object value) {
    if (!(value instanceof Double number)) {
      return value.toString();
    }
    return Math.abs(number - Math.rint(number)) <= 1e-12 * Math.abs(number)
            && Math.abs(number) < 1e18
        ? Long.toString(Math.round(number))
        : NumberOutput.toString(number, true);
  }

  @SuppressWarnings("ReferenceEquality") // Two parameters on one line may have equal values.
  private boolean isOpen(Tree value) {
    return open.stream().anyMatch(other -> other == value);
  }

  private Tree peek(String name) {
    return own.get(name).is(Kind.NULL) && outer != null ? outer.peek(name) : own.get(name);
  }

  private Object read(ScenarioParameters layer, String name, String key) {
    Tree value = layer.own.get(name);
    String place = value.origin() + ": " + key + ": ";
    if (value.is(Kind.SECTION) && agent != null) {
      drawsUsed++;
      return agent.drawn(layer.own, layer.path, name);
    } else if (!value.is(Kind.TEXT)) {
      throw Section.placedFault(
          place
              + (value.is(Kind.LIST)
                  ? "must be a number or a word, not a list. To try several values, use sweep"
                  : "it is drawn for each agent, so only the numbers among a population's keys, its"
                      + " model and its script can use it. For a world's rules to read it,"
                      + " declare \"trait "
                      + name
                      + "\" in them"));
    }
    String text = value.unquoted();
    if (text.matches("(?i)true|false")) {
      return text.equalsIgnoreCase("true") ? 1.0 : 0.0;
    }
    // A word may hold hyphens, dots and slashes, as in-order and maps/a.csv do.
    boolean word =
        !Numerals.isNumber(text) && text.matches("[^\\s()*+^<>]*") && !isArithmetic(text, name);
    try {
      return word ? text : evaluate(text);
    } catch (BadInputException fault) {
      if (text.matches("[\\p{L} ]+") && Stream.of(text.split(" ", -1)).noneMatch(names::contains)) {
        return text;
      }
      throw Section.isPlaced(fault) ? fault : Section.placedFault(place + fault.getMessage());
    }
  }

  /** Whether text without spaces names other parameters, or is made of them and numbers. */
  private boolean isArithmetic(String text, String ownName) {
    Predicate<String> other =
        part ->
            Names.find(part.replaceFirst("^parameters\\.", ""), names) >= 0
                && (!part.equalsIgnoreCase(ownName)
                    || (outer != null
                        && outer.names.contains(ownName)
                        && !own.get(ownName).is(Kind.NULL)));
    return other.test(text)
        || (text.matches(".*[-/].*")
            && Stream.of(text.replaceFirst("^-", "").split("[-/]", -1))
                .allMatch(other.or(Numerals::isNumber).or(EPISODE::equalsIgnoreCase)));
  }

  private static boolean namesEpisode(String text) {
    return NAMES_EPISODE.matcher(text).find();
  }
}

package umwelt.scenario.condition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.results.schema.ResultTable;
import umwelt.results.traits.TraitGroups;
import umwelt.scenario.condition.TraitTable.TraitColumn;
import umwelt.scenario.files.ScenarioParameters;
import umwelt.scenario.files.Section;
import umwelt.world.shared.SharedWorld.WorldTrait;

/**
 * One population's traits, and where their first values come from: its table or its own parameters,
 * else the world's rule, else the scenario's parameters.
 */
final class Traits {
  /** In place of the world's values of an agent's traits, where it has told none. */
  static final double[] UNTOLD = {};

  private static final String KEY = "traits";

  private final List<WorldTrait> ofWorld;

  /** The position among the world's of each trait that this population's role has. */
  private final Map<String, Integer> held = new LinkedHashMap<>();

  private final @Nullable TraitTable table;
  private final List<String> ownParameters;
  private final List<String> names;
  private final long tag;

  /** The world's traits whose first values the scenario gives, and what those are made from. */
  private final List<String> given;

  private final Quantities sources;

  Traits(Section populations, String name, List<WorldTrait> ofWorld, int role) {
    this.ofWorld = ofWorld;
    tag = RandomStreams.tag(name);
    for (int t = 0; t < ofWorld.size(); t++) {
      if (ofWorld.get(t).roles().contains(role)) {
        held.put(ofWorld.get(t).name(), t);
      }
    }
    Section population = populations.inside(name);
    population = population.with(populations.parameters().under(population, List.of()));
    ownParameters = population.inside(ScenarioParameters.KEY).keys();
    table = population.has(KEY) ? read(population, PopulationReader.size(populations, name)) : null;
    for (String key : List.of("traits-id", "traits-sheet")) {
      if (table == null && population.has(key)) {
        population.warn(key, "has no effect, because there is no table. Set traits = FILE");
      }
    }
    names = Stream.concat(columnNames().stream(), held.keySet().stream()).distinct().toList();
    requireOneSource(population);
    given = held.keySet().stream().filter(trait -> !isStartedByRule(trait)).toList();
    Section section = section(populations, name);
    sources =
        new Quantities(
            section,
            this,
            () -> {
              throw new BadInputException(
                  "the world is given this before its rules start any trait, so it cannot use one"
                      + " of those. Start both in the rules");
            });
    given.forEach(trait -> sources.reading(parameters -> parameters.value(trait)));
    sources.extremes().forEach(this::firstValues);
  }

  /** A world's fault, with a remedy if its rules may have meant a population's own value. */
  static BadInputException withAdvice(BadInputException fault, Section populations) {
    String message = String.valueOf(fault.getMessage());
    boolean meant =
        message.contains("a parameter.")
            && populations.keys().stream()
                .map(populations::inside)
                .anyMatch(
                    population ->
                        population.has(KEY)
                            || population.inside(ScenarioParameters.KEY).keys().stream()
                                .anyMatch(name -> message.contains(Source.quote(name))));
    return meant
        ? Section.placedFault(
            message
                + "\n"
                + "  To read a population's own parameter, or a column of its table, declare"
                + " \"trait NAME\" in the world's rules")
        : fault;
  }

  /** The population's keys, under its own parameters and traits. */
  Section section(Section populations, String name) {
    Section section = populations.inside(name);
    return section.with(populations.parameters().under(section, names));
  }

  List<String> names() {
    return names;
  }

  Optional<TraitTable> table() {
    return Optional.ofNullable(table);
  }

  /** A trait's position among the world's, or −1. */
  int inWorld(String name) {
    return held.getOrDefault(name, -1);
  }

  boolean isStartedByRule(String name) {
    return inWorld(name) >= 0
        && ofWorld.get(inWorld(name)).hasStart()
        && !ownParameters.contains(name)
        && !columnNames().contains(name);
  }

  /** A trait's column in the table. */
  Optional<TraitColumn> column(String name) {
    return table().stream()
        .flatMap(read -> read.columns().stream())
        .filter(column -> column.name().equals(name))
        .findFirst();
  }

  /** Refuses a column that something reads, if a word has slipped in among its numbers. */
  void requireReadable(TraitColumn column) {
    int position = inWorld(column.name());
    if (position < 0 || ofWorld.get(position).labels().isEmpty()) {
      Section.inFile(
          () -> {
            Objects.requireNonNull(table).requireOneKind(column, position >= 0);
            return column;
          });
    }
  }

  /** Whether the scenario gives the world any first value. */
  boolean givesAny() {
    return !given.isEmpty();
  }

  /** What the world is given for an agent, by its traits. NaN leaves one to the rule. */
  double[] firstValues(RandomStreams streams, int agent) {
    return firstValues(sources.values(sources.drawing(streams, tag, agent), agent, 1, UNTOLD));
  }

  /** Of one of the world's traits. */
  List<String> labels(String name) {
    return ofWorld.get(inWorld(name)).labels();
  }

  /** The number that the world holds for a parameter's value. */
  double toWorld(String name, Object value) {
    List<String> labels = labels(name);
    if (labels.isEmpty() && value instanceof Double number) {
      return number;
    }
    String text = ScenarioParameters.spelt(value);
    if (labels.isEmpty()) {
      throw new BadInputException(
          "the world's trait %s is a number, not %s. For words, declare \"trait %s: a, b\""
              .formatted(name, Source.quote(text), name));
    }
    return IntStream.range(0, labels.size())
        .filter(label -> number(labels.get(label)) == number(text))
        .findFirst()
        .orElseGet(() -> Names.require(text, labels, "a label of the world's trait " + name));
  }

  /** A Double, or one of some words. Words that all stand for numbers count as those. */
  static Object parameter(List<String> words, double value) {
    if (words.isEmpty()) {
      return value;
    }
    String word = words.get((int) value);
    return words.stream().anyMatch(each -> Double.isNaN(number(each)))
        ? word
        : (Object) number(word);
  }

  /** The names of what {@link #list} adds, but for the drawn settings. */
  List<String> columns() {
    List<String> columns = new ArrayList<>(names.stream().map(Traits::heading).toList());
    if (table != null && table.ids().column() >= 0) {
      columns.add(0, TraitGroups.ID);
    }
    return columns;
  }

  List<String> drawnKeys() {
    return sources.drawnKeys();
  }

  /** Adds an agent's cells of agents.csv. {@code told} are the world's first values. */
  void list(RandomStreams streams, int agent, double[] told, Map<String, Object> cells) {
    sources.list(streams, tag, agent, cells);
    if (table != null) {
      cells.put(TraitGroups.ID, table.ids().column() < 0 ? "" : table.ids().of(agent));
      table
          .columns()
          .forEach(
              column ->
                  cells.put(heading(column.name()), cell(column.words(), column.values()[agent])));
    }
    if (told.length > 0) {
      held.forEach((name, t) -> cells.put(heading(name), cell(ofWorld.get(t).labels(), told[t])));
    }
  }

  static Object cell(List<String> words, double value) {
    return words.isEmpty() || Double.isNaN(value) ? (Object) value : words.get((int) value);
  }

  private static String heading(String name) {
    return name.equals(TraitGroups.ID) || ResultTable.AGENTS.opening().contains(name)
        ? TraitGroups.OF_PARAMETER + name
        : name;
  }

  private static double number(String word) {
    return word.equalsIgnoreCase("true")
        ? 1
        : word.equalsIgnoreCase("false") ? 0 : Numerals.parseOrNaN(word);
  }

  private double[] firstValues(double[] drawn) {
    double[] values = new double[ofWorld.size()];
    Arrays.fill(values, Double.NaN);
    ScenarioParameters parameters = sources.parameters(drawn);
    given.forEach(name -> values[inWorld(name)] = toWorld(name, parameters.value(name)));
    return values;
  }

  private List<String> columnNames() {
    return table == null ? List.of() : table.names();
  }

  private TraitTable read(Section population, int size) {
    String id = population.has("traits-id") ? population.text("traits-id") : "";
    List<String> expected = List.copyOf(held.keySet());
    Object key =
        List.of(population.text(KEY), population.tree().get("traits-sheet").text(), id, expected);
    TraitTable read =
        population
            .attachments()
            .files()
            .parsed(
                key,
                TraitTable.class,
                () ->
                    population.parseTable(
                        KEY,
                        "traits-sheet",
                        (source, text) ->
                            source.read(text, () -> new TraitTable(source, text, id, expected))));
    read.requireRows(size, population.pathOf("size"));
    for (TraitColumn column : read.columns()) {
      int position = inWorld(column.name());
      if (position >= 0 && ofWorld.get(position).labels().isEmpty()) {
        read.requireOneKind(column, !column.words().stream().allMatch(w -> number(w) >= 0));
        continue;
      }
      for (int agent = 0; agent < size && position >= 0; agent++) {
        try {
          toWorld(column.name(), cell(column.words(), column.values()[agent]));
        } catch (BadInputException fault) {
          throw fault.at(read.place(agent));
        }
      }
    }
    return read;
  }

  private void requireOneSource(Section population) {
    List<String> parameters = population.parameters().names();
    for (String name : names) {
      boolean listed = columnNames().contains(name);
      int alike = Names.find(name, parameters);
      if (listed && ownParameters.contains(name)) {
        throw population
            .inside(ScenarioParameters.KEY)
            .fault(name, "the table of traits has a column of this name too. Keep one of them");
      } else if (!listed && !parameters.contains(name) && !isStartedByRule(name)) {
        throw population.fault(
            ScenarioParameters.KEY,
            "nothing gives the world's trait %s its first value. Add \"%s starts at ...\" to the rules, set it here, or give it a column in a table of traits"
                .formatted(name, name));
      } else if (listed && alike >= 0 && !parameters.contains(name)) {
        population.warn(
            KEY,
            "its column %s does not replace the parameter %s, which is spelt otherwise. Spell them alike, or rename one"
                .formatted(name, parameters.get(alike)));
      }
    }
  }
}

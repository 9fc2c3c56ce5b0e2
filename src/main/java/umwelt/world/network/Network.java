package umwelt.world.network;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.graph.EdgeList;
import umwelt.formats.graph.FileOptions;
import umwelt.formats.graph.LinkSink;
import umwelt.formats.graph.NetworkFile;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.HeapBudget;
import umwelt.model.Links;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.world.RandomOrder;
import umwelt.world.Settings;

/** {@code world.network}: how to link any number of seats. */
public final class Network {
  public static final Network ABSENT = new Network(Topology.COMPLETE);

  private static final String SHEET = "sheet";
  private static final int BYTES_PER_LINK = 250;
  private static final List<String> KEYS =
      List.of(
          "type",
          "degree",
          "sources",
          "probability",
          "attach",
          "columns",
          "wrap",
          "diagonal",
          "links",
          "file",
          SHEET,
          "header",
          "repeated",
          "directed",
          "shuffle");

  /** The kinds of network, each with the keys that it reads. */
  enum Topology {
    NONE("directed"),
    COMPLETE("directed"),
    RING("degree", "sources", "directed", "shuffle"),
    LATTICE("columns", "wrap", "diagonal", "shuffle"),
    STAR("directed", "shuffle"),
    WHEEL("shuffle"),
    ERDOS_RENYI("probability", "degree", "directed"),
    WATTS_STROGATZ("degree", "probability", "shuffle"),
    BARABASI_ALBERT("attach", "shuffle"),
    LINKS("links", "repeated", "directed", "shuffle"),
    FILE("file", SHEET, "columns", "header", "repeated", "directed", "shuffle");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    final List<String> keys;

    Topology(String... keys) {
      this.keys = List.of(keys);
    }
  }

  /** What weight a link has that is given more than once. */
  private enum Repeats {
    LAST,
    SUM
  }

  private final Topology topology;
  private final Map<String, String> idleKeys = new TreeMap<>();
  private final Map<Integer, Links> bySeats = new ConcurrentHashMap<>();
  private Generators.Dimensions options = Generators.Dimensions.USUAL;
  private @Nullable EdgeList edges;
  private @Nullable String reading;
  private Consumer<String> warnings = message -> {};
  private boolean shuffled;
  private boolean declaredDirected;

  private Network(Topology topology) {
    this.topology = topology;
  }

  /** Reads a section, or a type or a file's name by itself. */
  public static Network read(Settings world, String key) {
    if (world.isList(key)) {
      return new Network(Topology.LINKS).with(TypedLinks.read(world, key, false, false));
    } else if (!world.isSection(key)) {
      boolean file = world.text(key).contains(".");
      Topology topology = file ? Topology.FILE : topology(world, key);
      if (!file
          && (topology == Topology.FILE
              || topology == Topology.LINKS
              || topology == Topology.ERDOS_RENYI)) {
        throw world.fault(
            key,
            "needs more keys. Write "
                + key
                + " { type = "
                + Names.keyword(topology)
                + ", "
                + topology.keys.get(0)
                + " = ... }");
      }
      Network network = new Network(topology);
      if (file) {
        network.readFile(world, key, key + "." + SHEET, FileOptions.USUAL);
      }
      network.warnings = message -> world.warn(key, message);
      return network;
    }
    Settings section = world.inside(key);
    section.allowOnly(KEYS);
    if (!section.has("type") && !section.has("file") && !section.has("links")) {
      throw section.fault(
          "type",
          "is missing; give a type, or a file, as in "
              + key
              + " { file = \"links.csv\", directed = true }");
    }
    Network network =
        new Network(
            section.has("type")
                ? topology(section, "type")
                : section.has("file") ? Topology.FILE : Topology.LINKS);
    network.readKeys(section, key);
    network.warnings = message -> world.warn(key, message);
    return network;
  }

  /** For each key that its type does not read: why, and what to do. */
  public Map<String, String> idleKeys() {
    return idleKeys;
  }

  public boolean isComplete() {
    return topology == Topology.COMPLETE;
  }

  /** What was understood of its file, in one line. */
  public Optional<String> reading() {
    return Optional.ofNullable(reading);
  }

  /** Whether its links were declared to go one way, or any that was read does. */
  public boolean isDirected() {
    return declaredDirected || (edges != null && edges.directedLinks() > 0);
  }

  /** How many seats its links mention; 1 for one that is generated. */
  public int usualSeats() {
    return edges == null ? 1 : edges.usualSeats();
  }

  /**
   * Refuses a number of seats that it does not fit, or on which it would be too large. It warns of
   * one that bends its shape.
   */
  public void requireSeats(int seats) {
    if (edges != null) {
      edges.requireSeats(seats);
      return;
    }
    double links = Generators.expectedLinks(topology, options, seats);
    if (links > EdgeList.MOST_LINKS) {
      throw new BadInputException(
          "on "
              + Numbers.count(seats, "seat")
              + " it would have about "
              + Numbers.count(links, "link")
              + ", and the limit is "
              + Numbers.count(EdgeList.MOST_LINKS)
              + ". Make it sparser, or complete");
    }
    Generators.doubt(topology, options, seats).ifPresent(warnings);
    HeapBudget.requireRoomForWorld(
        BYTES_PER_LINK * links, "a network of " + Numbers.count(links, "link"));
  }

  /** Links some seats. It takes one number from the stream, whatever its type. */
  public Links draw(int seats, RandomGenerator random) {
    long seed = random.nextLong();
    boolean drawn =
        shuffled
            || topology == Topology.ERDOS_RENYI
            || topology == Topology.WATTS_STROGATZ
            || topology == Topology.BARABASI_ALBERT;
    return topology == Topology.COMPLETE
        ? Links.COMPLETE
        : drawn ? build(seats, seed) : bySeats.computeIfAbsent(seats, count -> build(count, 0));
  }

  private Links build(int seats, long seed) {
    int[] seatOf =
        shuffled
            ? RandomOrder.order(seats, new SplittableRandom(seed))
            : IntStream.range(0, seats).toArray();
    Links.Collector links = new Links.Collector();
    LinkSink sink =
        (from, to, weight, directed) -> links.add(seatOf[from], seatOf[to], weight, directed);
    if (edges != null) {
      edges.addTo(sink, seats);
    } else {
      Generators.generate(topology, options, seats, new Random(seed), sink);
    }
    return links.build(seats);
  }

  private Network with(EdgeList list) {
    edges = list;
    return this;
  }

  private void readKeys(Settings section, String name) {
    for (String key : KEYS.subList(1, KEYS.size())) {
      if (section.has(key) && !topology.keys.contains(key)) {
        idleKeys.put(
            name + "." + key,
            "a network of the type "
                + Names.keyword(topology)
                + " does not use it. Leave it out, or choose another type");
      }
    }
    Predicate<String> flag =
        key -> topology.keys.contains(key) && section.has(key) && section.flag(key);
    shuffled = flag.test("shuffle");
    declaredDirected =
        flag.test("directed") || (topology == Topology.RING && section.has("sources"));
    boolean sums =
        topology.keys.contains("repeated")
            && section.has("repeated")
            && section.keyword("repeated", Repeats.class) == Repeats.SUM;
    if (topology == Topology.LINKS) {
      edges = TypedLinks.read(section, "links", flag.test("directed"), sums);
    } else if (topology == Topology.FILE) {
      readFile(section, "file", SHEET, FileKeys.read(section, sums));
    } else {
      options = Generators.Dimensions.read(section, topology, flag);
    }
  }

  private void readFile(Settings settings, String key, String sheetKey, FileOptions given) {
    NetworkFile file =
        settings.parseTable(key, sheetKey, (source, text) -> NetworkFile.read(source, text, given));
    edges = file.edges();
    reading = file.summary();
  }

  /** The names are also known with their accents, and as cycle and grid. */
  private static Topology topology(Settings settings, String key) {
    String typed =
        Normalizer.normalize(settings.text(key), Normalizer.Form.NFD)
            .replaceAll("\\p{M}", "")
            .replaceAll("[_ –]", "-")
            .toLowerCase(Locale.ROOT);
    List<String> names = Arrays.stream(Topology.values()).map(Names::keyword).toList();
    int found =
        names.indexOf(Map.of("cycle", "ring", "grid", "lattice").getOrDefault(typed, typed));
    if (found < 0) {
      throw settings.fault(
          key,
          Source.quote(settings.text(key))
              + " is not a type of network. "
              + Names.advice(typed, names));
    }
    return Topology.values()[found];
  }
}

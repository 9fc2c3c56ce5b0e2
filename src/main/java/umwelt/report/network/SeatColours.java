package umwelt.report.network;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.RunFolder;
import umwelt.results.rows.RunPlan;
import umwelt.results.schema.Columns;

/**
 * What a network can be coloured by: each seat's states, actions, beliefs and measures, at some
 * steps.
 */
final class SeatColours {
  /** One character for each of 64 levels or labels. A seat without a value is a full stop. */
  private static final String LEVELS =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

  private static final int MOST_LABELS = 8;
  private static final int MOST_OF_A_KIND = 8;

  /** {@code labels} is empty for a number. */
  private record Colouring(String title, List<String> labels, float[] values) {}

  private final RunPlan.WorldView world;
  private final int seats;
  private final int frames;
  private final Map<String, Colouring> layers = new LinkedHashMap<>();

  /** By factor and label. A belief of almost 0 is not in steps.csv. */
  private final Map<String, Map<String, Colouring>> beliefs = new LinkedHashMap<>();

  private final Map<String, BitSet> believed = new HashMap<>();

  SeatColours(RunPlan.WorldView world, int seats, int frames) {
    this.world = world;
    this.seats = seats;
    this.frames = frames;
  }

  /** About how many layers a world has, to share the page's room among. */
  static int expectedLayers(RunPlan.WorldView world) {
    return 1
        + Math.min(MOST_OF_A_KIND, world.factors().size())
        + Math.min(MOST_OF_A_KIND, world.stepMeasures().size())
        + MOST_OF_A_KIND;
  }

  /** Takes the present row of steps.csv. */
  void add(CsvCursor row, int frame, int seat) throws IOException {
    int at = frame * seats + seat;
    world.factors().stream()
        .filter(factor -> factor.labels().size() > 1)
        .limit(MOST_OF_A_KIND)
        .forEach(
            factor ->
                addLabel(factor.name(), factor.labels(), row.text("true_" + factor.name()), at));
    if (world.actions().size() > 1) {
      addLabel("action", world.actions(), row.text(Columns.ACTION), at);
    }
    world.stepMeasures().stream()
        .limit(MOST_OF_A_KIND)
        .forEach(
            measure ->
                layer("measure " + measure, List.of()).values[at] =
                    (float) row.number(Columns.OF_MEASURE + measure));
    String held = row.text(Columns.BELIEF);
    for (Map.Entry<String, JsonNode> factor :
        held.isEmpty()
            ? Set.<Map.Entry<String, JsonNode>>of()
            : RunFolder.json().readTree(held).properties()) {
      believed.computeIfAbsent(factor.getKey(), name -> new BitSet()).set(at);
      Map<String, Colouring> byLabel =
          beliefs.computeIfAbsent(factor.getKey(), name -> new LinkedHashMap<>());
      for (Map.Entry<String, JsonNode> state : factor.getValue().properties()) {
        if (byLabel.size() < MOST_LABELS || byLabel.containsKey(state.getKey())) {
          byLabel.computeIfAbsent(
                      state.getKey(),
                      label ->
                          new Colouring(
                              "belief that " + factor.getKey() + " is " + label,
                              List.of(),
                              new float[frames * seats]))
                  .values[at] =
              state.getValue().floatValue();
        }
      }
    }
  }

  /** For the page. Beliefs that are always certain only repeat a state, and are left out. */
  List<Map<String, Object>> entries() {
    List<Colouring> held = new ArrayList<>();
    beliefs.forEach(
        (factor, byLabel) ->
            byLabel.values().stream()
                .limit(byLabel.size() == 2 ? 1 : MOST_LABELS)
                .forEach(
                    layer -> {
                      BitSet known = Objects.requireNonNull(believed.get(factor));
                      IntStream.range(0, layer.values.length)
                          .filter(at -> !known.get(at))
                          .forEach(at -> layer.values[at] = Float.NaN);
                      if (known.stream()
                          .anyMatch(at -> layer.values[at] > 0 && layer.values[at] < 1)) {
                        held.add(layer);
                      }
                    }));
    return Stream.concat(layers.values().stream(), held.stream().limit(MOST_OF_A_KIND))
        .flatMap(layer -> entry(layer).stream())
        .toList();
  }

  /**
   * A variable with many labels is shown as a number: its label if that is one, and otherwise its
   * position.
   */
  private void addLabel(String title, List<String> labels, String label, int at) {
    boolean many = labels.size() > MOST_LABELS;
    float position = label.isEmpty() ? Float.NaN : labels.indexOf(label);
    layer(title, many ? List.of() : labels).values[at] =
        many && label.matches("[-+]?[0-9]{1,9}(\\.[0-9]+)?") ? Float.parseFloat(label) : position;
  }

  private Colouring layer(String title, List<String> labels) {
    return layers.computeIfAbsent(
        title,
        unseen -> {
          float[] values = new float[frames * seats];
          Arrays.fill(values, Float.NaN);
          return new Colouring(title, labels, values);
        });
  }

  private static Optional<Map<String, Object>> entry(Colouring layer) {
    DoubleSummaryStatistics range =
        IntStream.range(0, layer.values.length)
            .mapToDouble(at -> layer.values[at])
            .filter(Double::isFinite)
            .summaryStatistics();
    boolean belief = layer.title.startsWith("belief that ");
    double least = belief ? 0 : range.getMin();
    double most = belief ? 1 : range.getMax();
    StringBuilder levels = new StringBuilder(layer.values.length);
    for (float value : layer.values) {
      double level =
          !layer.labels.isEmpty()
              ? value
              : most > least ? (value - least) / (most - least) * (LEVELS.length() - 1) : 0;
      levels.append(
          Float.isFinite(value) && level >= 0 ? LEVELS.charAt((int) Math.round(level)) : '.');
    }
    return range.getCount() == 0
        ? Optional.empty()
        : Optional.of(
            new TreeMap<>(
                Map.of(
                    "title",
                    layer.title,
                    "labels",
                    layer.labels,
                    "least",
                    least,
                    "most",
                    most,
                    "levels",
                    levels.toString())));
  }
}

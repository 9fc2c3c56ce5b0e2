package umwelt.caption;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import umwelt.model.Numbers;
import umwelt.results.rows.RunPlan;

/**
 * What tells a run's conditions apart. Where they are all the combinations of some keys, that is
 * each key. Where they have names, or are a chosen few, it is the condition itself.
 */
public final class Facets {
  /** A value is put into words by setting it between {@code before} and {@code after}. */
  public record Facet(String title, String before, String after) {
    public String word(String value) {
      return before + value + after;
    }
  }

  /** One population of one condition, which a figure draws. */
  public record DrawnSeries(int condition, String population) {}

  private final RunPlan plan;
  private final SweepAxes axes;
  private final List<Facet> keys;
  private final int named;
  private final boolean byKey;

  public Facets(RunPlan plan) {
    this.plan = plan;
    axes = new SweepAxes(plan);
    keys =
        plan.sweptKeys().stream()
            .map(key -> Captions.asFacet(Captions.ofKey(key, plan.sweptKeys())))
            .toList();
    named = plan.sweptKeys().indexOf("name");
    byKey = named < 0 && axes.isGrid();
  }

  public List<Facet> all() {
    return byKey ? keys : List.of(new Facet("condition", "", ""));
  }

  /** A condition's, for each facet. */
  public List<String> values(int condition) {
    List<String> labels = axes.labels(condition);
    return byKey ? labels : List.of(named >= 0 ? labels.get(named) : words(keys, labels));
  }

  /** Empty where nothing is swept. */
  public String ofCondition(int condition) {
    return words(all(), values(condition));
  }

  /**
   * What is held fixed in a figure of these series, and how many others it leaves out. Empty if it
   * shows them all.
   */
  public String ofSelection(List<DrawnSeries> shown) {
    List<DrawnSeries> all =
        IntStream.range(0, plan.conditions().size())
            .boxed()
            .flatMap(
                c ->
                    plan.conditions().get(c).populations().stream()
                        .map(group -> new DrawnSeries(c, group.name())))
            .toList();
    List<String> parts = new ArrayList<>();
    List<DrawnSeries> alike = all;
    for (int f = -1; f < all().size(); f++) {
      int facet = f;
      Function<DrawnSeries, String> value =
          series -> facet < 0 ? series.population : values(series.condition).get(facet);
      if (shown.stream().map(value).distinct().count() == 1
          && all.stream().map(value).distinct().count() > 1) {
        String held = value.apply(shown.get(0));
        parts.add(facet < 0 ? Captions.ofValue(held) : all().get(facet).word(held));
        alike = alike.stream().filter(series -> value.apply(series).equals(held)).toList();
      }
    }
    if (shown.size() < alike.size()) {
      parts.add(shown.size() + " of " + Numbers.count(alike.size()) + " series");
    }
    return String.join(", ", parts);
  }

  private static String words(List<Facet> facets, List<String> values) {
    return IntStream.range(0, facets.size())
        .mapToObj(f -> facets.get(f).word(values.get(f)))
        .collect(Collectors.joining(", "));
  }
}

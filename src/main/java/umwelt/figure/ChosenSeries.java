package umwelt.figure;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.caption.Captions;
import umwelt.caption.Facets;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;

/** The populations and conditions that a figure of a run shows, and what tells them apart. */
final class ChosenSeries {
  /** One population in one condition. */
  record Subgroup(int condition, RunPlan.Group group) {}

  /** The facet that stands for the population. The others are the positions of the swept keys. */
  static final int POPULATION = -1;

  final RunPlan plan;
  final List<Subgroup> all = new ArrayList<>();
  private final List<Subgroup> repeats = new ArrayList<>();

  /** Whether the populations no longer tell the series apart. */
  private boolean ofWorlds;

  ChosenSeries(RunPlan plan, FigureRequest request) {
    this.plan = plan;
    List<String> names =
        request.populationsAmong(
            plan.conditions().stream()
                .flatMap(condition -> condition.populations().stream())
                .map(RunPlan.Group::name)
                .distinct()
                .toList());
    for (int c : request.conditions()) {
      if (c < 0 || c >= plan.conditions().size()) {
        throw new BadInputException(
            "--condition " + c + ": here it goes from 0 to " + (plan.conditions().size() - 1));
      }
    }
    for (int c = 0; c < plan.conditions().size(); c++) {
      for (RunPlan.Group group : plan.conditions().get(c).populations()) {
        if (names.contains(group.name())
            && (request.conditions().isEmpty() || request.conditions().contains(c))) {
          all.add(new Subgroup(c, group));
        }
      }
    }
    request.where().forEach(this::keepWhere);
    if (all.isEmpty()) {
      throw new BadInputException(
          "no population is left in the chosen conditions. conditions.csv lists them");
    }
  }

  /** Leaves one population of those that share their worlds, for a measure that is the worlds'. */
  void dropRepeats(String measure) {
    Set<List<Integer>> worlds = new HashSet<>();
    all.removeIf(
        series ->
            plan.worldOf(new Job(series.condition, 0)).averagesOverWorlds(measure)
                && !worlds.add(List.of(series.condition, series.group.firstWorld()))
                && repeats.add(series));
    ofWorlds =
        plan.hasLives()
            && plan.sharedMeasures().contains(measure)
            && all.stream().allMatch(series -> series.group.firstWorld() == 0);
  }

  /** A swept key, by its whole name or its last words. */
  int key(String typed) {
    List<String> keys = plan.sweptKeys();
    if (keys.isEmpty()) {
      throw new BadInputException(typed + " is not a swept key, since this run has no sweep");
    }
    List<String> ending = keys.stream().filter(key -> ("." + key).endsWith("." + typed)).toList();
    return ending.size() == 1
        ? keys.indexOf(ending.get(0))
        : Names.require(typed, keys, "a swept key");
  }

  String value(Subgroup series, int facet) {
    return facet == POPULATION
        ? series.group.name()
        : plan.conditions().get(series.condition).values().get(facet);
  }

  List<String> levels(int facet) {
    return all.stream().map(series -> value(series, facet)).distinct().toList();
  }

  /** Where each condition has a name, that stands for all its keys. */
  List<Integer> varyingFacets() {
    int named = plan.sweptKeys().indexOf("name");
    return IntStream.range(POPULATION, plan.sweptKeys().size())
        .filter(facet -> named < 0 || facet == named || facet == POPULATION)
        .filter(facet -> levels(facet).size() > 1 && !(ofWorlds && facet == POPULATION))
        .boxed()
        .toList();
  }

  boolean isNumeric(int facet) {
    return facet != POPULATION
        && levels(facet).stream().allMatch(level -> Double.isFinite(number(level)));
  }

  String title(int facet) {
    return facet == POPULATION
        ? "population"
        : isName(facet)
            ? "condition"
            : Captions.ofKey(plan.sweptKeys().get(facet), plan.sweptKeys());
  }

  String label(Subgroup series, List<Integer> facets) {
    return facets.stream()
        .map(
            facet ->
                facet == POPULATION || isName(facet)
                    ? Captions.ofValue(value(series, facet))
                    : Captions.ofSetting(title(facet), value(series, facet)))
        .collect(Collectors.joining(", "));
  }

  /** The style of one of so many lines, which these facets tell apart. */
  LineStyle style(int index, int count, List<Integer> facets) {
    return count > 2 && facets.size() == 1 && isNumeric(facets.get(0))
        ? LineStyle.ordered(index, count)
        : LineStyle.of(index);
  }

  /** What a measure's means by episode are over, where that is not plain. */
  String over(String measure) {
    return !plan.hasLives()
        ? ""
        : plan.sharedMeasures().contains(measure) ? " over worlds" : " over all who lived";
  }

  /**
   * What a figure of these series holds fixed, or leaves out. Populations that only repeat a line
   * count as drawn.
   */
  String selection(List<Subgroup> drawn) {
    return new Facets(plan)
        .ofSelection(
            Stream.concat(
                    drawn.stream(),
                    repeats.stream()
                        .filter(
                            repeat ->
                                drawn.stream()
                                    .anyMatch(series -> series.condition == repeat.condition)))
                .map(series -> new Facets.DrawnSeries(series.condition, series.group.name()))
                .toList());
  }

  /** As many lines as can be told apart. */
  static <T> List<T> fewEnough(List<T> lines, Consumer<String> notes) {
    if (lines.size() > LineStyle.MOST) {
      notes.accept(
          "only the first "
              + LineStyle.MOST
              + " of "
              + Numbers.count(lines.size(), "line")
              + " are drawn. Choose some with --population, --where or --condition");
    }
    return lines.subList(0, Math.min(lines.size(), LineStyle.MOST));
  }

  /** NaN for what is not a plain number. */
  static double number(String text) {
    return text.matches("[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?")
        ? Double.parseDouble(text)
        : Double.NaN;
  }

  private boolean isName(int facet) {
    return plan.sweptKeys().get(facet).equals("name");
  }

  private void keepWhere(String typed, String wanted) {
    int key = key(typed);
    List<String> levels =
        plan.conditions().stream()
            .map(condition -> condition.values().get(key))
            .distinct()
            .toList();
    String level =
        levels.stream()
            .filter(each -> number(each) == number(wanted))
            .findFirst()
            .orElseGet(
                () ->
                    levels.get(
                        Names.require(wanted, levels, "a value of " + plan.sweptKeys().get(key))));
    all.removeIf(series -> !value(series, key).equals(level));
  }
}

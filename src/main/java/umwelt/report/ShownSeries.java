package umwelt.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import umwelt.caption.Captions;
import umwelt.caption.Facets;
import umwelt.caption.SweepAxes;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;

/** The series that the page shows in detail: all of them, unless there are very many. */
final class ShownSeries {
  private static final int MOST_CONDITIONS = 64;
  private static final int MOST_SERIES = 128;
  private static final int MOST_CHANGES = 24;
  private static final int LONGEST_TEXT = 200;

  final RunPlan plan;
  final Facets facets;
  private final SweepAxes sweep;
  final List<Series> series = new ArrayList<>();

  ShownSeries(RunPlan plan) {
    this.plan = plan;
    sweep = new SweepAxes(plan);
    facets = new Facets(plan);
    int populations = plan.conditions().get(0).populations().size();
    int most = Math.max(1, Math.min(MOST_CONDITIONS, MOST_SERIES / populations));
    for (int c : coarsened(most)) {
      RunPlan.Condition condition = plan.conditions().get(c);
      for (RunPlan.Group group : condition.populations()) {
        if (series.size() < MOST_SERIES) {
          series.add(new Series(c, condition, group));
        }
      }
    }
  }

  /** The last episode that any replicate of a series has run, once the run has so many rows. */
  int reached(Series one, long rows) {
    long own = Math.max(0, rows - plan.rowsBefore(new Job(one.number(), 0), 0));
    return (int) Math.min(one.condition().episodes(), own / one.condition().agents());
  }

  /** How many of its replicates have begun by then. */
  int replicatesBegun(Series one, long rows) {
    long own = Math.max(0, rows - plan.rowsBefore(new Job(one.number(), 0), 0));
    long each = (long) one.condition().episodes() * one.condition().agents();
    return (int) Math.min(one.condition().replicates(), (own + each - 1) / each);
  }

  /** What the run is made of, for the page's headings and labels. */
  Map<String, Object> outline() {
    List<Object> entries = new ArrayList<>();
    for (Series one : series) {
      entries.add(outline(one));
    }
    return PageJson.object(
        "name",
        PageJson.clip(plan.name(), LONGEST_TEXT),
        // As text, because JavaScript would round a large one.
        "seed",
        plan.sweptKeys().contains("seed") ? "" : Long.toString(plan.conditions().get(0).seed()),
        "facets",
        facets.all(),
        "titles",
        plan.measures().stream().map(Captions::ofMeasure).toList(),
        "measures",
        plan.measures(),
        "focus",
        plan.focus(),
        "living",
        plan.hasLives(),
        "shared",
        plan.sharedMeasures(),
        "conditions",
        plan.conditions().size(),
        "allSeries",
        plan.conditions().stream().mapToInt(c -> c.populations().size()).sum(),
        "series",
        entries);
  }

  /**
   * At most so many conditions. Those of a grid still form one, with each key's values evenly
   * spaced.
   */
  private List<Integer> coarsened(int most) {
    if (!sweep.isGrid()) {
      return Thinning.evenly(plan.conditions().size(), most).stream()
          .map(number -> number - 1)
          .toList();
    }
    int[] counts = Arrays.stream(sweep.sizes()).map(size -> Math.min(most, size)).toArray();
    while (Arrays.stream(counts).asDoubleStream().reduce(1, (a, b) -> a * b) > most) {
      int longest = 0;
      for (int key = 0; key < counts.length; key++) {
        longest = counts[key] > counts[longest] ? key : longest;
      }
      counts[longest]--;
    }
    List<Set<Integer>> kept = new ArrayList<>();
    for (int key = 0; key < counts.length; key++) {
      kept.add(Thinning.evenly(sweep.sizes()[key], counts[key]));
    }
    List<Integer> conditions = new ArrayList<>();
    for (int c = 0; c < plan.conditions().size() && conditions.size() < most; c++) {
      boolean onGrid = true;
      for (int key = 0; key < counts.length; key++) {
        onGrid &= kept.get(key).contains(sweep.level(c, key) + 1);
      }
      if (onGrid) {
        conditions.add(c);
      }
    }
    return conditions;
  }

  private Map<String, Object> outline(Series one) {
    RunPlan.Condition condition = one.condition();
    List<Object> changes = new ArrayList<>();
    for (int i : Thinning.evenly(condition.changes().size(), MOST_CHANGES)) {
      RunPlan.Change change = condition.changes().get(i - 1);
      changes.add(
          List.of(
              change.episode(),
              PageJson.clip(Captions.ofChange(change.description()), LONGEST_TEXT)));
    }
    Map<String, Object> entry = one.entry();
    entry.put("values", facets.values(one.number()));
    entry.put("episodes", condition.episodes());
    entry.put("steps", condition.steps());
    entry.put("replicates", condition.replicates());
    entry.put("world", condition.world());
    entry.put("size", one.group().size());
    entry.put("traced", one.group().traced());
    entry.put("inSteps", Captions.ofRecorded(plan, one.number(), one.group()));
    entry.put("unit", one.group().unit());
    entry.put("unitSize", one.group().unitSize());
    entry.put("changes", changes);
    entry.put("allChanges", condition.changes().size());
    return entry;
  }
}

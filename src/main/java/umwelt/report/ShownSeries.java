package umwelt.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;

/** The series that the page shows in detail: all of them, unless there are very many. */
final class ShownSeries {
  private static final int MOST_CONDITIONS = 64;
  private static final int MOST_SERIES = 128;
  private static final int MOST_CHANGES = 24;
  private static final int LONGEST_TEXT = 200;

  final RunPlan plan;
  final SweepAxes sweep;
  final List<Series> series = new ArrayList<>();

  ShownSeries(RunPlan plan) {
    this.plan = plan;
    sweep = new SweepAxes(plan);
    int populations = plan.conditions().get(0).populations().size();
    int most = Math.max(1, Math.min(MOST_CONDITIONS, MOST_SERIES / populations));
    for (int c : sweep.coarsened(most)) {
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
        Long.toString(plan.conditions().get(0).seed()),
        "keys",
        plan.sweptKeys(),
        "grid",
        sweep.isGrid(),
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

  private Map<String, Object> outline(Series one) {
    RunPlan.Condition condition = one.condition();
    List<Object> changes = new ArrayList<>();
    for (int i : Thinning.evenly(condition.changes().size(), MOST_CHANGES)) {
      RunPlan.Change change = condition.changes().get(i - 1);
      changes.add(List.of(change.episode(), PageJson.clip(change.description(), LONGEST_TEXT)));
    }
    Map<String, Object> entry = one.entry();
    entry.put("values", sweep.labels(one.number()));
    entry.put("episodes", condition.episodes());
    entry.put("steps", condition.steps());
    entry.put("replicates", condition.replicates());
    entry.put("world", condition.world());
    entry.put("size", one.group().size());
    entry.put("traced", one.group().traced());
    entry.put("unit", one.group().unit());
    entry.put("unitSize", one.group().unitSize());
    entry.put("changes", changes);
    entry.put("allChanges", condition.changes().size());
    return entry;
  }
}

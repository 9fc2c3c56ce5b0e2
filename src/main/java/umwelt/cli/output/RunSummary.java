package umwelt.cli.output;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.model.Numbers;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.folder.RunStatus;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.results.schema.AgentMeasure;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;
import umwelt.results.statistics.Statistics;
import umwelt.results.statistics.StepCurveRows;

/** What a run prints at its end: the main learning curve, the final figures, and where all is. */
public final class RunSummary {
  private static final int MOST_SERIES_IN_FULL = 4;
  private static final int MOST_ROWS = 24;

  private final RunFolder folder;
  private final Terminal terminal;
  private final RunPlan plan;
  private final int series;

  public RunSummary(RunFolder folder, Terminal terminal) throws IOException {
    this.folder = folder;
    this.terminal = terminal;
    plan = folder.plan();
    series = plan.conditions().stream().mapToInt(c -> c.populations().size()).sum();
  }

  public void print() throws IOException {
    RunStatus status = folder.status();
    int episodes = plan.conditions().stream().mapToInt(RunPlan.Condition::episodes).max().orElse(1);
    if (episodes > 1) {
      chart(episodes);
    } else if (!plan.sharedMeasures().isEmpty()
        && Files.exists(folder.path(ResultTable.STEP_CURVES.file()))) {
      chartBySteps();
    }
    table();

    String rows = Numbers.count((double) plan.progress(status.rows()), plan.progressUnit());
    terminal.print(
        (status.rows() < status.plannedRows()
                ? "Stopped after "
                    + rows
                    + " of "
                    + Numbers.count((double) plan.progress(status.plannedRows()))
                : "Finished " + rows)
            + " in "
            + Numbers.brief(status.timings().seconds(), 3)
            + " s. The results are in "
            + folder.root());
    plan.conditions().stream()
        .flatMap(condition -> condition.populations().stream())
        .filter(group -> group.written() != null)
        .findFirst()
        .ifPresent(
            group ->
                terminal.print(
                    "Curves and summaries come from all agents. episodes.csv holds "
                        + (group.writtenAgents() == 0
                            ? "none of them."
                            : "the first "
                                + Numbers.count(group.writtenAgents())
                                + " of each population"
                                + (plan.hasLives() ? ", and no children." : "."))));
  }

  private void chart(int episodes) throws IOException {
    TextChart chart = new TextChart(episodes, "episode");
    String name = plan.focus().measure();
    int measure = plan.measures().indexOf(name);
    int[] seen = {0};
    Statistics.read(
        folder,
        plan,
        Files.size(folder.path(Log.STATISTICS)),
        point -> {
          if (point.measure() != measure) {
            return;
          }
          RunPlan.Group group =
              plan.conditions().get(point.condition()).populations().get(point.population());
          if (isRepeated(point.condition(), group, name)) {
            return;
          }
          if (point.episode() == 1 && ++seen[0] <= TextChart.MARKS.length()) {
            chart.begin(label(point.condition(), group, name));
          }
          if (seen[0] == chart.size()) {
            chart.add(point.episode(), point.moments().estimate().mean());
          }
        });
    String over =
        !plan.hasLives()
            ? ""
            : plan.sharedMeasures().contains(name) ? " over worlds" : " over all who lived";
    List<Integer> changes =
        plan.conditions().get(0).changes().stream().map(RunPlan.Change::episode).toList();
    terminal.print("");
    chart.print(terminal, "Mean " + name + over + part(chart, name), changes);
  }

  /** The shared measure that comes first, unless the scenario chooses another. */
  private void chartBySteps() throws IOException {
    List<String> shared = plan.sharedMeasures();
    String measure =
        shared.contains(plan.focus().measure()) ? plan.focus().measure() : shared.get(0);
    TextChart chart =
        new TextChart(
            plan.conditions().stream().mapToInt(RunPlan.Condition::steps).max().orElse(1), "step");
    for (int c = 0; c < plan.conditions().size(); c++) {
      for (RunPlan.Group group : plan.conditions().get(c).populations()) {
        if (chart.size() < TextChart.MARKS.length() && !isRepeated(c, group, measure)) {
          chart.begin(label(c, group, measure));
          new StepCurveRows(folder, plan)
              .read(c, group.name(), 1)
              .getOrDefault(measure, Collections.emptySortedMap())
              .forEach((step, point) -> chart.add(step, point.mean()));
        }
      }
    }
    terminal.print("");
    chart.print(terminal, "Mean " + measure + " over worlds" + part(chart, measure), List.of());
  }

  private String part(TextChart chart, String measure) {
    long curves =
        IntStream.range(0, plan.conditions().size())
            .mapToLong(
                c ->
                    plan.conditions().get(c).populations().stream()
                        .filter(group -> !isRepeated(c, group, measure))
                        .count())
            .sum();
    return chart.size() == TextChart.MARKS.length() && curves > chart.size()
        ? " (the first " + chart.size() + " of " + curves + " curves)"
        : "";
  }

  /** Those that have the same figures for a measure, because it is one of their common worlds'. */
  private List<RunPlan.Group> alike(int condition, RunPlan.Group group, String measure) {
    return plan.worldOf(new Job(condition, 0)).sharedMeasures().contains(measure)
        ? plan.conditions().get(condition).company(group)
        : List.of(group);
  }

  private boolean isRepeated(int condition, RunPlan.Group group, String measure) {
    return !alike(condition, group, measure).get(0).equals(group);
  }

  private void table() throws IOException {
    TextTable table =
        new TextTable(
            2, List.of("population", "measure", "last episode", "95% interval", "all episodes"));
    int rows = 0;
    String previous = "";
    try (CsvCursor row = new CsvCursor(folder.path(ResultTable.SUMMARY.file()))) {
      while (row.next()) {
        String measure = row.text(Columns.MEASURE);
        boolean ofWorld =
            series <= MOST_SERIES_IN_FULL
                && AgentMeasure.ofColumn(measure).filter(AgentMeasure::isAlwaysWritten).isEmpty();
        boolean taken = !row.text("area").isEmpty() || !row.text("final").isEmpty();
        int condition = row.whole(Columns.CONDITION);
        String population = row.text(Columns.POPULATION);
        RunPlan.Group group =
            plan.conditions().get(condition).populations().stream()
                .filter(each -> each.name().equals(population))
                .findFirst()
                .orElseThrow();
        if (taken
            && (ofWorld || measure.equals(plan.focus().measure()))
            && !isRepeated(condition, group, measure)
            && rows++ < MOST_ROWS) {
          String who = label(condition, group, measure);
          String low = figure(row, "final_low");
          String interval = low.isEmpty() ? "" : low + " to " + figure(row, "final_high");
          table.add(
              List.of(
                  who.equals(previous) ? "" : who,
                  measure,
                  figure(row, "final"),
                  interval,
                  figure(row, "area")));
          previous = who;
        }
      }
    }
    terminal.print("");
    if (rows > 0) {
      table.print(terminal, "");
      terminal.print(
          rows > MOST_ROWS ? "… and " + (rows - MOST_ROWS) + " more in summary.csv\n" : "");
    }
  }

  private String label(int condition, RunPlan.Group group, String measure) {
    List<RunPlan.Group> all = alike(condition, group, measure);
    StringBuilder label = new StringBuilder(group.name());
    if (all.size() > 1) {
      label
          .append(" and ")
          .append(all.size() == 2 ? all.get(1).name() : all.size() - 1 + " others");
    }
    for (int i = 0; i < plan.sweptKeys().size(); i++) {
      String value = plan.conditions().get(condition).values().get(i);
      label.append(", ").append(plan.sweptKeys().get(i).replaceFirst(".*\\.", "")).append(' ');
      label.append(
          value.length() > 20 || value.contains("\n") ? "of condition " + condition : value);
    }
    return label.toString();
  }

  private static String figure(CsvCursor row, String column) {
    return row.text(column).isEmpty() ? "" : TextTable.fixed(Double.parseDouble(row.text(column)));
  }
}

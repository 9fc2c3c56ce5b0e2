package umwelt.cli.output;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import umwelt.model.Numbers;
import umwelt.results.folder.CsvCursor;
import umwelt.results.folder.Log;
import umwelt.results.folder.RunFolder;
import umwelt.results.folder.RunStatus;
import umwelt.results.rows.RunPlan;
import umwelt.results.schema.AgentMeasure;
import umwelt.results.schema.Columns;
import umwelt.results.schema.ResultTable;
import umwelt.results.statistics.Statistics;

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
    }
    table();
    String rows = Numbers.count((double) status.rows(), "row");
    terminal.print(
        (status.rows() < status.plannedRows()
                ? "Stopped after " + rows + " of " + Numbers.count((double) status.plannedRows())
                : "Finished " + rows)
            + " in "
            + Numbers.brief(status.timings().seconds(), 3)
            + " s. The results are in "
            + folder.root());
    plan.conditions().stream()
        .flatMap(condition -> condition.populations().stream())
        .filter(group -> group.writtenAgents() < group.size())
        .findFirst()
        .ifPresent(
            group ->
                terminal.print(
                    "Curves and summaries come from all agents. episodes.csv holds "
                        + (group.writtenAgents() == 0
                            ? "none of them."
                            : "the first "
                                + Numbers.count(group.writtenAgents())
                                + " of each population.")));
  }

  private void chart(int episodes) throws IOException {
    TextChart chart = new TextChart(episodes);
    int measure = plan.measures().indexOf(plan.focus().measure());
    int[] seen = {0};
    Statistics.read(
        folder,
        plan,
        Files.size(folder.path(Log.STATISTICS)),
        point -> {
          boolean begins = point.measure() == measure && point.episode() == 1;
          if (begins && ++seen[0] <= TextChart.MARKS.length()) {
            RunPlan.Condition condition = plan.conditions().get(point.condition());
            chart.begin(
                label(point.condition(), condition.populations().get(point.population()).name()));
          }
          if (point.measure() == measure && seen[0] == chart.size()) {
            chart.add(point.episode(), point.moments().estimate().mean());
          }
        });
    String part =
        seen[0] > chart.size() ? " (the first " + chart.size() + " of " + series + " curves)" : "";
    List<Integer> changes =
        plan.conditions().get(0).changes().stream().map(RunPlan.Change::episode).toList();
    terminal.print("");
    chart.print(terminal, "Mean " + plan.focus().measure() + part, changes);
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
        if (((ofWorld && taken) || measure.equals(plan.focus().measure())) && rows++ < MOST_ROWS) {
          String who = label(row.whole(Columns.CONDITION), row.text(Columns.POPULATION));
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

  private String label(int condition, String population) {
    StringBuilder label = new StringBuilder(population);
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

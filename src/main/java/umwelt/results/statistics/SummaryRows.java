package umwelt.results.statistics;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import umwelt.results.rows.CsvBuffer;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.RunPlan.Condition;
import umwelt.results.rows.RunPlan.Focus;
import umwelt.results.rows.RunPlan.Group;
import umwelt.results.schema.ResultTable;
import umwelt.results.statistics.Performance.Pair;
import umwelt.results.statistics.Performance.Subject;

/** Writes summary.csv as the curves go by. A condition appears once all its replicates are done. */
final class SummaryRows implements Statistics.Reader {
  /**
   * Without a criterion, a curve has arrived when it has come this far from its start to its end.
   */
  private static final double MOST_OF_THE_WAY = 0.9;

  private static final String OWN_COLUMNS =
      "unit units final final_low final_high area area_low area_high"
          + " criterion episodes_to_criterion baseline_condition baseline_population paired"
          + " final_difference final_difference_low final_difference_high"
          + " area_difference area_difference_low area_difference_high";

  private static final class CriterionSearch {
    double level = Double.NaN;
    boolean rising;

    /** Whether the curve ends where it began, so that it has nowhere to arrive. */
    boolean hasNoWay;

    double episode = Double.NaN;
  }

  private final FinishedJobs jobs;
  private final RunPlan plan;
  private final Performance performance;
  private final OutputStream out;

  /** They do in format 1, whose files are worked out again to tell whether they were edited. */
  private final boolean flatCurvesArrive;

  private final CsvBuffer row = new CsvBuffer(512);
  private final List<CriterionSearch> arrivals = new ArrayList<>();
  private List<Pair> results = List.of();

  SummaryRows(FinishedJobs jobs, int format, OutputStream out) throws IOException {
    flatCurvesArrive = format == 1;
    this.jobs = jobs;
    this.out = out;
    plan = jobs.plan();
    performance = new Performance(jobs);
    row.texts(ResultTable.SUMMARY.opening()).texts(List.of(OWN_COLUMNS.split(" "))).endRow();
    row.drainTo(out);
  }

  @Override
  public void accept(Statistics.Point point) throws IOException {
    Subject subject = new Subject(point.condition(), point.population());
    if (point.episode() == 1 && point.measure() == 0) {
      results = isFinished(point.condition()) ? performance.of(subject) : List.of();
      arrivals.clear();
      results.forEach(result -> arrivals.add(new CriterionSearch()));
    }
    if (results.isEmpty()) {
      return;
    }
    follow(point);
    if (point.episode() == plan.conditions().get(point.condition()).episodes()
        && point.measure() == results.size() - 1) {
      write(subject);
    }
  }

  private void follow(Statistics.Point point) {
    CriterionSearch arrival = arrivals.get(point.measure());
    double mean = point.moments().estimate().mean();
    if (Double.isNaN(arrival.level)) {
      Focus focus = plan.focus();
      Double criterion = focus.criterion();
      double last = results.get(point.measure()).last().estimate().mean();
      if (criterion != null && plan.measures().get(point.measure()).equals(focus.measure())) {
        arrival.level = criterion;
        arrival.rising = focus.reachedFromBelow();
      } else {
        arrival.level = mean + MOST_OF_THE_WAY * (last - mean);
        arrival.rising = last >= mean;
        arrival.hasNoWay =
            !flatCurvesArrive
                && last == mean
                && plan.conditions().get(point.condition()).episodes() > 1;
      }
    }
    if (Double.isNaN(arrival.episode)
        && !arrival.hasNoWay
        && (arrival.rising ? mean >= arrival.level : mean <= arrival.level)) {
      arrival.episode = point.episode();
    }
  }

  private void write(Subject subject) throws IOException {
    Optional<Subject> baseline = baselineOf(subject);
    boolean paired = baseline.isPresent() && performance.arePaired(subject, baseline.get());
    List<Pair> others =
        baseline.isEmpty()
            ? List.of()
            : paired
                ? performance.differences(subject, baseline.get())
                : performance.of(baseline.get());
    Group group = performance.group(subject);
    for (int m = 0; m < results.size(); m++) {
      Pair own = results.get(m);
      row.whole(subject.condition()).text(group.name()).text(plan.measures().get(m));
      row.text(group.unit()).whole(own.average().units());
      estimate(own.last().estimate());
      estimate(own.average().estimate());
      row.real(arrivals.get(m).level).number(arrivals.get(m).episode);
      if (baseline.isEmpty()) {
        row.empty().empty().empty();
      } else {
        row.whole(baseline.get().condition()).text(performance.group(baseline.get()).name());
        row.whole(paired ? 1 : 0);
      }
      for (Function<Pair, Moments> part :
          List.<Function<Pair, Moments>>of(Pair::last, Pair::average)) {
        Estimate other = others.isEmpty() ? Estimate.NONE : part.apply(others.get(m)).estimate();
        estimate(paired ? other : part.apply(own).estimate().minus(other));
      }
      row.endRow();
      row.drainTo(out);
    }
  }

  private void estimate(Estimate estimate) {
    row.real(estimate.mean()).real(estimate.low()).real(estimate.high());
  }

  private Optional<Subject> baselineOf(Subject subject) throws IOException {
    int c = plan.focus().baselineCondition();
    String named = plan.focus().baselinePopulation();
    String name = named == null ? performance.group(subject).name() : named;
    int p = plan.conditions().get(c).populations().stream().map(Group::name).toList().indexOf(name);
    Subject baseline = new Subject(c, p);
    return p < 0 || baseline.equals(subject) || !isFinished(c)
        ? Optional.empty()
        : Optional.of(baseline);
  }

  private boolean isFinished(int c) throws IOException {
    Condition condition = plan.conditions().get(c);
    return jobs.has(new Job(c, condition.replicates() - 1));
  }
}

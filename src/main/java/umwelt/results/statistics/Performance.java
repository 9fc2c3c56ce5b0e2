package umwelt.results.statistics;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import umwelt.results.rows.Job;
import umwelt.results.rows.RunPlan;
import umwelt.results.rows.RunPlan.Condition;
import umwelt.results.rows.RunPlan.Group;

/** One population's results in one finished condition, for each measure. */
final class Performance {
  /** In the last episode, and on average over all episodes. */
  record Pair(Moments last, Moments average) {}

  /** A population of a condition. */
  record Subject(int condition, int population) {}

  private final FinishedJobs jobs;
  private final RunPlan plan;

  Performance(FinishedJobs jobs) {
    this.jobs = jobs;
    plan = jobs.plan();
  }

  List<Pair> of(Subject subject) throws IOException {
    List<Pair> pairs = blank();
    Group group = group(subject);
    int first = condition(subject).firstAgent(subject.population);
    for (int r = 0; r < condition(subject).replicates(); r++) {
      Totals totals = jobs.totals(new Job(subject.condition, r));
      for (int m = 0; m < pairs.size(); m++) {
        pairs.get(m).last.add(Moments.of(totals.latest(first, group.size(), m), group.unitSize()));
        pairs
            .get(m)
            .average
            .add(Moments.of(totals.averages(first, group.size(), m), group.unitSize()));
      }
    }
    return pairs;
  }

  /** Whether each unit of one shares its random streams, or its world, with a unit of the other. */
  boolean arePaired(Subject one, Subject other) {
    Group first = group(one);
    Group second = group(other);
    boolean sameAgents =
        first.name().equals(second.name()) && first.unitSize() == second.unitSize();
    return condition(one).seed() == condition(other).seed()
        && condition(one).replicates() == condition(other).replicates()
        && first.units() == second.units()
        && areAlikeInShape(first, second)
        && (sameAgents || first.firstWorld() == second.firstWorld());
  }

  /** The differences between paired units. */
  List<Pair> differences(Subject one, Subject other) throws IOException {
    List<Pair> pairs = blank();
    Group own = group(one);
    Group base = group(other);
    int first = condition(one).firstAgent(one.population);
    int baseFirst = condition(other).firstAgent(other.population);
    for (int r = 0; r < condition(one).replicates(); r++) {
      Totals mine = jobs.totals(new Job(one.condition, r));
      Totals theirs =
          one.condition == other.condition ? mine : jobs.totals(new Job(other.condition, r));
      for (int m = 0; m < pairs.size(); m++) {
        double[] last = mine.latest(first, own.size(), m);
        double[] average = mine.averages(first, own.size(), m);
        pairs.get(m).last.add(less(last, own, theirs.latest(baseFirst, base.size(), m), base));
        pairs
            .get(m)
            .average
            .add(less(average, own, theirs.averages(baseFirst, base.size(), m), base));
      }
    }
    return pairs;
  }

  Group group(Subject subject) {
    return condition(subject).populations().get(subject.population);
  }

  /** Otherwise the mean of the differences would not be the difference of the means. */
  private static boolean areAlikeInShape(Group one, Group other) {
    return (long) one.size() * other.unitSize() == (long) other.size() * one.unitSize();
  }

  /** Takes from each agent's value the mean of the matching unit. */
  private static Moments less(double[] values, Group own, double[] baseline, Group base) {
    for (int unit = 0; unit < own.units(); unit++) {
      int from = unit * base.unitSize();
      double sum = 0;
      int count = 0;
      for (int i = from; i < Math.min(baseline.length, from + base.unitSize()); i++) {
        sum += Double.isNaN(baseline[i]) ? 0 : baseline[i];
        count += Double.isNaN(baseline[i]) ? 0 : 1;
      }
      for (int i = unit * own.unitSize();
          i < Math.min(values.length, (unit + 1L) * own.unitSize());
          i++) {
        values[i] -= sum / count;
      }
    }
    return Moments.of(values, own.unitSize());
  }

  private Condition condition(Subject subject) {
    return plan.conditions().get(subject.condition);
  }

  private List<Pair> blank() {
    List<Pair> pairs = new ArrayList<>();
    plan.measures().forEach(measure -> pairs.add(new Pair(new Moments(), new Moments())));
    return pairs;
  }
}

package umwelt.results.statistics;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.results.rows.Job;
import umwelt.results.rows.LifeSlice;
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
    if (isLiving(subject)) {
      return byWorlds(
          (measure, latest) -> {
            LifeSlice.WorldSums worlds = worlds(subject, measure, latest);
            return Moments.ofUnits(worlds.sums(), worlds.counts());
          });
    }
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
        && isLiving(one) == isLiving(other)
        && (isLiving(one) || areAlikeInShape(first, second))
        && (sameAgents || first.firstWorld() == second.firstWorld());
  }

  /** The differences between paired units. */
  List<Pair> differences(Subject one, Subject other) throws IOException {
    if (isLiving(one)) {
      return byWorlds(
          (measure, latest) -> {
            double[] own = shares(worlds(one, measure, latest));
            double[] base = shares(worlds(other, measure, latest));
            Arrays.setAll(own, world -> own[world] - base[world]);
            return Moments.of(own, 1);
          });
    }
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

  /** Works out a measure in the latest episode, or over all. */
  private interface OverWorlds {
    Moments of(int measure, boolean latest) throws IOException;
  }

  private List<Pair> byWorlds(OverWorlds moments) throws IOException {
    List<Pair> pairs = new ArrayList<>();
    for (int m = 0; m < plan.measures().size(); m++) {
      pairs.add(new Pair(moments.of(m, true), moments.of(m, false)));
    }
    return pairs;
  }

  /** Of all replicates. */
  private LifeSlice.WorldSums worlds(Subject subject, int measure, boolean latest)
      throws IOException {
    int units = group(subject).units();
    double[] sums = new double[units * condition(subject).replicates()];
    double[] counts = new double[sums.length];
    for (int r = 0; r < condition(subject).replicates(); r++) {
      LifeSlice.WorldSums part =
          jobs.totals(new Job(subject.condition, r))
              .ofWorlds(condition(subject).firstUnit(subject.population), units, measure, latest);
      System.arraycopy(part.sums(), 0, sums, r * units, units);
      System.arraycopy(part.counts(), 0, counts, r * units, units);
    }
    return new LifeSlice.WorldSums(sums, counts);
  }

  /**
   * A value for each world, whose mean and standard error are those of the mean over all rows. So
   * worlds can be paired although they hold different numbers of agents.
   */
  private static double[] shares(LifeSlice.WorldSums worlds) {
    double rows = Arrays.stream(worlds.counts()).sum();
    double mean = Arrays.stream(worlds.sums()).sum() / rows;
    int count = worlds.sums().length;
    return IntStream.range(0, count)
        .mapToDouble(
            world -> mean + count * (worlds.sums()[world] - worlds.counts()[world] * mean) / rows)
        .toArray();
  }

  private boolean isLiving(Subject subject) {
    return plan.worldOf(new Job(subject.condition, 0)).living();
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

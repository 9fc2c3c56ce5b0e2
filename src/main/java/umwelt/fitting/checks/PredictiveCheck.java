package umwelt.fitting.checks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.fitting.checks.ChoiceStatistics.Shares;
import umwelt.fitting.data.RecordedEpisode;
import umwelt.fitting.estimation.Posterior;
import umwelt.fitting.summary.ChoiceBins;
import umwelt.fitting.summary.FittedGroup;
import umwelt.model.BadInputException;

/**
 * Lets agents that are drawn from each participant's posterior play that participant's schedule.
 * One draw for everyone makes a replica of the study, and 95% of the replicas lie within a band.
 */
public final class PredictiveCheck {
  private static final int MOST_REDRAWS = 100;

  /** A row of predictions.csv. {@code position} is the middle of a bin of episodes or choices. */
  public record PredictedShare(
      String population, String action, double position, ShareBand share) {}

  /** A row of checks.csv. The participant is empty for the whole group. */
  public record CheckedStatistic(
      String population, String participant, String statistic, ShareBand share) {}

  /** A share in the data, and its mean and its 95% band over the replicas. */
  public record ShareBand(double recorded, double predicted, double low, double high) {}

  private final FittedGroup group;
  private final int model;
  private final ChoiceStatistics statistics;
  private final Shares recorded;
  private final List<Shares> replicas;
  private final SortedMap<Integer, List<CheckedStatistic>> individual = new TreeMap<>();

  public PredictiveCheck(FittedGroup group, int model, int draws) {
    this.group = group;
    this.model = model;
    statistics = new ChoiceStatistics(group);
    recorded = statistics.none();
    replicas = Stream.generate(statistics::none).limit(draws).toList();
  }

  /** Plays one participant's draws. Any thread may do that, in any order. */
  public void add(int participant, BooleanSupplier cancelled) throws IOException {
    Posterior fit = group.of(participant, model);
    if (!fit.succeeded()) {
      return;
    }
    SchedulePlay schedule =
        new SchedulePlay(
            group.experiment(), group.models().get(model), group.participants().get(participant));
    List<Shares> own = new ArrayList<>();
    while (own.size() < replicas.size()) {
      if (cancelled.getAsBoolean()) {
        throw new CancellationException();
      }
      own.add(statistics.of(play(schedule, fit, schedule.stream(own.size()))));
    }
    Shares data = statistics.of(group.participants().get(participant).episodes());
    synchronized (this) {
      recorded.add(data);
      IntStream.range(0, own.size()).forEach(draw -> replicas.get(draw).add(own.get(draw)));
      individual.put(participant, checks(fit.participant(), data, own));
    }
  }

  public List<PredictedShare> curves() {
    List<PredictedShare> rows = new ArrayList<>();
    ChoiceBins bins = statistics.bins;
    for (int a = 0; a < bins.actions().length; a++) {
      for (int bin = 0; bin < bins.count(); bin++) {
        if (recorded.cases()[statistics.point(a, bin)] > 0) {
          rows.add(
              new PredictedShare(
                  name(),
                  group.world().actions().get(bins.actions()[a]),
                  bins.middle(bin),
                  prediction(statistics.point(a, bin), recorded, replicas)));
        }
      }
    }
    return rows;
  }

  /** Those of the group, and then each participant's. */
  public List<CheckedStatistic> checks() {
    return Stream.concat(
            checks("", recorded, replicas).stream(),
            individual.values().stream().flatMap(List::stream))
        .toList();
  }

  /** A draw beyond what the settings or the rules allow is made again. */
  private List<RecordedEpisode> play(SchedulePlay schedule, Posterior fit, RandomGenerator random)
      throws IOException {
    for (int tries = 0; tries < MOST_REDRAWS; tries++) {
      double[] x = fit.draw(random);
      try {
        if (group.models().get(model).allows(x)) {
          return schedule.play(x, random);
        }
      } catch (BadInputException unfit) {
        // If it is the mode's fault too, it is thrown below.
      }
    }
    return schedule.play(fit.mode(), random);
  }

  private List<CheckedStatistic> checks(String participant, Shares data, List<Shares> draws) {
    return IntStream.range(0, statistics.names.size())
        .filter(s -> data.cases()[s] > 0)
        .mapToObj(
            s ->
                new CheckedStatistic(
                    name(), participant, statistics.names.get(s), prediction(s, data, draws)))
        .toList();
  }

  private String name() {
    return group.models().get(model).name();
  }

  private static ShareBand prediction(int statistic, Shares data, List<Shares> draws) {
    double[] shares =
        draws.stream()
            .mapToDouble(draw -> draw.share(statistic))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    if (shares.length == 0) {
      return new ShareBand(data.share(statistic), Double.NaN, Double.NaN, Double.NaN);
    }
    int tail = Math.max(0, (int) (0.025 * (shares.length + 1)) - 1);
    return new ShareBand(
        data.share(statistic),
        DoubleStream.of(shares).sum() / shares.length,
        shares[tail],
        shares[shares.length - 1 - tail]);
  }
}

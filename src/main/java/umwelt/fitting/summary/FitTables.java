package umwelt.fitting.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.fitting.data.Participant;
import umwelt.fitting.estimation.Contrasts;
import umwelt.fitting.estimation.Diagnosis;
import umwelt.fitting.estimation.FreeSetting;
import umwelt.fitting.estimation.Posterior;

/** Turns a group's posteriors into the rows of the results. */
public final class FitTables {
  private final FittedGroup group;
  private final List<List<Diagnosis>> diagnoses;
  private final @Nullable Recovery recovery;
  private final int[] compared;
  private final @Nullable GroupComparison comparison;

  /** A recovery's agents come from every model, so their frequencies are not compared. */
  private FitTables(
      FittedGroup group, List<List<Diagnosis>> diagnoses, @Nullable Recovery recovery) {
    this.recovery = recovery;
    this.diagnoses = diagnoses;
    this.group = group;

    compared =
        IntStream.range(0, group.participants().size()).filter(group::isComparable).toArray();
    comparison =
        recovery != null || compared.length == 0
            ? null
            : new GroupComparison(
                IntStream.of(compared)
                    .mapToObj(
                        n ->
                            IntStream.range(0, group.models().size())
                                .mapToDouble(k -> group.evidence(n, k))
                                .toArray())
                    .toArray(double[][]::new));
  }

  /** The diagnoses are by model and participant. */
  public static FitResults of(
      FittedGroup group,
      List<List<Diagnosis>> diagnoses,
      @Nullable Recovery recovery,
      List<String> warnings) {
    return new FitTables(group, diagnoses, recovery).results(warnings);
  }

  /** A row of by-condition.csv, with the 95% interval. */
  public record ConditionEstimate(
      String participant,
      String population,
      String setting,
      String condition,
      double estimate,
      double low,
      double high) {}

  /** The value of each setting that differs by condition, in each. */
  public static List<ConditionEstimate> byCondition(FittedGroup group) {
    List<ConditionEstimate> rows = new ArrayList<>();
    for (List<Posterior> fits : group.posteriors()) {
      for (int k = 0; k < fits.size(); k++) {
        Posterior fit = fits.get(k);
        Contrasts contrasts = group.models().get(k).contrasts();
        for (int i : fit.succeeded() ? contrasts.varying() : List.<Integer>of()) {
          FreeSetting setting = contrasts.base().get(i);
          for (int level = 0; level < contrasts.levels().size(); level++) {
            double x = contrasts.at(fit.mode(), i, level);
            double reach = Posterior.Z_95 * fit.sd(contrasts.weights(i, level));
            rows.add(
                new ConditionEstimate(
                    fit.participant(),
                    fit.population(),
                    setting.key(),
                    contrasts.levels().get(level),
                    setting.value(x),
                    setting.bounded(x - reach),
                    setting.bounded(x + reach)));
          }
        }
      }
    }
    return rows;
  }

  /** By model: its evidence over the compared participants, with a learned prior paid for. */
  public static List<Double> groupEvidence(FittedGroup group) {
    return IntStream.range(0, group.learned().isEmpty() ? 0 : group.models().size())
        .mapToObj(
            k ->
                IntStream.range(0, group.participants().size())
                    .filter(group::isComparable)
                    .mapToDouble(n -> group.evidence(n, k))
                    .sum())
        .toList();
  }

  private FitResults results(List<String> warnings) {
    List<FitResults.ParticipantFit> fits = new ArrayList<>();
    List<FitResults.SettingEstimate> estimates = new ArrayList<>();
    for (int n = 0; n < group.participants().size(); n++) {
      for (int k = 0; k < group.models().size(); k++) {
        fits.add(fit(n, k));
        for (int i = 0; i < group.of(n, k).mode().length; i++) {
          estimates.add(estimate(n, k, i));
        }
      }
    }
    GroupComparison shares = comparison;
    return new FitResults(
        List.copyOf(fits),
        List.copyOf(estimates),
        shares == null
            ? List.of()
            : IntStream.range(0, group.models().size()).mapToObj(k -> share(shares, k)).toList(),
        recovery == null ? List.of() : recovery.ofSettings(),
        recovery == null ? List.of() : recovery.ofModels(),
        List.copyOf(warnings));
  }

  private FitResults.ParticipantFit fit(int n, int k) {
    Participant participant = group.participants().get(n);
    Posterior posterior = group.of(n, k);
    int row = Arrays.binarySearch(compared, n);
    Diagnosis diagnosis = diagnoses.get(k).get(n);
    return new FitResults.ParticipantFit(
        participant.name(),
        posterior.population(),
        participant.choices(),
        posterior.logLikelihood(),
        posterior.logEvidence(),
        StrictMath.exp(posterior.logLikelihood() / participant.choices()),
        diagnosis.chance(),
        comparison == null || row < 0 ? Double.NaN : comparison.attribution(row, k),
        participant.missed(),
        posterior.problem(),
        diagnosis.impossible());
  }

  private FitResults.SettingEstimate estimate(int n, int k, int i) {
    Posterior posterior = group.of(n, k);
    FreeSetting setting = group.models().get(k).free().get(i);
    double x = posterior.mode()[i];
    double reach = Posterior.Z_95 * posterior.sd(i);
    return new FitResults.SettingEstimate(
        posterior.participant(),
        posterior.population(),
        setting.key(),
        setting.value(x),
        setting.bounded(x - reach),
        setting.bounded(x + reach),
        x,
        posterior.sd(i),
        recovery == null ? Double.NaN : recovery.truth(n, k, i));
  }

  private FitResults.ModelShare share(GroupComparison shares, int k) {
    return new FitResults.ModelShare(
        group.models().get(k).name(),
        shares.expectedFrequency(k),
        shares.exceedance(k),
        shares.protectedExceedance(k),
        shares.omnibusRisk(),
        IntStream.of(compared).mapToDouble(n -> group.of(n, k).logEvidence()).sum(),
        (int) IntStream.of(compared).filter(n -> group.best(n) == k).count(),
        compared.length);
  }
}

package umwelt.fitting.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.fitting.data.Participant;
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
  private FitTables(FittedGroup group, List<List<Diagnosis>> diagnoses, boolean recovering) {
    this.diagnoses = diagnoses;
    this.group = group;
    recovery = recovering ? new Recovery(group) : null;
    compared =
        IntStream.range(0, group.participants().size()).filter(group::isComparable).toArray();
    comparison =
        recovering || compared.length == 0
            ? null
            : new GroupComparison(
                IntStream.of(compared)
                    .mapToObj(
                        n ->
                            group.posteriors().get(n).stream()
                                .mapToDouble(Posterior::logEvidence)
                                .toArray())
                    .toArray(double[][]::new));
  }

  /** The diagnoses are by model and participant. */
  public static FitResults of(
      FittedGroup group,
      List<List<Diagnosis>> diagnoses,
      boolean recovering,
      List<String> warnings) {
    return new FitTables(group, diagnoses, recovering).results(warnings);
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
        recovery == null ? Double.NaN : recovery.truth(n, k, setting));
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

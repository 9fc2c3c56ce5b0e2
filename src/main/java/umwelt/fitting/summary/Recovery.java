package umwelt.fitting.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;
import org.hipparchus.util.MathArrays;
import umwelt.fitting.estimation.CandidateModel;
import umwelt.fitting.estimation.Covariates;
import umwelt.fitting.estimation.FreeSetting;
import umwelt.fitting.estimation.Posterior;
import umwelt.fitting.study.SimulatedStudy;

/** Sets the fits of simulated agents beside the models and settings that they really had. */
public final class Recovery {
  /**
   * z(0.975) + z(0.8): by so many standard errors an effect must lie from 0, to be found 4 times in
   * 5.
   */
  private static final double FOUND_AT = 2.801585;

  /** A row of a recovery's group.csv. Studies count from 0. */
  public record RecoveredEffect(LearnedGroup.GroupEffect effect, int study, double truth) {}

  /**
   * A row of power.csv: how well one effect is found, over the simulated studies.
   *
   * @param power the share of them whose 95% interval leaves out 0
   * @param participantsNeeded about how many give a power of 0.8; NaN where there is no effect
   */
  public record EffectPower(
      String population,
      String setting,
      String term,
      double truth,
      int participants,
      int studies,
      double meanEstimate,
      double meanSd,
      double coverage,
      double power,
      double participantsNeeded) {}

  private final FittedGroup group;
  private final SimulatedStudy study;

  public Recovery(FittedGroup group, SimulatedStudy study) {
    this.group = group;
    this.study = study;
  }

  /** NaN unless the participant is of that model. */
  double truth(int participant, int model, int setting) {
    return simulated(participant).model() == model
        ? simulated(participant).values()[setting]
        : Double.NaN;
  }

  /** Of each model, on its own agents. */
  public List<RecoveredEffect> ofGroups() {
    List<RecoveredEffect> rows = new ArrayList<>();
    for (LearnedGroup learned : group.learned()) {
      SimulatedStudy.SimulatedParticipant first = simulated(learned.members()[0]);
      List<String> keys =
          group.models().get(learned.model()).free().stream().map(FreeSetting::key).toList();
      for (LearnedGroup.GroupEffect effect :
          first.model() == learned.model()
              ? learned.effects()
              : List.<LearnedGroup.GroupEffect>of()) {
        rows.add(
            new RecoveredEffect(
                effect,
                first.study(),
                study.truth(learned.model(), keys.indexOf(effect.setting()), effect.term())));
      }
    }
    return rows;
  }

  /** For each effect of a covariate or a condition. */
  public List<EffectPower> power() {
    List<EffectPower> rows = new ArrayList<>();
    List<RecoveredEffect> all = ofGroups();
    for (CandidateModel model : group.models()) {
      List<String> plain = model.contrasts().base().stream().map(FreeSetting::key).toList();
      all.stream()
          .filter(
              row ->
                  row.effect.population().equals(model.name())
                      && !row.effect.term().equals(Covariates.SD))
          .filter(
              row ->
                  !row.effect.term().equals(Covariates.MEAN)
                      || !plain.contains(row.effect.setting()))
          .collect(
              Collectors.groupingBy(
                  row -> List.of(row.effect.setting(), row.effect.term()),
                  LinkedHashMap::new,
                  Collectors.toList()))
          .values()
          .forEach(studies -> rows.add(power(studies, model.population().size())));
    }
    return rows;
  }

  private static EffectPower power(List<RecoveredEffect> studies, int participants) {
    ToDoubleFunction<ToDoubleFunction<LearnedGroup.GroupEffect>> mean =
        value ->
            studies.stream().map(RecoveredEffect::effect).mapToDouble(value).sum() / studies.size();
    LearnedGroup.GroupEffect first = studies.get(0).effect;
    double truth = studies.get(0).truth;
    double error = mean.applyAsDouble(LearnedGroup.GroupEffect::transformedSd);
    double shortfall = FOUND_AT * error / truth;
    return new EffectPower(
        first.population(),
        first.setting(),
        first.term(),
        truth,
        participants,
        studies.size(),
        mean.applyAsDouble(LearnedGroup.GroupEffect::transformed),
        error,
        mean.applyAsDouble(each -> each.low() <= truth && truth <= each.high() ? 1 : 0),
        mean.applyAsDouble(each -> each.low() > 0 || each.high() < 0 ? 1 : 0),
        truth == 0 ? Double.NaN : Math.ceil(participants * shortfall * shortfall));
  }

  private SimulatedStudy.SimulatedParticipant simulated(int participant) {
    return study.of(group.participants().get(participant).name());
  }

  List<FitResults.SettingRecovery> ofSettings() {
    return IntStream.range(0, group.models().size())
        .boxed()
        .flatMap(
            k ->
                IntStream.range(0, group.models().get(k).free().size())
                    .mapToObj(i -> ofSetting(k, i)))
        .toList();
  }

  List<FitResults.Confusion> ofModels() {
    List<FitResults.Confusion> rows = new ArrayList<>();
    for (int truth = 0; truth < group.models().size(); truth++) {
      int[] winners = members(truth).filter(group::isComparable).map(group::best).toArray();
      for (int k = 0; k < group.models().size(); k++) {
        int model = k;
        rows.add(
            new FitResults.Confusion(
                group.models().get(truth).name(),
                group.models().get(k).name(),
                (double) IntStream.of(winners).filter(winner -> winner == model).count()
                    / winners.length,
                winners.length));
      }
    }
    return List.copyOf(rows);
  }

  private FitResults.SettingRecovery ofSetting(int k, int i) {
    FreeSetting setting = group.models().get(k).free().get(i);
    int[] fitted = members(k).filter(n -> group.of(n, k).succeeded()).toArray();
    double[] truths =
        IntStream.of(fitted).mapToDouble(n -> setting.transformed(truth(n, k, i))).toArray();
    double[] estimates = IntStream.of(fitted).mapToDouble(n -> group.of(n, k).mode()[i]).toArray();
    double[] errors = MathArrays.ebeSubtract(estimates, truths);
    double covered =
        IntStream.range(0, fitted.length)
            .filter(j -> Math.abs(errors[j]) <= Posterior.Z_95 * group.of(fitted[j], k).sd(i))
            .count();
    return new FitResults.SettingRecovery(
        group.models().get(k).name(),
        setting.key(),
        fitted.length,
        correlation(truths, estimates),
        Arrays.stream(errors).sum() / fitted.length,
        MathArrays.safeNorm(errors) / Math.sqrt(fitted.length),
        covered / fitted.length);
  }

  private IntStream members(int model) {
    return IntStream.range(0, group.participants().size())
        .filter(n -> simulated(n).model() == model);
  }

  /** Pearson's. It is NaN for fewer than three pairs, and where either side does not vary. */
  private static double correlation(double[] one, double[] other) {
    RealVector left = centred(one);
    RealVector right = centred(other);
    return one.length < 3 || Math.min(left.getNorm(), right.getNorm()) < 1e-5
        ? Double.NaN
        : left.cosine(right);
  }

  private static RealVector centred(double[] values) {
    return new ArrayRealVector(values).mapSubtract(Arrays.stream(values).average().orElse(0));
  }
}

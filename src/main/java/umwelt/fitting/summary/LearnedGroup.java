package umwelt.fitting.summary;

import java.util.ArrayList;
import java.util.List;
import umwelt.fitting.estimation.CandidateModel;
import umwelt.fitting.estimation.Covariates;
import umwelt.fitting.estimation.GroupFit;
import umwelt.fitting.estimation.GroupRound;
import umwelt.fitting.estimation.Posterior;

/**
 * One model's prior, as learned from a cohort: all participants of a fit, or those of one
 * population in one study of a recovery.
 *
 * @param members their positions among all participants
 */
public record LearnedGroup(int model, int[] members, GroupFit fit, GroupRound round) {
  /**
   * A row of group.csv, on the scale of x, with the 95% interval.
   *
   * @param term mean, sd, or a covariate
   */
  public record GroupEffect(
      String population,
      String setting,
      String term,
      double transformed,
      double transformedSd,
      double low,
      double high) {}

  public List<GroupEffect> effects() {
    CandidateModel candidate = fit.likelihoods().get(0).model();
    double[][] errors = fit.errors(round);
    List<GroupEffect> rows = new ArrayList<>();
    for (int i = 0; i < errors.length; i++) {
      String key = candidate.free().get(i).key();
      for (int t = 0; t < errors[i].length; t++) {
        double value = round.prior().coefficients()[i][t];
        double reach = Posterior.Z_95 * errors[i][t];
        rows.add(
            new GroupEffect(
                candidate.name(),
                key,
                fit.covariates().terms().get(t),
                value,
                errors[i][t],
                value - reach,
                value + reach));
      }
      double sd = round.prior().sds()[i];
      double error = fit.errorOfLnSd(round, i);
      double factor = StrictMath.exp(Posterior.Z_95 * error);
      rows.add(
          rows.size() - errors[i].length + 1,
          new GroupEffect(
              candidate.name(), key, Covariates.SD, sd, sd * error, sd / factor, sd * factor));
    }
    return rows;
  }

  /** Each member's share of (k / 2) ln N, the price of the prior's k learned numbers. */
  double penalty() {
    int numbers = round.prior().sds().length * (fit.covariates().terms().size() + 1);
    return numbers / 2.0 * StrictMath.log(members.length) / members.length;
  }
}

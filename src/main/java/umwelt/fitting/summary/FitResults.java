package umwelt.fitting.summary;

import java.util.List;

/**
 * The tables of a fit or of a recovery, as they stand in its CSV files. NaN is an empty cell.
 *
 * @param comparison empty after a recovery, and where no participant has evidence under every model
 * @param recovery empty after a fit; likewise {@code confusion}
 */
public record FitResults(
    List<ParticipantFit> fits,
    List<SettingEstimate> estimates,
    List<ModelShare> comparison,
    List<SettingRecovery> recovery,
    List<Confusion> confusion,
    List<String> warnings) {
  /**
   * A row of fits.csv.
   *
   * @param meanProbability exp(L / choices), to set beside {@code chance}
   * @param chance the same for an agent that picks evenly among what is possible
   * @param attribution the probability that the participant follows this model, given the whole
   *     group
   * @param missed how many trials were left out
   * @param problem why a number is missing; otherwise empty
   * @param impossible how many of the participant's observations the model rules out
   */
  public record ParticipantFit(
      String participant,
      String population,
      int choices,
      double logLikelihood,
      double logEvidence,
      double meanProbability,
      double chance,
      double attribution,
      int missed,
      String problem,
      int impossible) {
    /** With no impossible observation. */
    public ParticipantFit(
        String participant,
        String population,
        int choices,
        double logLikelihood,
        double logEvidence,
        double meanProbability,
        double chance,
        double attribution,
        int missed,
        String problem) {
      this(
          participant,
          population,
          choices,
          logLikelihood,
          logEvidence,
          meanProbability,
          chance,
          attribution,
          missed,
          problem,
          0);
    }
  }

  /**
   * A row of estimates.csv, with the 95% interval.
   *
   * @param transformed the estimate on the scale of its prior, such as its logarithm
   * @param truth in a recovery, the value of an agent that this very population drew
   */
  public record SettingEstimate(
      String participant,
      String population,
      String setting,
      double estimate,
      double low,
      double high,
      double transformed,
      double transformedSd,
      double truth) {}

  /**
   * A row of comparison.csv.
   *
   * @param bestFor for how many of the compared {@code participants} it has the highest evidence
   */
  public record ModelShare(
      String population,
      double expectedFrequency,
      double exceedance,
      double protectedExceedance,
      double omnibusRisk,
      double summedLogEvidence,
      int bestFor,
      int participants) {}

  /**
   * A row of recovery.csv, on the scale of the setting's prior.
   *
   * @param coverage how often the 95% interval holds the truth
   */
  public record SettingRecovery(
      String population,
      String setting,
      int participants,
      double correlation,
      double bias,
      double rmse,
      double coverage) {}

  /**
   * A row of confusion.csv: how often a model has the highest evidence on the agents of a
   * population.
   */
  public record Confusion(
      String truePopulation, String population, double share, int participants) {}
}

package umwelt.fitting.checks;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import umwelt.fitting.data.Participant;
import umwelt.fitting.data.RecordedEpisode;
import umwelt.fitting.data.Recordings;
import umwelt.fitting.data.StudyDesign;
import umwelt.fitting.estimation.CandidateModel;
import umwelt.fitting.estimation.Likelihood;
import umwelt.fitting.estimation.Posterior;
import umwelt.fitting.summary.FittedGroup;

/**
 * Which choices are held out in each fold, and how well a fit to the others predicts them. Folds
 * count from 1.
 */
public record HeldOut(StudyDesign design, Recordings data) {
  /**
   * A row of held-out.csv.
   *
   * @param meanProbability exp(L / choices)
   */
  public record HeldOutScore(
      String participant,
      String population,
      int fold,
      int choices,
      double logLikelihood,
      double meanProbability) {}

  public int folds() {
    int sessions = data.mostSessions();
    return design.holdsOutSessions
        ? (sessions > 1 ? sessions : 0)
        : design.heldOutShare > 0 ? 1 : 0;
  }

  /** A participant with one session has none held out. */
  public Likelihood training(CandidateModel model, Participant participant, int fold) {
    if (!design.holdsOutSessions) {
      int choices = participant.choices();
      return new Likelihood(
          model, participant, choices - (int) Math.round(design.heldOutShare * choices), choices);
    }
    IntUnaryOperator before =
        session ->
            participant.episodes().stream()
                .filter(episode -> episode.occasion().session() < session)
                .mapToInt(RecordedEpisode::choices)
                .sum();
    return participant.sessions() > 1
        ? new Likelihood(model, participant, before.applyAsInt(fold - 1), before.applyAsInt(fold))
        : new Likelihood(model, participant);
  }

  /** Of the fits of one fold. */
  public List<HeldOutScore> scores(FittedGroup trained, int fold) {
    List<HeldOutScore> rows = new ArrayList<>();
    for (int n = 0; n < trained.participants().size(); n++) {
      for (int k = 0; k < trained.models().size(); k++) {
        Likelihood likelihood =
            training(trained.models().get(k), trained.participants().get(n), fold);
        Posterior fit = trained.of(n, k);
        int choices = likelihood.heldTo() - likelihood.heldFrom();
        if (choices > 0) {
          double value = fit.succeeded() ? likelihood.ofHeldOut(fit.mode()) : Double.NaN;
          rows.add(
              new HeldOutScore(
                  fit.participant(),
                  fit.population(),
                  fold,
                  choices,
                  value,
                  StrictMath.exp(value / choices)));
        }
      }
    }
    return rows;
  }
}

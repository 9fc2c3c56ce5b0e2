package umwelt.fitting.summary;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.fitting.data.Participant;
import umwelt.fitting.data.Recordings;
import umwelt.fitting.estimation.CandidateModel;
import umwelt.fitting.estimation.Diagnosis;
import umwelt.fitting.estimation.Likelihood;
import umwelt.fitting.estimation.Posterior;
import umwelt.model.GenerativeModel;
import umwelt.scenario.Experiment;

/**
 * Every model fitted to every participant.
 *
 * @param posteriors by participant and model
 * @param learned the priors that were learned from the group, if any were
 */
public record FittedGroup(
    Experiment experiment,
    List<CandidateModel> models,
    Recordings data,
    List<List<Posterior>> posteriors,
    List<LearnedGroup> learned) {
  public List<Participant> participants() {
    return data.participants();
  }

  public GenerativeModel world() {
    return experiment.condition(0).schedule().first().model();
  }

  public Posterior of(int participant, int model) {
    return posteriors.get(participant).get(model);
  }

  public Likelihood likelihood(int participant, int model) {
    return new Likelihood(models.get(model), participants().get(participant));
  }

  /** By model and participant. It replays every fit. */
  public List<List<Diagnosis>> diagnose() {
    return IntStream.range(0, models.size())
        .mapToObj(
            k ->
                IntStream.range(0, posteriors.size())
                    .mapToObj(n -> Diagnosis.of(likelihood(n, k), of(n, k)))
                    .toList())
        .toList();
  }

  /** One model's fits that succeeded. */
  public List<Posterior> under(int model) {
    return posteriors.stream().map(row -> row.get(model)).filter(Posterior::succeeded).toList();
  }

  /** What models are compared by: a learned prior is paid for. */
  public double evidence(int participant, int model) {
    return of(participant, model).logEvidence()
        - learned.stream()
            .filter(
                each ->
                    each.model() == model && Arrays.binarySearch(each.members(), participant) >= 0)
            .mapToDouble(LearnedGroup::penalty)
            .sum();
  }

  /** The model with the highest evidence, and the first of equals. It is −1 if none has any. */
  public int best(int participant) {
    int best = -1;
    for (int model = 0; model < models.size(); model++) {
      double bar = best < 0 ? Double.NEGATIVE_INFINITY : evidence(participant, best);
      best = evidence(participant, model) > bar ? model : best;
    }
    return best;
  }

  /**
   * Models are compared only on the same choices, so a participant needs evidence under them all.
   */
  boolean isComparable(int participant) {
    return best(participant) >= 0
        && posteriors.get(participant).stream().noneMatch(each -> Double.isNaN(each.logEvidence()));
  }
}

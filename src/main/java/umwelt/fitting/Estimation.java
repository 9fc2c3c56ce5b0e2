package umwelt.fitting;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import umwelt.fitting.data.Participant;
import umwelt.fitting.data.Recordings;
import umwelt.fitting.estimation.CandidateModel;
import umwelt.fitting.estimation.Covariates;
import umwelt.fitting.estimation.GroupFit;
import umwelt.fitting.estimation.GroupRound;
import umwelt.fitting.estimation.Laplace;
import umwelt.fitting.estimation.Likelihood;
import umwelt.fitting.estimation.Posterior;
import umwelt.fitting.files.StoredFits;
import umwelt.fitting.summary.FittedGroup;
import umwelt.fitting.summary.LearnedGroup;
import umwelt.scenario.Experiment;

/**
 * Fits every model to every participant: first alone, and then, if it is asked for, as a group. All
 * that is finished is stored at once.
 */
final class Estimation {
  /** Participants who share a prior, by their positions among all. */
  record Cohort(int[] members, Covariates covariates) {}

  private final Experiment experiment;
  private final List<CandidateModel> models;
  private final Recordings data;
  private final List<Cohort> cohorts;
  private final StoredFits stored;
  private final FitThreads threads;
  private final FitListener listener;

  /** There are no cohorts unless priors are to be learned. */
  Estimation(
      Experiment experiment,
      List<CandidateModel> models,
      Recordings data,
      List<Cohort> cohorts,
      StoredFits stored,
      FitThreads threads,
      FitListener listener) {
    this.experiment = experiment;
    this.models = models;
    this.data = data;
    this.cohorts = cohorts;
    this.stored = stored;
    this.threads = threads;
    this.listener = listener;
  }

  /** {@code scored} says which choices count. The fold is as for {@link StoredFits}. */
  FittedGroup of(
      int fold,
      BiFunction<CandidateModel, Participant, Likelihood> scored,
      Consumer<String> warnings)
      throws IOException {
    List<List<Posterior>> fits = alone(fold, scored);
    List<LearnedGroup> learned = new ArrayList<>();
    int[] free =
        IntStream.range(0, models.size()).filter(k -> !models.get(k).free().isEmpty()).toArray();
    if (!cohorts.isEmpty() && free.length > 0) {
      listener.stage("Learning the priors from the group", free.length * fits.size());
    }
    int done = 0;
    for (int c = 0; c < cohorts.size(); c++) {
      int[] members = cohorts.get(c).members;
      for (int k : free) {
        GroupFit fit =
            new GroupFit(
                IntStream.of(members)
                    .mapToObj(n -> scored.apply(models.get(k), data.participants().get(n)))
                    .toList(),
                cohorts.get(c).covariates);
        List<Posterior> alone = IntStream.of(members).mapToObj(n -> fits.get(n).get(k)).toList();
        String problem = fit.whyUnfit(alone).orElse("");
        if (problem.isEmpty()) {
          GroupRound round = together(fit, alone, fold, c, k, done);
          problem = round.problem();
          if (problem.isEmpty()) {
            learned.add(new LearnedGroup(k, members, fit, round));
            IntStream.range(0, members.length)
                .forEach(i -> fits.get(members[i]).set(k, round.fits().get(i)));
          }
        }
        if (!problem.isEmpty()) {
          warnings.accept(
              "populations."
                  + models.get(k).name()
                  + ": no prior is learned"
                  + (fold > 0 ? " with choices held out" : "")
                  + ", because "
                  + problem
                  + ". Its participants stay fitted alone");
        }
        done += members.length;
        listener.fitted(done);
      }
    }
    return new FittedGroup(experiment, models, data, fits, learned);
  }

  private GroupRound together(
      GroupFit fit, List<Posterior> alone, int fold, int cohort, int model, int done)
      throws IOException {
    GroupFit.Refits refits =
        work ->
            threads.all(
                work.stream().<FitThreads.Piece<Posterior>>map(piece -> piece::apply).toList(),
                posterior -> {});
    GroupRound round = stored.together(fold, cohort, model).orElse(null);
    while (round == null || !round.ended()) {
      round = round == null ? fit.first(alone, refits) : fit.next(round, refits);
      stored.replace(fold, cohort, model, round);
      listener.fitted(done + (int) (round.progress() * alone.size()));
    }
    return round;
  }

  private List<List<Posterior>> alone(
      int fold, BiFunction<CandidateModel, Participant, Likelihood> scored) throws IOException {
    Map<List<String>, Posterior> finished = stored.alone(fold);
    List<FitThreads.Piece<Posterior>> open = new ArrayList<>();
    boolean hasChoices = data.hasChoices();
    for (Participant participant : data.participants()) {
      for (CandidateModel model : models) {
        if (!finished.containsKey(List.of(participant.name(), model.name()))) {
          open.add(
              cancelled -> {
                Laplace laplace =
                    new Laplace(scored.apply(model, participant), model.priors(), cancelled);
                return hasChoices ? laplace.fit() : laplace.unfitted();
              });
        }
      }
    }
    if (fold == 0) {
      listener.fitting(
          stored.folder().root(), data.participants().size(), models.size(), finished.size());
    } else {
      listener.stage(
          "Fitting again with choices held out, fold " + fold, finished.size() + open.size());
    }
    threads.all(
        open,
        posterior -> {
          stored.append(fold, posterior);
          finished.put(List.of(posterior.participant(), posterior.population()), posterior);
          listener.fitted(finished.size());
        });
    List<List<Posterior>> fits = new ArrayList<>();
    for (Participant participant : data.participants()) {
      fits.add(
          new ArrayList<>(
              models.stream()
                  .map(
                      model ->
                          Objects.requireNonNull(
                              finished.get(List.of(participant.name(), model.name()))))
                  .toList()));
    }
    return fits;
  }
}

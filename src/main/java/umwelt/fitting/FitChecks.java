package umwelt.fitting;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import umwelt.fitting.checks.HeldOut;
import umwelt.fitting.checks.PredictiveCheck;
import umwelt.fitting.checks.WorldCheck;
import umwelt.fitting.data.Participant;
import umwelt.fitting.data.StudyDesign;
import umwelt.fitting.summary.FittedGroup;
import umwelt.model.Names;

/** Makes the checks that a study's design asks for, once its models are fitted. */
record FitChecks(
    FittedGroup group, StudyDesign design, FitListener listener, Consumer<String> warnings) {
  List<HeldOut.HeldOutScore> heldOut(Estimation estimation) throws IOException {
    HeldOut held = new HeldOut(design, group.data());
    List<HeldOut.HeldOutScore> scores = new ArrayList<>();
    for (int fold = 1; fold <= held.folds() && group.data().hasChoices(); fold++) {
      int own = fold;
      scores.addAll(
          held.scores(
              estimation.of(
                  fold, (model, participant) -> held.training(model, participant, own), warnings),
              fold));
    }
    Set<String> scored =
        scores.stream().map(HeldOut.HeldOutScore::participant).collect(Collectors.toSet());
    List<String> others =
        group.participants().stream()
            .map(Participant::name)
            .filter(name -> !scored.contains(name))
            .toList();
    if (design.section.has("held-out") && !others.isEmpty()) {
      warnings.accept(
          "data.held-out: nothing is held out for "
              + (scored.isEmpty() ? "anyone" : Names.list(others))
              + ", for want of "
              + (design.holdsOutSessions ? "a second session" : "choices"));
    }
    return scores;
  }

  List<PredictiveCheck> predictions(FitThreads threads) throws IOException {
    if (design.predictions == 0) {
      return List.of();
    }
    WorldCheck world = new WorldCheck(group);
    Optional<String> obstacle =
        group.data().hasChoices()
            ? world.whyUnplayable()
            : Optional.of("there are no choices to predict");
    if (obstacle.isPresent()) {
      warnings.accept("data.predictions has no effect, because " + obstacle.get());
      return List.of();
    }
    world.warnings().forEach(warnings);
    List<PredictiveCheck> checks =
        IntStream.range(0, group.models().size())
            .mapToObj(k -> new PredictiveCheck(group, k, design.predictions))
            .toList();
    List<FitThreads.Piece<Integer>> pieces = new ArrayList<>();
    for (PredictiveCheck check : checks) {
      IntStream.range(0, group.participants().size())
          .forEach(
              n ->
                  pieces.add(
                      cancelled -> {
                        check.add(n, cancelled);
                        return n;
                      }));
    }
    listener.stage(
        "Letting " + design.predictions + " agents from each fit play its schedule", pieces.size());
    AtomicInteger done = new AtomicInteger();
    threads.all(pieces, n -> listener.fitted(done.incrementAndGet()));
    return checks;
  }
}

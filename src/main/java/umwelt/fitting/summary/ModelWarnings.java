package umwelt.fitting.summary;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import umwelt.fitting.data.RecordedEpisode;
import umwelt.fitting.estimation.CandidateModel;
import umwelt.fitting.estimation.Diagnosis;
import umwelt.fitting.estimation.Posterior;
import umwelt.formats.rules.Script;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.model.Variable;

/**
 * The signs that a model and the data do not meet.
 *
 * @param diagnoses this model's, by participant
 */
record ModelWarnings(FittedGroup group, int model, List<Diagnosis> diagnoses) {
  /** A sum of logarithms that equals chance may still differ from it by rounding. */
  private static final double ROUNDING = 1e-6;

  List<String> all() {
    List<String> warnings = new ArrayList<>();
    if (!group.under(model).isEmpty()) {
      impossibleOutcomes().ifPresent(warnings::add);
    }
    if (!group.under(model).isEmpty() && group.data().hasChoices()) {
      candidate().script().flatMap(this::idleRules).ifPresent(warnings::add);
      atChance().ifPresent(warnings::add);
    }
    return warnings.stream()
        .map(text -> "populations." + candidate().name() + ": " + text)
        .toList();
  }

  private Optional<String> impossibleOutcomes() {
    int[] affected =
        IntStream.range(0, diagnoses.size())
            .filter(n -> diagnoses.get(n).impossible() > 0)
            .toArray();
    return IntStream.of(affected)
        .boxed()
        .findFirst()
        .flatMap(
            n ->
                Optional.ofNullable(diagnoses.get(n).firstImpossible())
                    .map(
                        episode ->
                            "its model rules out %s of %s, first in episode %s of %s%s. It accepts such an outcome by changing its belief about the state, and so learns the wrong thing or nothing. Check data.codes, or give the outcome some probability in the model. The column impossible of fits.csv has the counts"
                                .formatted(
                                    Numbers.count(
                                        diagnoses.stream().mapToLong(Diagnosis::impossible).sum(),
                                        "outcome"),
                                    Numbers.count(affected.length, "participant"),
                                    episode.label(),
                                    group.participants().get(n).name(),
                                    outcomesOf(episode))));
  }

  /** Empty where the episode has more than one observation. */
  private String outcomesOf(RecordedEpisode episode) {
    List<String> labels = new ArrayList<>();
    for (int m = 0; !group.data().bySteps() && m < episode.outcomes()[1].length; m++) {
      Variable modality = group.world().modalities().get(m);
      if (episode.outcomes()[1][m] >= 0) {
        labels.add(modality.name() + " is " + modality.label(episode.outcomes()[1][m]));
      }
    }
    return labels.isEmpty() ? "" : ", where " + String.join(" and ", labels);
  }

  private Optional<String> idleRules(Script script) {
    BitSet applied = new BitSet();
    diagnoses.forEach(each -> applied.or(each.appliedLines()));
    List<Integer> lines = script.ruleLines().stream().distinct().toList();
    List<String> idle =
        lines.stream().filter(line -> !applied.get(line)).map(String::valueOf).toList();
    return idle.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "%d of the %s of its script never applied to these data (%s, %s %s). %s"
                .formatted(
                    idle.size(),
                    Numbers.count(lines.size(), "rule"),
                    script.file(),
                    idle.size() == 1 ? "line" : "lines",
                    Names.list(idle),
                    forgetting()
                        .orElse(
                            "Check the conditions against data.codes, and that no later rule always"
                                + " wins")));
  }

  private Optional<String> atChance() {
    int[] fitted =
        IntStream.range(0, diagnoses.size())
            .filter(n -> Double.isFinite(group.of(n, model).logLikelihood()))
            .toArray();
    double[] gains = IntStream.of(fitted).mapToDouble(this::gainOverChance).toArray();
    // Among N participants who choose at random, luck may give one a Bayes factor of up to about N.
    double luck = candidate().free().isEmpty() ? 0 : StrictMath.log(gains.length);
    if (candidate().isRandom()
        || gains.length == 0
        || DoubleStream.of(gains).anyMatch(gain -> gain > luck + ROUNDING)
        || DoubleStream.of(gains).sum() > ROUNDING * gains.length) {
      return Optional.empty();
    }
    return Optional.of(
        "%sit does no better than chance for %s. %s"
            .formatted(
                candidate().free().isEmpty() ? "" : "by its evidence, ",
                fitted.length == 1
                    ? "participant " + group.participants().get(fitted[0]).name()
                    : "any of the " + Numbers.count(fitted.length, "participant"),
                forgetting()
                    .orElse(
                        "Check that data.codes has no two labels swapped, that each outcome stands"
                            + " with its choice, and that the model learns and has preferences")));
  }

  /**
   * Free settings raise the likelihood even of noise, so the evidence counts where there is any.
   */
  private double gainOverChance(int n) {
    Posterior fit = group.of(n, model);
    return (Double.isNaN(fit.logEvidence()) ? fit.logLikelihood() : fit.logEvidence())
        - group.participants().get(n).choices() * StrictMath.log(diagnoses.get(n).chance());
  }

  /** The likely cause, for a script whose every episode is one choice. */
  private Optional<String> forgetting() {
    return candidate()
        .script()
        .filter(script -> script.kept().isEmpty() && group.experiment().condition(0).steps() == 2)
        .map(
            script ->
                "A script forgets all that is not kept when an episode ends, and here each choice"
                    + " is an episode. To let it remember, declare \"kept number NAME\" or \"kept"
                    + " factor NAME: ...\", and move that with \"becomes\"");
  }

  private CandidateModel candidate() {
    return group.models().get(model);
  }
}

package umwelt.fitting.summary;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import umwelt.fitting.estimation.CandidateModel;
import umwelt.fitting.estimation.Diagnosis;
import umwelt.fitting.estimation.FreeSetting;
import umwelt.fitting.estimation.Posterior;
import umwelt.model.Names;

/** What a reader should know before trusting a group's fits. */
public final class FitWarnings {
  private static final double HIGH_CORRELATION = 0.95;
  private static final int MOST_PROBLEMS = 10;

  private FitWarnings() {}

  /** The diagnoses are by model and participant. */
  public static List<String> of(FittedGroup group, List<List<Diagnosis>> diagnoses) {
    List<String> warnings = new ArrayList<>(problems(group));
    if (!group.data().hasChoices()) {
      group.models().stream()
          .filter(model -> !model.free().isEmpty())
          .forEach(
              model ->
                  warnings.add(
                      "populations."
                          + model.name()
                          + ": without choices nothing can be fitted, so "
                          + Names.list(model.free().stream().map(FreeSetting::key).toList())
                          + " stay at the medians of their priors. Give them numbers"));
    }
    List<String> left =
        IntStream.range(0, group.participants().size())
            .filter(n -> !group.isComparable(n))
            .mapToObj(n -> group.participants().get(n).name())
            .toList();
    if (!left.isEmpty() && group.models().size() > 1 && group.data().hasChoices()) {
      warnings.add(
          left.size() == group.participants().size()
              ? "the models are not compared, because no participant has evidence under all of them"
              : "models are compared only on the same choices, so the comparison leaves out "
                  + Names.list(left));
    }
    for (int k = 0; k < group.models().size(); k++) {
      warnings.addAll(new ModelWarnings(group, k, diagnoses.get(k)).all());
      List<FreeSetting> free = group.models().get(k).free();
      for (int i = 0; i < free.size(); i++) {
        for (int j = i + 1; j < free.size(); j++) {
          correlation(group, k, i, j).ifPresent(warnings::add);
        }
      }
    }
    return warnings;
  }

  /** Participants with the same problem under a model share a line. */
  private static List<String> problems(FittedGroup group) {
    Map<List<String>, List<String>> byCause = new LinkedHashMap<>();
    group.posteriors().stream()
        .flatMap(List::stream)
        .filter(each -> !each.problem().isEmpty())
        .forEach(
            each ->
                byCause
                    .computeIfAbsent(
                        List.of(each.population(), each.problem()), key -> new ArrayList<>())
                    .add(each.participant()));
    List<String> lines =
        new ArrayList<>(
            byCause.entrySet().stream()
                .limit(MOST_PROBLEMS)
                .map(
                    entry ->
                        Names.list(entry.getValue())
                            + " under "
                            + entry.getKey().get(0)
                            + ": "
                            + entry.getKey().get(1))
                .toList());
    if (byCause.size() > MOST_PROBLEMS) {
      lines.add("more fits have a problem. The column problem of fits.csv gives them all");
    }
    return lines;
  }

  private static Optional<String> correlation(FittedGroup group, int k, int i, int j) {
    CandidateModel model = group.models().get(k);
    List<String> names =
        group.under(k).stream()
            .filter(each -> Math.abs(each.correlation(i, j)) > HIGH_CORRELATION)
            .map(Posterior::participant)
            .toList();
    return names.stream()
        .findAny()
        .map(
            any ->
                "populations."
                    + model.name()
                    + ": the estimates of "
                    + model.free().get(i).key()
                    + " and "
                    + model.free().get(j).key()
                    + " have a correlation beyond ±"
                    + HIGH_CORRELATION
                    + " for "
                    + Names.list(names)
                    + ", so the choices hardly tell them apart. Read them together, or give one a number");
  }
}

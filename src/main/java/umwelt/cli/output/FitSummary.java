package umwelt.cli.output;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import umwelt.fitting.files.FitFindings;
import umwelt.fitting.files.FitOverview;
import umwelt.fitting.files.TrialRows;
import umwelt.fitting.summary.FitResults;
import umwelt.model.Numbers;

/** What a fit or a recovery prints when it is done. */
public record FitSummary(FitResults results, FitFindings findings, Terminal terminal) {
  public FitSummary(FitOverview overview, Terminal terminal) {
    this(overview.results(), overview.findings(), terminal);
  }

  public void print(Path folder) {
    if (results.fits().stream().allMatch(fit -> fit.choices() == 0 && fit.problem().isEmpty())) {
      terminal.print("\nThe regressors are in " + folder.resolve(TrialRows.FILE));
      return;
    } else if (results.confusion().isEmpty()) {
      estimates();
      models();
    } else {
      recovery();
      confusion();
    }
    new FindingsText(findings, terminal).print();
    long made = results.fits().stream().filter(fit -> !Double.isNaN(fit.logLikelihood())).count();
    terminal.print(
        "\nMade "
            + (made < results.fits().size() ? Numbers.count(made) + " of " : "")
            + Numbers.count(results.fits().size(), "fit")
            + ". The results are in "
            + folder);
  }

  private void estimates() {
    Map<List<String>, List<Double>> bySetting = new LinkedHashMap<>();
    results
        .estimates()
        .forEach(
            each ->
                bySetting
                    .computeIfAbsent(
                        List.of(each.population(), each.setting()), key -> new ArrayList<>())
                    .add(each.estimate()));
    TextTable table =
        new TextTable(2, List.of("population", "setting", "median estimate", "lowest", "highest"));
    bySetting.forEach(
        (key, values) -> {
          double[] sorted = values.stream().mapToDouble(value -> value).sorted().toArray();
          table.add(
              row(
                  key,
                  (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2,
                  sorted[0],
                  sorted[sorted.length - 1]));
        });
    print(table, !bySetting.isEmpty());
  }

  private void models() {
    boolean several = results.comparison().size() > 1;
    List<String> header =
        new ArrayList<>(List.of("population", "P(choice)", "chance", "log evidence"));
    header.addAll(several ? List.of("frequency", "protected exceedance", "best for") : List.of());
    TextTable table = new TextTable(1, header);
    for (FitResults.ModelShare share : results.comparison()) {
      List<FitResults.ParticipantFit> fits =
          results.fits().stream()
              .filter(
                  fit ->
                      fit.population().equals(share.population())
                          && !Double.isNaN(fit.attribution()))
              .toList();
      List<String> cells =
          row(
              List.of(share.population()),
              fits.stream()
                  .mapToDouble(FitResults.ParticipantFit::meanProbability)
                  .average()
                  .orElseThrow(),
              fits.stream().mapToDouble(FitResults.ParticipantFit::chance).average().orElseThrow(),
              findings.groupEvidence().isEmpty()
                  ? share.summedLogEvidence()
                  : findings.groupEvidence().get(results.comparison().indexOf(share)),
              share.expectedFrequency(),
              share.protectedExceedance());
      cells.add(share.bestFor() + " of " + share.participants());
      table.add(cells.subList(0, header.size()));
    }
    print(table, !results.comparison().isEmpty());
  }

  private void recovery() {
    TextTable table =
        new TextTable(
            2, List.of("population", "setting", "correlation", "bias", "RMS error", "coverage"));
    results
        .recovery()
        .forEach(
            each ->
                table.add(
                    row(
                        List.of(each.population(), each.setting()),
                        each.correlation(),
                        each.bias(),
                        each.rmse(),
                        each.coverage())));
    print(table, !results.recovery().isEmpty());
  }

  private void confusion() {
    List<String> names =
        results.confusion().stream().map(FitResults.Confusion::population).distinct().toList();
    TextTable table =
        new TextTable(
            1,
            Stream.concat(Stream.of("agents of"), names.stream().map(name -> name + " wins"))
                .toList());
    for (String truth : names) {
      table.add(
          row(
              List.of(truth),
              results.confusion().stream()
                  .filter(cell -> cell.truePopulation().equals(truth))
                  .mapToDouble(FitResults.Confusion::share)
                  .toArray()));
    }
    print(table, names.size() > 1);
  }

  private void print(TextTable table, boolean wanted) {
    if (wanted) {
      terminal.print("");
      table.print(terminal, "");
    }
  }

  static List<String> row(List<String> texts, double... numbers) {
    return new ArrayList<>(
        Stream.concat(texts.stream(), Arrays.stream(numbers).mapToObj(TextTable::fixed)).toList());
  }
}

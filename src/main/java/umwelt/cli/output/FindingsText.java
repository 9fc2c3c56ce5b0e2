package umwelt.cli.output;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.hipparchus.util.MathArrays;
import umwelt.fitting.checks.HeldOut;
import umwelt.fitting.checks.PredictiveCheck;
import umwelt.fitting.files.FitFindings;
import umwelt.fitting.summary.Recovery;
import umwelt.model.Numbers;

/** Prints what a fit has found about its group, and how its models stood their checks. */
record FindingsText(FitFindings findings, Terminal terminal) {
  private static final int MOST_MISSES = 6;

  void print() {
    print(
        "The group, on the scale of each prior:",
        3,
        List.of("population", "setting", "term", "estimate", "95% from", "to"),
        findings.group().stream()
            .map(
                row ->
                    FitSummary.row(
                        List.of(row.population(), row.setting(), row.term()),
                        row.transformed(),
                        row.low(),
                        row.high()))
            .toList());
    power();
    heldOut();
    checks();
  }

  private void power() {
    List<List<String>> rows = new ArrayList<>();
    for (Recovery.EffectPower row : findings.power()) {
      List<String> cells =
          FitSummary.row(
              List.of(row.population(), row.setting(), row.term()),
              row.truth(),
              row.meanEstimate(),
              row.power());
      cells.add(
          Double.isNaN(row.participantsNeeded()) ? "" : Numbers.count(row.participantsNeeded()));
      rows.add(cells);
    }
    int studies = findings.power().stream().mapToInt(Recovery.EffectPower::studies).max().orElse(0);
    print(
        "The effects, over "
            + (studies == 1
                ? "one simulated study; data.simulate.studies repeats it:"
                : Numbers.count(studies) + " simulated studies:"),
        3,
        List.of(
            "population", "setting", "term", "truth", "estimate", "power", "participants for 0.8"),
        rows);
  }

  private void heldOut() {
    Set<List<Object>> lacking =
        findings.heldOut().stream()
            .filter(score -> Double.isNaN(score.logLikelihood()))
            .map(score -> List.<Object>of(score.participant(), score.fold()))
            .collect(Collectors.toSet());
    Map<String, double[]> sums = new LinkedHashMap<>();
    for (HeldOut.HeldOutScore score : findings.heldOut()) {
      if (!lacking.contains(List.<Object>of(score.participant(), score.fold()))) {
        sums.merge(
            score.population(),
            new double[] {score.logLikelihood(), score.choices()},
            MathArrays::ebeAdd);
      }
    }
    print(
        "On the choices that were held out:",
        1,
        List.of("population", "log likelihood", "P(choice)"),
        sums.entrySet().stream()
            .map(
                sum ->
                    FitSummary.row(
                        List.of(sum.getKey()),
                        sum.getValue()[0],
                        Math.exp(sum.getValue()[0] / sum.getValue()[1])))
            .toList());
  }

  private void checks() {
    Map<String, List<PredictiveCheck.CheckedStatistic>> byModel =
        findings.checks().stream()
            .filter(row -> row.participant().isEmpty())
            .collect(
                Collectors.groupingBy(
                    PredictiveCheck.CheckedStatistic::population,
                    LinkedHashMap::new,
                    Collectors.toList()));
    if (!byModel.isEmpty()) {
      terminal.print("\nWhen the fitted agents play:");
    }
    byModel.forEach(
        (model, rows) -> {
          List<PredictiveCheck.CheckedStatistic> missed =
              rows.stream()
                  .filter(
                      row ->
                          row.share().recorded() < row.share().low()
                              || row.share().recorded() > row.share().high())
                  .toList();
          terminal.print(
              model
                  + " has the data within its 95% band on "
                  + (rows.size() - missed.size())
                  + " of "
                  + Numbers.count(rows.size(), "statistic")
                  + ".");
          missed.stream()
              .limit(MOST_MISSES)
              .forEach(
                  row ->
                      terminal.print(
                          "  "
                              + row.statistic()
                              + ": "
                              + TextTable.fixed(row.share().recorded())
                              + ", where it predicts "
                              + TextTable.fixed(row.share().low())
                              + " to "
                              + TextTable.fixed(row.share().high())));
        });
  }

  private void print(String title, int textColumns, List<String> header, List<List<String>> rows) {
    if (!rows.isEmpty()) {
      TextTable table = new TextTable(textColumns, header);
      rows.forEach(table::add);
      terminal.print("\n" + title);
      table.print(terminal, "");
    }
  }
}

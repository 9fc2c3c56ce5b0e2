package umwelt.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import umwelt.fitting.summary.FitResults;

/** The shipped examples, on their own data. */
class RivalsTest {
  @TempDir Path root;

  /** The figures are those of src/benchmark/python/scipy_rivals.py. */
  @Test
  void theFiveRivalsHaveTheEvidenceThatSciPyFinds() throws IOException {
    FitResults results =
        Fitting.load(Path.of("scenarios/fitting/rivals.conf")).fit(Study.DATA, root);
    assertThat(results.warnings()).isEmpty();
    assertThat(
            results.comparison().stream()
                .sorted(Comparator.comparing(FitResults.ModelShare::population))
                .mapToDouble(FitResults.ModelShare::summedLogEvidence)
                .toArray())
        .containsExactly(
            new double[] {-1144.2457, -1049.4739, -1029.6018, -1050.4555, -1287.0973},
            within(2e-3));
  }

  /** The first six participants follow the first model, and the others its rival. */
  @ParameterizedTest
  @ValueSource(strings = {"two-step", "go-no-go", "iowa", "explore-exploit"})
  void aTaskTellsItsTwoModelsApart(String task) throws IOException {
    FitResults results =
        Fitting.load(Path.of("scenarios/tasks", task + ".conf"))
            .fit(Path.of("scenarios/tasks", task + ".csv"), root);
    assertThat(results.warnings()).isEmpty();
    assertThat(results.fits()).hasSize(24).allMatch(fit -> fit.problem().isEmpty());
    assertThat(
            results.fits().stream()
                .filter(
                    fit ->
                        fit.attribution() > 0.5
                            && fit.population().equals("active-inference")
                                == (Integer.parseInt(fit.participant()) <= 6)))
        .hasSizeGreaterThanOrEqualTo(10);
  }

  @Test
  void theHybridIsThatOfDawAndOthers() throws IOException {
    FitResults results =
        Fitting.load(Path.of("scenarios/tasks/two-step.conf"))
            .set("populations.active-inference", null)
            .fit(Path.of("scenarios/tasks/two-step.csv"), root);
    Map<String, Double> p = estimates(results);
    double[][] q = new double[3][2];
    double sum = 0;
    int last = -1;
    for (String[] row : rows("two-step")) {
      int first = row[2].equals("left") ? 0 : 1;
      int room = row[3].equals("blue") ? 0 : 1;
      int second = row[4].equals("left") ? 0 : 1;
      double[] net = new double[2];
      for (int a = 0; a < 2; a++) {
        double planned =
            0.7 * Math.max(q[a][0], q[a][1]) + 0.3 * Math.max(q[1 - a][0], q[1 - a][1]);
        net[a] =
            p.get("w") * planned + (1 - p.get("w")) * q[2][a] + (a == last ? p.get("stick") : 0);
      }
      sum += lnSoftmax(net, p.get("beta1"), first) + lnSoftmax(q[room], p.get("beta2"), second);
      double error = Double.parseDouble(row[5]) - q[room][second];
      q[2][first] += p.get("rate1") * (q[room][second] - q[2][first] + p.get("lambda") * error);
      q[room][second] += p.get("rate2") * error;
      last = first;
    }
    assertThat(results.fits().get(0).logLikelihood()).isCloseTo(sum, within(1e-9));
  }

  @Test
  void thePavlovianLearnerIsThatOfGuitartMasipAndOthers() throws IOException {
    FitResults results =
        Fitting.load(Path.of("scenarios/tasks/go-no-go.conf"))
            .set("populations.active-inference", null)
            .fit(Path.of("scenarios/tasks/go-no-go.csv"), root);
    Map<String, Double> p = estimates(results);
    Map<String, double[]> values = new HashMap<>();
    double sum = 0;
    for (String[] row : rows("go-no-go")) {
      double[] v = values.computeIfAbsent(row[2], cue -> new double[3]);
      int action = row[3].equals("go") ? 0 : 1;
      double[] weights = {v[0] + p.get("go_bias") + p.get("pavlovian") * v[2], v[1]};
      sum +=
          Math.log(
              Math.exp(lnSoftmax(weights, 1, action)) * (1 - p.get("noise")) + p.get("noise") / 2);
      for (int i : new int[] {action, 2}) {
        v[i] += p.get("rate") * (p.get("sensitivity") * Double.parseDouble(row[4]) - v[i]);
      }
    }
    assertThat(results.fits().get(0).logLikelihood()).isCloseTo(sum, within(1e-9));
  }

  @Test
  void pvlDeltaIsThatOfAhnAndOthers() throws IOException {
    FitResults results =
        Fitting.load(Path.of("scenarios/tasks/iowa.conf"))
            .set("populations.active-inference", null)
            .fit(Path.of("scenarios/tasks/iowa.csv"), root);
    Map<String, Double> p = estimates(results);
    double[] expectancy = new double[4];
    double sum = 0;
    for (String[] row : rows("iowa")) {
      int deck = row[2].charAt(0) - 'A';
      double net = Double.parseDouble(row[3]) / 100;
      sum += lnSoftmax(expectancy, Math.pow(3, p.get("consistency")) - 1, deck);
      expectancy[deck] +=
          p.get("rate")
              * ((net < 0 ? -p.get("aversion") : 1) * Math.pow(Math.abs(net), p.get("shape"))
                  - expectancy[deck]);
    }
    assertThat(results.fits().get(0).logLikelihood()).isCloseTo(sum, within(1e-9));
  }

  private static List<String[]> rows(String task) {
    return Bandit.read(Path.of("scenarios/tasks", task + ".csv"))
        .lines()
        .filter(line -> line.startsWith("1,"))
        .map(line -> line.split(",", -1))
        .toList();
  }

  private static Map<String, Double> estimates(FitResults results) {
    return results.estimates().stream()
        .filter(row -> row.participant().equals("1"))
        .collect(
            Collectors.toMap(
                row -> row.setting().replace("parameters.", ""),
                FitResults.SettingEstimate::estimate));
  }

  private static double lnSoftmax(double[] values, double precision, int chosen) {
    return precision * values[chosen]
        - Math.log(Arrays.stream(values).map(value -> Math.exp(precision * value)).sum());
  }
}

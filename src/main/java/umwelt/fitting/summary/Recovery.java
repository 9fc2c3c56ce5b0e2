package umwelt.fitting.summary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;
import org.hipparchus.util.MathArrays;
import umwelt.fitting.data.DataReader;
import umwelt.fitting.estimation.FreeSetting;
import umwelt.fitting.estimation.Posterior;
import umwelt.scenario.condition.Population;

/** Sets the fits of simulated agents beside the models and settings that they really had. */
final class Recovery {
  private final FittedGroup group;

  /** By participant: its population, and its number there. */
  private final int[] population;

  private final int[] agent;

  Recovery(FittedGroup group) {
    this.group = group;
    Map<String, int[]> byName = new HashMap<>();
    for (int k = 0; k < group.models().size(); k++) {
      Population drawn = group.models().get(k).population();
      for (int number = 0; number < drawn.size(); number++) {
        byName.put(DataReader.nameOfAgent(drawn.name(), number), new int[] {k, number});
      }
    }
    List<int[]> origins =
        group.participants().stream()
            .map(each -> Objects.requireNonNull(byName.get(each.name())))
            .toList();
    population = origins.stream().mapToInt(origin -> origin[0]).toArray();
    agent = origins.stream().mapToInt(origin -> origin[1]).toArray();
  }

  /** NaN unless the participant is of that model. */
  double truth(int participant, int model, FreeSetting setting) {
    Population drawn = group.models().get(model).population();
    return population[participant] != model
        ? Double.NaN
        : drawn
            .drawnValues(group.experiment().condition(0).streams(0), agent[participant])[
            drawn.drawnKeys().indexOf(setting.key())];
  }

  List<FitResults.SettingRecovery> ofSettings() {
    return IntStream.range(0, group.models().size())
        .boxed()
        .flatMap(
            k ->
                IntStream.range(0, group.models().get(k).free().size())
                    .mapToObj(i -> ofSetting(k, i)))
        .toList();
  }

  List<FitResults.Confusion> ofModels() {
    List<FitResults.Confusion> rows = new ArrayList<>();
    for (int truth = 0; truth < group.models().size(); truth++) {
      int[] winners = members(truth).filter(group::isComparable).map(group::best).toArray();
      for (int k = 0; k < group.models().size(); k++) {
        int model = k;
        rows.add(
            new FitResults.Confusion(
                group.models().get(truth).name(),
                group.models().get(k).name(),
                (double) IntStream.of(winners).filter(winner -> winner == model).count()
                    / winners.length,
                winners.length));
      }
    }
    return List.copyOf(rows);
  }

  private FitResults.SettingRecovery ofSetting(int k, int i) {
    FreeSetting setting = group.models().get(k).free().get(i);
    int[] fitted = members(k).filter(n -> group.of(n, k).succeeded()).toArray();
    double[] truths =
        IntStream.of(fitted).mapToDouble(n -> setting.transformed(truth(n, k, setting))).toArray();
    double[] estimates = IntStream.of(fitted).mapToDouble(n -> group.of(n, k).mode()[i]).toArray();
    double[] errors = MathArrays.ebeSubtract(estimates, truths);
    double covered =
        IntStream.range(0, fitted.length)
            .filter(j -> Math.abs(errors[j]) <= Posterior.Z_95 * group.of(fitted[j], k).sd(i))
            .count();
    return new FitResults.SettingRecovery(
        group.models().get(k).name(),
        setting.key(),
        fitted.length,
        correlation(truths, estimates),
        Arrays.stream(errors).sum() / fitted.length,
        MathArrays.safeNorm(errors) / Math.sqrt(fitted.length),
        covered / fitted.length);
  }

  private IntStream members(int model) {
    return IntStream.range(0, population.length).filter(n -> population[n] == model);
  }

  /** Pearson's. It is NaN for fewer than three pairs, and where either side does not vary. */
  private static double correlation(double[] one, double[] other) {
    RealVector left = centred(one);
    RealVector right = centred(other);
    return one.length < 3 || Math.min(left.getNorm(), right.getNorm()) < 1e-5
        ? Double.NaN
        : left.cosine(right);
  }

  private static RealVector centred(double[] values) {
    return new ArrayRealVector(values).mapSubtract(Arrays.stream(values).average().orElse(0));
  }
}

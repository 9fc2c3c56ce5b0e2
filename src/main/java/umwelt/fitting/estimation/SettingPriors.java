package umwelt.fitting.estimation;

import java.util.List;
import java.util.stream.IntStream;
import umwelt.scenario.condition.Distribution;

/** The priors under which one participant is fitted, each on its setting's scale of x. */
public record SettingPriors(List<FreeSetting> settings) {
  /** Those that a group gives. */
  public static SettingPriors normal(double[] means, double[] sds) {
    return new SettingPriors(
        IntStream.range(0, means.length)
            .mapToObj(i -> new FreeSetting("", Distribution.normal(means[i], sds[i])))
            .toList());
  }

  double lnDensity(double[] x) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += settings.get(i).lnDensity(x[i]);
    }
    return sum;
  }

  double[] means() {
    return settings.stream().mapToDouble(FreeSetting::mean).toArray();
  }

  double[] sds() {
    return settings.stream().mapToDouble(FreeSetting::sd).toArray();
  }
}

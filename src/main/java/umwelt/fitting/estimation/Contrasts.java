package umwelt.fitting.estimation;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;
import umwelt.fitting.data.StudyDesign;
import umwelt.scenario.condition.Distribution;

/**
 * Lets some settings differ by a condition. x then has each setting's mean over the levels, and
 * after those each such setting's difference between every other level and the reference.
 *
 * @param base the settings as the scenario has them
 * @param varying the positions of those that differ
 * @param levels the reference first; none where there is no condition
 */
public record Contrasts(List<FreeSetting> base, List<Integer> varying, List<String> levels) {
  /** Whether a key is what the user meant, who may give only its last words. */
  public static boolean isMeant(String key, String typed) {
    return ("." + key).toLowerCase(Locale.ROOT).endsWith("." + typed.toLowerCase(Locale.ROOT));
  }

  static Contrasts of(List<FreeSetting> base, StudyDesign design, List<String> levels) {
    List<String> named = design.texts("by-condition");
    return new Contrasts(
        base,
        IntStream.range(0, levels.size() > 1 ? base.size() : 0)
            .filter(
                i ->
                    named.isEmpty()
                        || named.stream().anyMatch(typed -> isMeant(base.get(i).key(), typed)))
            .boxed()
            .toList(),
        levels);
  }

  /** With the differences, whose priors are centred on 0. */
  List<FreeSetting> all(StudyDesign design) {
    List<FreeSetting> all = new ArrayList<>(base);
    for (int i : varying) {
      double sd =
          design.section.has("difference-sd")
              ? design.section.number("difference-sd", 1e-6, 1e6)
              : base.get(i).sd();
      for (String level : levels.subList(1, levels.size())) {
        all.add(
            new FreeSetting(
                base.get(i).key() + ": " + level + " - " + levels.get(0),
                Distribution.normal(0, sd)));
      }
    }
    return List.copyOf(all);
  }

  /**
   * The position in x of a setting's difference at a level after the first, or −1 if it has none.
   */
  public int difference(int setting, int level) {
    int place = varying.indexOf(setting);
    return place < 0 ? -1 : base.size() + place * (levels.size() - 1) + level - 1;
  }

  /** What each entry of x counts for in a setting at a level. */
  public double[] weights(int setting, int level) {
    double[] weights = new double[base.size() + varying.size() * (levels.size() - 1)];
    weights[setting] = 1;
    for (int other = 1; other < levels.size() && varying.contains(setting); other++) {
      weights[difference(setting, other)] = (other == level ? 1 : 0) - 1.0 / levels.size();
    }
    return weights;
  }

  /** A setting's own x at a level. */
  public double at(double[] x, int setting, int level) {
    return varying.contains(setting)
        ? MathArrays.linearCombination(weights(setting, level), x)
        : x[setting];
  }

  boolean allows(double[] x) {
    for (int i = 0; i < base.size(); i++) {
      for (int level = 0; level < Math.max(1, levels.size()); level++) {
        if (!base.get(i).allows(at(x, i, level))) {
          return false;
        }
      }
    }
    return true;
  }
}

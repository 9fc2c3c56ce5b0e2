package umwelt.fitting.files;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import umwelt.fitting.summary.ChoiceBins;
import umwelt.fitting.summary.FittedGroup;

/**
 * How often each action was chosen as the task went on, and how often each fitted model expected
 * it.
 */
public final class ChoiceCurves {
  /** Bounds the size of the report. */
  private static final int MOST_NUMBERS = 250_000;

  private final FittedGroup group;
  private final ChoiceBins binning;
  private final int bins;
  private final int[] actions;

  /** By source, action and bin. The sources are the models, and last the data. */
  private final double[][][] sums;

  private final double[][] counts;

  private final Map<String, double[][][]> individuals = new LinkedHashMap<>();

  public ChoiceCurves(FittedGroup group) {
    this.group = group;
    binning = ChoiceBins.of(group);
    bins = binning.count();
    actions = binning.actions();
    sums = new double[group.models().size() + 1][actions.length][bins];
    counts = new double[sums.length][bins];
  }

  /** {@code trials} gives the participant's trials under a model, and none where the fit failed. */
  public void add(int participant, ObjIntConsumer<Consumer<TrialValues>> trials) {
    double[][][] own = new double[sums.length][actions.length][bins];
    double[][] ownCounts = new double[sums.length][bins];
    int recorded = sums.length - 1;
    // Every model has the same recorded choices, so they are taken along with the first that
    // fitted.
    int first =
        IntStream.range(0, recorded)
            .filter(k -> group.of(participant, k).succeeded())
            .findFirst()
            .orElse(-1);
    for (int k = 0; k < recorded; k++) {
      int model = k;
      int[] sources = model == first ? new int[] {model, recorded} : new int[] {model};
      int[] choices = {0};
      trials.accept(
          trial -> {
            double[] probabilities = trial.choice().probabilities();
            if (probabilities.length == 0) {
              return;
            }
            int bin = binning.of(trial.number(), choices[0]++);
            for (int source : sources) {
              ownCounts[source][bin]++;
              counts[source][bin]++;
              for (int a = 0; a < actions.length; a++) {
                double share =
                    source == model
                        ? probabilities[actions[a]]
                        : trial.action() == actions[a] ? 1 : 0;
                own[source][a][bin] += share;
                sums[source][a][bin] += share;
              }
            }
          },
          model);
    }
    Arrays.setAll(own, source -> means(own[source], ownCounts[source]));
    if ((individuals.size() + 1L) * sums.length * actions.length * bins <= MOST_NUMBERS) {
      individuals.put(group.participants().get(participant).name(), own);
    }
  }

  Map<String, Object> forReport() {
    double[][][] all = new double[sums.length][][];
    Arrays.setAll(all, source -> means(sums[source], counts[source]));
    return new TreeMap<>(
        Map.of(
            "unit",
            binning.byEpisode() ? "episode" : "choice",
            "binWidth",
            binning.width(),
            "actions",
            IntStream.of(actions).mapToObj(group.world().actions()::get).toList(),
            "group",
            all,
            "individuals",
            individuals.entrySet().stream()
                .map(entry -> List.of(entry.getKey(), entry.getValue()))
                .toList()));
  }

  /** To three decimals. */
  private static double[][] means(double[][] byAction, double[] counts) {
    return Arrays.stream(byAction)
        .map(
            sum ->
                IntStream.range(0, sum.length)
                    .mapToDouble(bin -> Math.rint(1000 * sum[bin] / counts[bin]) / 1000)
                    .toArray())
        .toArray(double[][]::new);
  }
}

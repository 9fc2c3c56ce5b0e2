package umwelt.fitting.files;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import umwelt.fitting.data.Participant;
import umwelt.fitting.summary.FittedGroup;

/**
 * How often each action was chosen as the task went on, and how often each fitted model expected
 * it.
 */
public final class ChoiceCurves {
  private static final int MOST_BINS = 200;
  private static final int MOST_ACTIONS = 8;

  /** With fewer episodes than this, the curves run over the choices. */
  private static final int FEWEST_EPISODES = 5;

  /** Bounds the size of the report. */
  private static final int MOST_NUMBERS = 250_000;

  private final FittedGroup group;
  private final boolean byEpisode;
  private final int binWidth;
  private final int bins;
  private final int[] actions;

  /** By source, action and bin. The sources are the models, and last the data. */
  private final double[][][] sums;

  private final double[][] counts;

  private final Map<String, double[][][]> individuals = new LinkedHashMap<>();

  public ChoiceCurves(FittedGroup group) {
    this.group = group;
    byEpisode = group.data().lastEpisode() >= FEWEST_EPISODES;
    int length =
        byEpisode
            ? group.data().lastEpisode()
            : group.participants().stream().mapToInt(Participant::choices).max().orElse(1);
    binWidth = 1 + (length - 1) / MOST_BINS;
    bins = 1 + (length - 1) / binWidth;
    long[] chosen = new long[group.world().actions().size()];
    group.participants().stream()
        .flatMap(each -> each.episodes().stream())
        .flatMapToInt(episode -> IntStream.of(episode.actions()))
        .filter(action -> action >= 0)
        .forEach(action -> chosen[action]++);
    actions =
        IntStream.range(0, chosen.length)
            .boxed()
            .sorted(Comparator.comparingLong(action -> -chosen[action]))
            .limit(MOST_ACTIONS)
            .mapToInt(action -> action)
            .sorted()
            .toArray();
    sums = new double[group.models().size() + 1][actions.length][bins];
    counts = new double[sums.length][bins];
  }

  /**
   * {@code byModel} holds one participant's trials under each model, and none where the fit failed.
   */
  public void add(int participant, List<List<TrialValues>> byModel) {
    double[][][] own = new double[sums.length][actions.length][bins];
    List<TrialValues> any = byModel.stream().max(Comparator.comparingInt(List::size)).orElseThrow();
    for (int source = 0; source < sums.length; source++) {
      boolean recorded = source == byModel.size();
      double[] ownCounts = new double[bins];
      int choice = 0;
      for (TrialValues trial : recorded ? any : byModel.get(source)) {
        if (trial.action() >= 0) {
          int bin = (byEpisode ? trial.episode().number() - 1 : choice++) / binWidth;
          ownCounts[bin]++;
          counts[source][bin]++;
          for (int a = 0; a < actions.length; a++) {
            double share =
                !recorded
                    ? trial.probabilities()[actions[a]]
                    : trial.action() == actions[a] ? 1 : 0;
            own[source][a][bin] += share;
            sums[source][a][bin] += share;
          }
        }
      }
      own[source] = means(own[source], ownCounts);
    }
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
            byEpisode ? "episode" : "choice",
            "binWidth",
            binWidth,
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

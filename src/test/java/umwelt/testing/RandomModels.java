package umwelt.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Small models of every awkward shape, from a seed. */
public final class RandomModels {
  /** Nine rows are enough for a table to be held above a floor. */
  private static final int[] SIZES = {1, 2, 2, 2, 3, 3, 9};

  private enum Style {
    DENSE,
    NOISY,
    ZEROS,
    DETERMINISTIC,
    IDENTITY,
    MIXED
  }

  private static final Style[] POSITIVE = {Style.DENSE, Style.NOISY};
  private static final Style[] PLAIN = {Style.DENSE, Style.NOISY, Style.ZEROS, Style.DETERMINISTIC};

  private final Random random;
  private boolean zeros = true;
  private boolean linked = true;
  private boolean learning;
  private boolean observed;
  private boolean generic;

  public RandomModels(Random random) {
    this.random = random;
  }

  /** A stream whose first numbers differ even between neighbouring seeds. */
  public static Random stream(long seed) {
    return new Random(new SplittableRandom(seed).nextLong());
  }

  public static <T> T oneOf(T[] choices, Random random) {
    return choices[random.nextInt(choices.length)];
  }

  public RandomModels withoutZeros() {
    zeros = false;
    return this;
  }

  /** No zeros and no equal columns, and every modality depends on every factor. */
  public RandomModels generic() {
    generic = true;
    return this;
  }

  /** Each B depends on its own factor, and each A on one factor. */
  public RandomModels unlinked() {
    linked = false;
    return this;
  }

  public RandomModels learning() {
    learning = true;
    return this;
  }

  /** The first modality shows the joint state. */
  public RandomModels observed() {
    observed = true;
    return this;
  }

  public DenseModel next() {
    int[] sizes = sizes(1 + random.nextInt(3), SIZES, 27);
    int[] controls = sizes(sizes.length, new int[] {1, 2, 2, 3}, 4);
    int[] outcomes = sizes(1 + random.nextInt(3), SIZES, 18);
    int[][] dependencies = new int[outcomes.length + 2 * sizes.length][0];
    for (int m = 0; m < outcomes.length; m++) {
      dependencies[m] =
          linked ? someOf(sizes.length, generic) : new int[] {random.nextInt(sizes.length)};
    }
    for (int f = 0; f < sizes.length; f++) {
      dependencies[outcomes.length + f] =
          linked && random.nextBoolean() ? someOf(sizes.length, false) : new int[] {f};
    }
    if (observed) {
      outcomes[0] = Vectors.product(sizes);
      dependencies[0] = IntStream.range(0, sizes.length).toArray();
    }
    DenseModel model = new DenseModel(sizes, controls, outcomes, dependencies);
    for (int m = 0; m < outcomes.length; m++) {
      fill(model, m, outcomes[m], 1);
      model.preferences[m] = preferences(outcomes[m]);
    }
    for (int f = 0; f < sizes.length; f++) {
      fill(model, model.slotB(f), sizes[f], controls[f]);
      fill(model, model.slotD(f), sizes[f], 1);
    }
    return model.withCounts(model.counts, false);
  }

  private void fill(DenseModel model, int slot, int rows, int controls) {
    int columns =
        controls
            * Vectors.product(
                Arrays.stream(model.dependencies[slot]).map(f -> model.sizes[f]).toArray());
    boolean shows = observed && slot == 0;
    Style style =
        shows
            ? Style.IDENTITY
            : generic ? Style.DENSE : oneOf(zeros ? Style.values() : POSITIVE, random);
    double[][] table = new double[columns][];
    for (int c = 0; c < columns; c++) {
      boolean repeats = style == Style.MIXED && c > 0 && random.nextBoolean();
      Style own = style == Style.MIXED ? oneOf(PLAIN, random) : style;
      table[c] = repeats ? table[c - 1] : column(own, rows, c / controls % rows);
    }
    model.tables[slot] = table;
    if (learning && !shows && random.nextInt(3) > 0) {
      boolean flat = random.nextInt(3) == 0;
      double strength = 0.5 + random.nextDouble();
      model.counts[slot] =
          Arrays.stream(table)
              .map(p -> Vectors.of(rows, r -> strength * (flat ? 1 : 4 * rows * p[r])))
              .toArray(double[][]::new);
    }
  }

  private double[] column(Style style, int rows, int diagonal) {
    int peak = style == Style.IDENTITY ? diagonal : random.nextInt(rows);
    double rest = style == Style.NOISY ? 0.1 : 0;
    return Vectors.normalised(
        Vectors.of(
            rows,
            r -> {
              boolean free = style == Style.DENSE || (style == Style.ZEROS && random.nextBoolean());
              return free || r == peak ? 0.15 + random.nextDouble() : rest;
            }));
  }

  private double[][] preferences(int outcomes) {
    double scale = random.nextInt(3);
    double[][] byStep = new double[random.nextBoolean() ? 1 : 1 + random.nextInt(4)][];
    Arrays.setAll(byStep, step -> Vectors.of(outcomes, o -> scale * random.nextGaussian()));
    return byStep;
  }

  private int[] sizes(int count, int[] choices, int largestProduct) {
    while (true) {
      int[] sizes =
          IntStream.range(0, count).map(i -> choices[random.nextInt(choices.length)]).toArray();
      int product = Vectors.product(sizes);
      if (product > 1 && product <= largestProduct) {
        return sizes;
      }
    }
  }

  private int[] someOf(int factors, boolean all) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, factors).boxed().toList());
    Collections.shuffle(order, random);
    int count = all ? factors : random.nextInt(12) == 0 ? 0 : 1 + random.nextInt(factors);
    return order.stream().limit(count).mapToInt(f -> f).toArray();
  }
}

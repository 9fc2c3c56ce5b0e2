package umwelt.model;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/** The paper's p_C: log preferences over each modality's outcomes, which may vary by step. */
public final class Preferences {
  /** [modality][step][outcome], as given. Past its last step a modality keeps that step's. */
  private final double[][][] given;

  private final double[][][] normalised;
  private final boolean[] indifferent;
  private final int lastDistinctStep;

  private Preferences(double[][][] given) {
    this(given, Preferences::logSoftmax);
  }

  private Preferences(double[][][] given, UnaryOperator<double[]> normalise) {
    this.given = given;
    normalised = new double[given.length][][];
    Arrays.setAll(normalised, m -> Arrays.stream(given[m]).map(normalise).toArray(double[][]::new));
    indifferent = new boolean[given.length];
    for (int m = 0; m < given.length; m++) {
      indifferent[m] =
          Arrays.stream(given[m]).allMatch(step -> Arrays.stream(step).distinct().count() == 1);
    }
    lastDistinctStep = Arrays.stream(given).mapToInt(steps -> steps.length).max().orElse(1) - 1;
  }

  public static Preferences indifferent(Structure structure) {
    return new Preferences(
        structure.modalities().stream()
            .map(modality -> new double[1][modality.size()])
            .toArray(double[][][]::new));
  }

  /** For plans without utility: every outcome's is 0. */
  public static Preferences none(Structure structure) {
    return new Preferences(indifferent(structure).given, UnaryOperator.identity());
  }

  Preferences with(int modality, double[][] byStep) {
    double[][][] changed = given.clone();
    changed[modality] = Arrays.stream(byStep).map(double[]::clone).toArray(double[][]::new);
    return new Preferences(changed);
  }

  /** The values as they were given, by [step][outcome]. */
  public double[][] given(int modality) {
    return Arrays.stream(given[modality]).map(double[]::clone).toArray(double[][]::new);
  }

  /** The first step, counted from 0, that has the same preferences as this one for good. */
  public int representative(int step) {
    return Math.min(step, lastDistinctStep);
  }

  /** Whether all of a modality's outcomes are always liked alike. */
  public boolean isIndifferent(int modality) {
    return indifferent[modality];
  }

  /** ln p_C(o) for any outcome of a modality that {@link #isIndifferent}. */
  public double flatUtility(int modality) {
    return normalised[modality][0][0];
  }

  /** ln p_C(o). */
  public double utility(int modality, int step, int outcome) {
    return normalised[modality][Math.min(step, normalised[modality].length - 1)][outcome];
  }

  /** E[ln p_C(o)] under one column of the modality's A. */
  public double utility(int modality, int step, Table likelihood, int column) {
    double[] logs = normalised[modality][Math.min(step, normalised[modality].length - 1)];
    double floor = likelihood.floor(column);
    double utility = 0;
    for (int o = 0; floor > 0 && o < logs.length; o++) {
      utility += floor * logs[o];
    }
    for (int k = likelihood.start(column); k < likelihood.start(column + 1); k++) {
      utility += (likelihood.valueAt(k) - floor) * logs[likelihood.rowAt(k)];
    }
    return utility;
  }

  private static double[] logSoftmax(double[] values) {
    double total = PortableMath.softmax(values.clone(), values.length);
    return Arrays.stream(values).map(value -> value - total).toArray();
  }
}

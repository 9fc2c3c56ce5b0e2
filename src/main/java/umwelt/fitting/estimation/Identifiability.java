package umwelt.fitting.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;
import umwelt.fitting.data.Participant;
import umwelt.model.BadInputException;

/**
 * Finds the free settings that the choices cannot tell apart. They span the directions in which no
 * choice's probability changes, so this holds for parameters and for any model, and needs no fit.
 */
public final class Identifiability {
  private static final int MOST_PARTICIPANTS = 12;
  private static final double STEP = 1e-4;
  private static final double NO_EFFECT = 1e-14;
  private static final double FLAT = 1e-9;
  private static final double INVOLVED = 1e-4;

  private Identifiability() {}

  public static List<String> warnings(CandidateModel model, List<Participant> participants) {
    double[][] information = information(model, participants);
    String path = "populations." + model.name();
    List<String> warnings = new ArrayList<>();
    if (information.length == 0) {
      return warnings;
    }
    int[] acting =
        IntStream.range(0, information.length).filter(i -> information[i][i] > NO_EFFECT).toArray();
    for (int i = 0; i < information.length; i++) {
      if (Arrays.binarySearch(acting, i) < 0) {
        warnings.add(
            path
                + "."
                + model.free().get(i).key()
                + " changes the probability of no recorded choice, so its estimate is its prior. Give it a number");
      }
    }
    for (List<Integer> group :
        acting.length < 2 ? List.<List<Integer>>of() : groups(information, acting)) {
      List<String> keys = group.stream().map(i -> model.free().get(i).key()).toList();
      warnings.add(
          path
              + ": "
              + String.join(", ", keys.subList(0, keys.size() - 1))
              + " and "
              + keys.get(keys.size() - 1)
              + " cannot be told apart"
              + cause(keys)
              + ", and the priors alone decide between them. Give one of them a number");
    }
    return warnings;
  }

  /**
   * Σ g gᵀ over the choices, with g the gradient of ln P. It is empty if no participant gives one.
   */
  private static double[][] information(CandidateModel model, List<Participant> participants) {
    int count = model.free().size();
    double[][] sums = new double[count][count];
    boolean any = false;
    for (int n = 0;
        n < participants.size();
        n += 1 + participants.size() / (MOST_PARTICIPANTS + 1)) {
      double[][] gradients = gradients(new Likelihood(model, participants.get(n)));
      for (int i = 0; i < gradients.length; i++) {
        any |= gradients[i].length > 0;
        for (int j = 0; j < count; j++) {
          sums[i][j] +=
              new ArrayRealVector(gradients[i], false)
                  .dotProduct(new ArrayRealVector(gradients[j], false));
        }
      }
    }
    return any ? sums : new double[0][];
  }

  /**
   * By setting and choice, per standard deviation of the prior. There are none where a choice is
   * impossible.
   */
  private static double[][] gradients(Likelihood likelihood) {
    List<FreeSetting> free = likelihood.model().free();
    double[][] gradients = new double[free.size()][];
    try {
      double[][] logs =
          likelihood.byChoice(
              IntStream.range(0, 2 * free.size())
                  .mapToObj(i -> point(free, i / 2, i % 2 == 0 ? STEP : -STEP))
                  .toArray(double[][]::new));
      Arrays.setAll(
          gradients,
          i -> MathArrays.scale(0.5 / STEP, MathArrays.ebeSubtract(logs[2 * i], logs[2 * i + 1])));
    } catch (BadInputException unfit) {
      // The fit itself will report it.
      return new double[0][];
    }
    return Arrays.stream(gradients).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)
        ? gradients
        : new double[0][];
  }

  /**
   * A little off the priors' means, where a preference of 0 or two equal values could hide an
   * effect.
   */
  private static double[] point(List<FreeSetting> free, int moved, double step) {
    return IntStream.range(0, free.size())
        .mapToDouble(
            i -> {
              FreeSetting setting = free.get(i);
              double offset =
                  0.2 / (1 + i) * (setting.allows(setting.mean() + 0.3 * setting.sd()) ? 1 : -1);
              return setting.mean()
                  + Math.min(1, setting.sd()) * (offset + (i == moved ? step : 0));
            })
        .toArray();
  }

  /** Settings belong together if the projection onto the flat directions links them. */
  private static List<List<Integer>> groups(double[][] information, int[] acting) {
    RealMatrix correlations = MatrixUtils.createRealMatrix(acting.length, acting.length);
    for (int i = 0; i < acting.length; i++) {
      for (int j = 0; j < acting.length; j++) {
        correlations.setEntry(
            i,
            j,
            information[acting[i]][acting[j]]
                / Math.sqrt(information[acting[i]][acting[i]] * information[acting[j]][acting[j]]));
      }
    }
    EigenDecompositionSymmetric eigen = new EigenDecompositionSymmetric(correlations);
    RealMatrix projection = MatrixUtils.createRealMatrix(acting.length, acting.length);
    for (int k = 0; k < acting.length; k++) {
      if (eigen.getEigenvalue(k) < FLAT) {
        projection = projection.add(eigen.getEigenvector(k).outerProduct(eigen.getEigenvector(k)));
      }
    }
    return Arrays.stream(projection.getData())
        .map(
            row ->
                IntStream.range(0, row.length)
                    .filter(j -> Math.abs(row[j]) > INVOLVED)
                    .mapToObj(j -> acting[j])
                    .toList())
        .filter(group -> group.size() > 1)
        .distinct()
        .toList();
  }

  private static String cause(List<String> keys) {
    if (keys.stream().anyMatch(key -> key.startsWith("learning.rate"))
        && keys.stream().allMatch(key -> key.matches("learning\\.(rate|rates\\..|.*strength)"))) {
      return ", since only their ratio acts";
    } else if (keys.stream().allMatch(key -> key.matches("planning\\.(action-)?precision"))) {
      return ", since only their product acts";
    }
    boolean scale =
        keys.stream().anyMatch(key -> key.endsWith("precision"))
            && keys.stream().anyMatch(key -> key.startsWith("preferences."));
    return scale ? ", since precision only scales the preferences here" : "";
  }
}

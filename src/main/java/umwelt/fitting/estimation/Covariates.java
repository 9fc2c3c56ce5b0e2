package umwelt.fitting.estimation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import umwelt.fitting.data.StudyDesign;
import umwelt.formats.source.Numerals;
import umwelt.model.Names;
import umwelt.model.Numbers;

/**
 * The row z of each participant of a group: a 1, and then the covariates. A number counts as it is.
 * A category has a 0 or a 1 for each of its levels but the reference.
 *
 * @param reading how each covariate was understood
 */
public record Covariates(List<String> terms, double[][] rows, List<String> reading) {
  public static final String MEAN = "mean";
  public static final String SD = "sd";

  /** Of the largest singular value, with all columns scaled alike. */
  private static final double DEPENDENT = 1e-8;

  /** {@code values} are by participant, in the order of data.covariates. */
  public static Covariates of(StudyDesign design, List<List<String>> values) {
    List<String> terms = new ArrayList<>(List.of(MEAN));
    List<ToDoubleFunction<List<String>>> columns = new ArrayList<>(List.of(own -> 1));
    List<String> reading = new ArrayList<>();
    for (int c = 0; c < design.covariates.size(); c++) {
      int at = c;
      String name = design.covariates.get(c);
      List<String> levels = design.levels(name, values.stream().map(own -> own.get(at)));
      List<String> words = levels.stream().filter(level -> !Numerals.isNumber(level)).toList();
      if (levels.size() == 1) {
        throw design.section.fault(
            "covariates",
            "every participant has "
                + name
                + " = "
                + levels.get(0)
                + ", so it can explain nothing. Leave it out");
      } else if (name.equals(MEAN) || name.equals(SD)) {
        throw design.section.fault(
            "covariates", "group.csv has a term " + name + " of its own. Rename that column");
      } else if (words.isEmpty() && !design.hasReference(name)) {
        terms.add(name);
        columns.add(own -> Numerals.parse(own.get(at)));
        reading.add(name + " is a number, and its effect is that of one unit");
        continue;
      } else if (words.size() < levels.size() && !words.isEmpty() && !design.hasReference(name)) {
        throw design.section.fault(
            "covariates",
            name
                + " has numbers, and also "
                + Names.list(words)
                + ". Correct that. If it is a category, name its reference with data.reference."
                + name);
      }
      for (String level : levels.subList(1, levels.size())) {
        terms.add(levels.size() == 2 ? name : name + "[" + level + "]");
        columns.add(own -> own.get(at).equals(level) ? 1 : 0);
      }
      reading.add(
          name
              + " sets "
              + Names.list(levels.subList(1, levels.size()))
              + " against "
              + levels.get(0));
    }
    Covariates covariates =
        new Covariates(
            terms,
            values.stream()
                .map(
                    own ->
                        columns.stream().mapToDouble(column -> column.applyAsDouble(own)).toArray())
                .toArray(double[][]::new),
            reading);
    covariates
        .whyUnfit()
        .filter(reason -> design.asGroup)
        .ifPresent(
            reason -> {
              throw design.section.fault(
                  design.covariates.isEmpty() ? "group" : "covariates", reason);
            });
    return covariates;
  }

  /** Those of some participants. */
  Covariates only(int[] participants) {
    return new Covariates(
        terms, IntStream.of(participants).mapToObj(n -> rows[n]).toArray(double[][]::new), reading);
  }

  /** Why the effects cannot be estimated. */
  Optional<String> whyUnfit() {
    if (rows.length <= terms.size()) {
      return Optional.of(
          "a group with "
              + Numbers.count(terms.size(), "term")
              + " ("
              + Names.list(terms)
              + ") needs more than "
              + Numbers.count(rows.length, "participant"));
    }
    RealMatrix scaled = MatrixUtils.createRealMatrix(rows);
    for (int t = 0; t < terms.size(); t++) {
      scaled.setColumnVector(
          t,
          scaled
              .getColumnVector(t)
              .mapDivide(Math.max(Double.MIN_NORMAL, scaled.getColumnVector(t).getNorm())));
      if (!(new SingularValueDecomposition(scaled.getSubMatrix(0, rows.length - 1, 0, t))
              .getInverseConditionNumber()
          > DEPENDENT)) {
        return Optional.of(
            terms.get(t)
                + " follows from the terms before it ("
                + Names.list(terms.subList(0, t))
                + "), so its effect cannot be told from theirs. Leave it out");
      }
    }
    return Optional.empty();
  }

  /**
   * Gives the least-squares coefficients, when it is multiplied by a value for each participant.
   */
  RealMatrix leastSquares() {
    QRDecomposition parts = new QRDecomposition(MatrixUtils.createRealMatrix(rows));
    int last = terms.size() - 1;
    RealMatrix inverse = MatrixUtils.inverse(parts.getR().getSubMatrix(0, last, 0, last));
    return inverse.multiply(MatrixUtils.createRealMatrix(rows).multiply(inverse).transpose());
  }
}

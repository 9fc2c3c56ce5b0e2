package umwelt.formats.raster;

import java.util.Arrays;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.source.Source;
import umwelt.formats.table.Cells;
import umwelt.formats.table.InputTable;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Numbers;

/** One variable's value in each cell, as a file fills them in. A label is its position. */
public final class CellValues {
  private final Declared variable;
  private final double[] values;
  private final boolean labelsAreWords;
  private boolean tookPositions;

  CellValues(Declared variable, GridSize size) {
    this.variable = variable;
    values = new double[size.cells()];
    Arrays.fill(values, Double.NaN);
    labelsAreWords = Arrays.stream(variable.numbers()).allMatch(Double::isNaN);
  }

  public String name() {
    return variable.name();
  }

  /** By cell, with NaN where the file has none. */
  public double[] values() {
    return values;
  }

  /** As in "sugar in 2,480 cells". */
  public String summary() {
    long given = Arrays.stream(values).filter(value -> !Double.isNaN(value)).count();
    return name()
        + " in "
        + Numbers.count(given, "cell")
        + (tookPositions ? " (a number counts its labels, so 0 is " + variable.label(0) + ")" : "");
  }

  void put(int cell, String text, InputTable table, int line) {
    int label = variable.size() == 0 ? -1 : variable.labels().find(text);
    if (label >= 0) {
      values[cell] = label;
    } else if (!Cells.isMissing(text)) {
      values[cell] = variable.size() == 0 ? number(text, table, line) : byNumber(text, table, line);
    }
  }

  private static double number(String text, InputTable table, int line) {
    double truth = Character.isLetter(text.charAt(0)) ? Declared.numberOf(text) : Double.NaN;
    return Double.isNaN(truth) ? table.number(text, line) : truth;
  }

  /** Programs write the label 1 as 1.0 and yes as TRUE, and a raster holds only numbers. */
  private int byNumber(String text, InputTable table, int line) {
    boolean numeral = Cells.isNumber(text);
    double number = numeral ? table.number(text, line) : Declared.numberOf(text);
    for (int label = 0; label < variable.size(); label++) {
      if (variable.numbers()[label] == number) {
        return label;
      }
    }
    boolean position = numeral && labelsAreWords;
    if (position && number >= 0 && number < variable.size() && number == Math.rint(number)) {
      tookPositions = true;
      return (int) number;
    }
    throw new BadInputException(
        "%s is not a label of %s. %s%s"
            .formatted(
                Source.quote(text),
                name(),
                Names.advice(text, variable.labels().names()),
                position ? " A number counts them from 0." : ""));
  }
}

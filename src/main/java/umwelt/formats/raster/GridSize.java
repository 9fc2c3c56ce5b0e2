package umwelt.formats.raster;

import umwelt.model.BadInputException;
import umwelt.model.Numbers;

/** The columns and rows of a grid. */
public record GridSize(int columns, int rows) {
  public static final int MOST_CELLS = 1 << 24;

  /** Refuses one past the limit. The sides are whole, and may be too large for an int. */
  public static GridSize of(double columns, double rows) {
    if (columns * rows > MOST_CELLS) {
      throw new BadInputException(
          "a grid may have %s at most, and this one has %s. Make it smaller, or use type = plane"
              .formatted(Numbers.count(MOST_CELLS, "cell"), describe(columns, rows)));
    }
    return new GridSize((int) columns, (int) rows);
  }

  public int cells() {
    return columns * rows;
  }

  /** The cell in a row of a map or a matrix, whose first row is the northmost. */
  public int cellFromTop(int row, int column) {
    return (rows - 1 - row) * columns + column;
  }

  public String describe() {
    return describe(columns, rows);
  }

  /** What is wrong with a matrix of another size. */
  String mismatch(GridSize matrix, String advice) {
    return "this matrix has %s, but the grid has %s%s"
        .formatted(
            matrix.describe(),
            describe(),
            matrix.columns == rows && matrix.rows == columns
                ? ". Transpose it, so that each of its rows runs from west to east"
                : advice);
  }

  private static String describe(double columns, double rows) {
    return Numbers.count(columns, "column") + " and " + Numbers.count(rows, "row");
  }
}

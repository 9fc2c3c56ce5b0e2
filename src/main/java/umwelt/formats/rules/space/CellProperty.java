package umwelt.formats.rules.space;

import java.util.List;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.Positions;
import umwelt.formats.rules.evaluation.SeatIndex;
import umwelt.formats.rules.evaluation.SeatRows;

/** What a grid itself says of a row's cell. */
public record CellProperty(Positions positions, Property property) implements Operation {
  /** A wall is no cell, so {@code WALL} is false wherever it has a value. */
  public enum Property {
    CELL,
    X,
    Y,
    EMPTY,
    WALL
  }

  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    if (property == Property.X || property == Property.Y) {
      return positions.coordinates(frame, rows, property == Property.X ? 0 : 1);
    }
    int[] cells = positions.cells(frame, rows);
    SeatIndex index = property == Property.EMPTY ? frame.index(0) : null;
    double[] values = rows.doubles(cells.length);
    for (int row = 0; row < values.length; row++) {
      int cell = cells[row];
      values[row] =
          cell < 0
              ? Double.NaN
              : property == Property.CELL
                  ? cell + 1
                  : index != null && index.first(cell) == SeatIndex.NONE ? 1 : 0;
    }
    return values;
  }

  @Override
  public Needs needs(List<Expression> operands) {
    return property == Property.EMPTY
        ? positions.ofRow().and(positions.ofEveryone())
        : positions.ofRow();
  }
}

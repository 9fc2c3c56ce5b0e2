package umwelt.formats.rules.space;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.Operation;
import umwelt.formats.rules.evaluation.Positions;
import umwelt.formats.rules.evaluation.SeatRows;

/** Values that a map or a file gives the cells. */
public final class GivenByCell implements Operation {
  private final Positions positions;
  private final IntToDoubleFunction byCell;

  public GivenByCell(Positions positions, IntToDoubleFunction byCell) {
    this.positions = positions;
    this.byCell = byCell;
  }

  @Override
  public double[] values(Expression expression, Frame frame, SeatRows rows) {
    return Arrays.stream(positions.cells(frame, rows))
        .mapToDouble(cell -> cell < 0 ? Double.NaN : byCell.applyAsDouble(cell))
        .toArray();
  }

  @Override
  public Needs needs(List<Expression> operands) {
    return positions.ofRow();
  }
}

package umwelt.formats.rules.evaluation;

import java.util.HashMap;
import java.util.Map;

/** What has been worked out for one expression in one state. */
public final class Memo {
  private final Map<Object, Object> parts = new HashMap<>();
  private double[] values = {};

  /** 1 for each seat whose value is known. */
  private double[] known = {};

  /** The frame's count of changes when it was begun. */
  long begun;

  /** Whatever the expression's own operation wants to keep. */
  public Map<Object, Object> parts() {
    return parts;
  }

  /** Only the seats that are asked for are worked out, since another's value might be a fault. */
  double[] values(Expression expression, Frame frame, SeatRows rows) {
    boolean perSeat = expression.needs().isPerSeat() || frame.bindsBySeat(expression.needs());
    if (known.length == 0) {
      values = new double[perSeat ? frame.seats() : 1];
      known = new double[values.length];
    }
    SeatRows missing = rows.where(rows.read(known), SeatRows.Test.NOT_TRUE);
    if (missing.size() > 0) {
      double[] found = expression.operation().values(expression, frame, missing);
      for (int row = 0; row < found.length; row++) {
        int at = perSeat ? missing.seat(row) : 0;
        values[at] = found[row];
        known[at] = 1;
      }
    }
    return rows.read(values);
  }
}

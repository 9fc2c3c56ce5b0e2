package umwelt.formats.rules.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The parameters of one parsed file that differ between agents. A frame is bound to their values.
 */
public final class DrawnParameters {
  private final List<String> names = new ArrayList<>();
  private final List<Double> typical = new ArrayList<>();
  private boolean shapeTheFile;

  /** Reads one of them. */
  private record DrawnValue(DrawnParameters all, int index) implements Operation {
    @Override
    public double[] values(Expression expression, Frame frame, SeatRows rows) {
      double[] bound = frame.parameters();
      if (frame.seatParameters().length > 0) {
        return rows.read(frame.seatParameters()[index]);
      } else if (bound.length == 0) {
        // Only the parser evaluates without binding, for something such as a range of labels.
        all.markAsShaping();
        return rows.filled(all.typical.get(index));
      }
      return rows.filled(bound[index]);
    }

    @Override
    public Needs needs(List<Expression> operands) {
      return Needs.of(Needs.Trait.PARAMETER, Needs.Trait.DRAWN_PARAMETER);
    }
  }

  /** {@code value} is that of the agent for which the file is parsed. */
  public Expression read(String name, double value) {
    if (!names.contains(name)) {
      names.add(name);
      typical.add(value);
    }
    return Expression.of(new DrawnValue(this, names.indexOf(name)));
  }

  /** Notes that another agent's values could make the file read differently. */
  public void markAsShaping() {
    shapeTheFile = true;
  }

  /** Whether the parsed file is worth keeping, and serves every agent. */
  public boolean allowBinding() {
    return !names.isEmpty() && !shapeTheFile;
  }

  public double[] values(ToDoubleFunction<String> byName) {
    return names.stream().mapToDouble(byName).toArray();
  }

  /** An empty frame with the values that the file is parsed with. */
  public Frame typicalFrame() {
    return Frame.empty().bind(typical.stream().mapToDouble(value -> value).toArray());
  }
}

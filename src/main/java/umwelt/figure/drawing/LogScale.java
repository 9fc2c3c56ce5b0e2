package umwelt.figure.drawing;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.ui.RectangleEdge;
import umwelt.figure.Figure;
import umwelt.model.Numbers;

/** An axis of logarithms, labelled with the numbers themselves. */
final class LogScale extends NumberAxis {
  private static final long serialVersionUID = 1;
  private final transient List<Figure.AxisTick> given;

  /** {@code given} are the ticks, or none to have them chosen. */
  LogScale(List<Figure.AxisTick> given) {
    this.given = given;
    setAutoRangeIncludesZero(false);
    setAutoRangeStickyZero(false);
  }

  @Override
  public List<NumberTick> refreshTicks(
      Graphics2D graphics, AxisState state, Rectangle2D area, RectangleEdge edge) {
    double decades = getRange().getLength();
    double room = EvenAxis.room(area, edge);
    List<Figure.AxisTick> ticks =
        !given.isEmpty()
            ? given
            : decades < 1
                ? EvenAxis.ticks(
                    Math.pow(10, getLowerBound()), Math.pow(10, getUpperBound()), room / 1.5, false)
                : round(decades, room);
    return EvenAxis.placed(
        ticks.stream()
            .map(tick -> new Figure.AxisTick(Math.log10(tick.x()), tick.label()))
            .filter(tick -> getRange().contains(tick.x()))
            .toList(),
        edge);
  }

  private List<Figure.AxisTick> round(double decades, double room) {
    List<Figure.AxisTick> ticks = new ArrayList<>();
    for (int power = (int) Math.floor(getLowerBound());
        power <= getUpperBound();
        power += (int) Math.ceil(decades / Math.max(1, room))) {
      for (int times : 2 * decades <= room ? new int[] {1, 2, 5} : new int[] {1}) {
        ticks.add(
            new Figure.AxisTick(
                times * Math.pow(10, power), Numbers.brief(times * Math.pow(10, power))));
      }
    }
    return ticks;
  }
}

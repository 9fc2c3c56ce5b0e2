package umwelt.figure.drawing;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;
import umwelt.figure.Figure;

/** An axis of numbers whose ticks all have the same decimals. */
final class EvenAxis extends NumberAxis {
  private static final long serialVersionUID = 1;

  /** The least room for a tick, in points. */
  private static final double ACROSS = 42;

  private static final double UP = 22;

  private final boolean whole;

  EvenAxis(boolean whole) {
    this.whole = whole;
    setAutoRangeIncludesZero(false);
    setAutoRangeStickyZero(false);
  }

  /** Ticks at 1, 2 or 5 times a power of ten, at most so many. */
  static List<Figure.AxisTick> ticks(double low, double high, double most, boolean whole) {
    double least = Math.max(whole ? 1 : 0, (high - low) / Math.max(2, most));
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    double step =
        power
            * DoubleStream.of(1, 2, 5, 10)
                .filter(times -> times * power >= least * (1 - 1e-9))
                .findFirst()
                .orElse(10);
    int decimals = Math.max(0, -(int) Math.floor(Math.log10(step) + 1e-9));
    return LongStream.rangeClosed(
            (long) Math.ceil(low / step - 1e-9), (long) Math.floor(high / step + 1e-9))
        .limit(100)
        .mapToObj(
            i ->
                new Figure.AxisTick(
                    i * step,
                    String.format(Locale.ROOT, "%,." + decimals + "f", i * step).replace('-', '−')))
        .toList();
  }

  static List<NumberTick> placed(List<Figure.AxisTick> ticks, RectangleEdge edge) {
    TextAnchor anchor =
        RectangleEdge.isTopOrBottom(edge) ? TextAnchor.TOP_CENTER : TextAnchor.CENTER_RIGHT;
    return ticks.stream()
        .map(tick -> new NumberTick(tick.x(), tick.label(), anchor, anchor, 0))
        .toList();
  }

  static double room(Rectangle2D area, RectangleEdge edge) {
    return RectangleEdge.isTopOrBottom(edge) ? area.getWidth() / ACROSS : area.getHeight() / UP;
  }

  @Override
  public List<NumberTick> refreshTicks(
      Graphics2D graphics, AxisState state, Rectangle2D area, RectangleEdge edge) {
    return placed(ticks(getLowerBound(), getUpperBound(), room(area, edge), whole), edge);
  }
}

package umwelt.figure.drawing;

import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.font.FontRenderContext;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.chart.axis.AxisState;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;
import umwelt.figure.Figure;

/** An x axis with given ticks. Labels that would collide are turned upright, and then thinned. */
final class LabelledAxis extends NumberAxis {
  private static final long serialVersionUID = 1;
  private static final double GAP = 5;

  private final transient List<Figure.AxisTick> ticks;

  LabelledAxis(List<Figure.AxisTick> ticks, Font font, double width) {
    this.ticks = ticks;
    double span = ticks.get(ticks.size() - 1).x() - ticks.get(0).x();
    double margin = span == 0 ? 0.5 : 0.5 * span / (ticks.size() - 1);
    setRange(ticks.get(0).x() - margin, ticks.get(0).x() + span + margin);
    double widest =
        ticks.stream()
            .mapToDouble(
                tick ->
                    font.getStringBounds(tick.label(), new FontRenderContext(null, true, true))
                        .getWidth())
            .max()
            .orElseThrow();
    setVerticalTickLabels((widest + GAP) * ticks.size() > width);
  }

  @Override
  public List<NumberTick> refreshTicks(
      Graphics2D graphics, AxisState state, Rectangle2D area, RectangleEdge edge) {
    boolean upright = isVerticalTickLabels();
    int stride =
        upright
            ? (int) Math.ceil(ticks.size() * 1.2 * getTickLabelFont().getSize2D() / area.getWidth())
            : 1;
    TextAnchor anchor = upright ? TextAnchor.CENTER_RIGHT : TextAnchor.TOP_CENTER;
    return IntStream.iterate(0, i -> i < ticks.size(), i -> i + Math.max(1, stride))
        .mapToObj(ticks::get)
        .map(
            tick ->
                new NumberTick(tick.x(), tick.label(), anchor, anchor, upright ? -Math.PI / 2 : 0))
        .toList();
  }
}

package umwelt.figure.drawing;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.List;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.plot.SeriesRenderingOrder;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.LegendTitle;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.Layer;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import umwelt.figure.Figure;

/**
 * Makes a figure into a chart in the manner of a journal's: no frame, no grid, and the legend
 * outside the data.
 */
final class Charts {
  private static final float LINE_WIDTH = 1.3f;
  private static final Stroke THIN = new BasicStroke(0.6f);
  private static final Color CHANGE = new Color(0x999999);
  private static final double MARKER = 2.3;

  /** What the y axis and the margins take of the width. */
  private static final double BESIDE_DATA = 55;

  /** Below this width, as in one column of a journal, the legend is set tighter. */
  private static final double NARROW = 290;

  private Charts() {}

  static JFreeChart of(Figure figure, Font font, double width) {
    boolean whole =
        figure.lines().stream()
            .flatMap(line -> line.points().stream())
            .allMatch(point -> point.x() == Math.rint(point.x()));
    NumberAxis x =
        figure.xLog()
            ? new LogScale(figure.ticks())
            : figure.ticks().isEmpty()
                ? new EvenAxis(whole)
                : new LabelledAxis(figure.ticks(), font, width - BESIDE_DATA);
    NumberAxis y = figure.yLog() ? new LogScale(List.of()) : new EvenAxis(false);
    y.setAutoRangeIncludesZero(figure.isFlat() && !figure.yLog());
    dress(x, figure.xLabel(), font);
    dress(y, figure.yLabel(), font);
    x.setLowerMargin(0.025);
    x.setUpperMargin(0.025);
    XYPlot plot = new XYPlot(null, x, y, null);
    addLines(scaled(figure), width < NARROW ? 7 : 11, plot);
    addIntervals(scaled(figure), plot);
    limit(x, figure.xLimits(), figure.xLog());
    limit(y, figure.yLimits(), figure.yLog());
    plot.setSeriesRenderingOrder(SeriesRenderingOrder.FORWARD);
    plot.setBackgroundPaint(null);
    plot.setOutlineVisible(false);
    plot.setDomainGridlinesVisible(false);
    plot.setRangeGridlinesVisible(false);
    plot.setAxisOffset(RectangleInsets.ZERO_INSETS);
    plot.setInsets(new RectangleInsets(6, 1, 1, 12));
    figure
        .changes()
        .forEach(at -> plot.addDomainMarker(new ValueMarker(at, CHANGE, THIN), Layer.BACKGROUND));

    JFreeChart chart = new JFreeChart(null, font, plot, false);
    chart.setBackgroundPaint(Color.WHITE);
    chart
        .getRenderingHints()
        .put(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    chart
        .getRenderingHints()
        .put(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    LegendTitle legend = new LegendTitle(plot.getRenderer(0));
    legend.setItemFont(width < NARROW ? font.deriveFont(7.5f) : font);
    legend.setPosition(RectangleEdge.TOP);
    legend.setItemLabelPadding(new RectangleInsets(1, 1, 1, width < NARROW ? 3 : 9));
    if (!figure.title().isEmpty()) {
      chart.setTitle(new TextTitle(figure.title(), font.deriveFont(10f)));
    }
    if (!figure.selection().isEmpty()) {
      TextTitle selection = new TextTitle(figure.selection(), font);
      selection.setPaint(Color.DARK_GRAY);
      chart.addSubtitle(selection);
    }
    chart.addSubtitle(legend);
    return chart;
  }

  private static void limit(NumberAxis axis, List<Double> ends, boolean log) {
    if (!ends.isEmpty()) {
      axis.setRange(scaled(ends.get(0), log), scaled(ends.get(1), log));
    }
  }

  /** A log scale is drawn as a plain one of logarithms. */
  private static List<Figure.DataLine> scaled(Figure figure) {
    return figure.lines().stream()
        .map(
            line ->
                new Figure.DataLine(
                    line.label(),
                    line.drawn(),
                    line.style(),
                    line.points().stream()
                        .map(
                            point ->
                                new Figure.DataPoint(
                                    scaled(point.x(), figure.xLog()),
                                    scaled(point.y(), figure.yLog()),
                                    scaled(point.low(), figure.yLog()),
                                    scaled(point.high(), figure.yLog())))
                        .toList()))
        .toList();
  }

  private static double scaled(double value, boolean log) {
    return log ? Math.log10(value) : value;
  }

  private static void dress(NumberAxis axis, String label, Font font) {
    axis.setLabel(label);
    axis.setLabelFont(font);
    axis.setTickLabelFont(font);
    axis.setTickLabelInsets(new RectangleInsets(4, 4, axis instanceof LabelledAxis ? 1 : 4, 4));
    axis.setLabelInsets(new RectangleInsets(1, 2, 2, 1));
    axis.setAxisLinePaint(Color.BLACK);
    axis.setAxisLineStroke(THIN);
    axis.setTickMarkPaint(Color.BLACK);
    axis.setTickMarkStroke(THIN);
  }

  private static void addLines(List<Figure.DataLine> lines, double inLegend, XYPlot plot) {
    XYSeriesCollection data = new XYSeriesCollection();
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
    renderer.setDrawSeriesLineAsPath(true);
    renderer.setDrawOutlines(false);
    renderer.setLegendLine(new Line2D.Double(-inLegend, 0, inLegend, 0));
    renderer.setLegendItemLabelGenerator((unused, index) -> lines.get(index).label());
    for (int i = 0; i < lines.size(); i++) {
      Figure.DataLine line = lines.get(i);
      XYSeries series = new XYSeries(i, false);
      line.points().forEach(point -> series.add(point.x(), point.y(), false));
      data.addSeries(series);
      renderer.setSeriesPaint(i, Color.decode(line.style().colour()));
      renderer.setSeriesStroke(i, stroke(line.style().dashes()));
      renderer.setSeriesShape(
          i, marker(line.style().marker(), line.points().size() > 40 ? 0.65 * MARKER : MARKER));
      renderer.setSeriesLinesVisible(i, line.drawn() != Figure.Drawn.APART);
      renderer.setSeriesShapesVisible(i, line.drawn() != Figure.Drawn.CURVE);
      renderer.setSeriesVisibleInLegend(i, !line.label().isEmpty() && !line.points().isEmpty());
    }
    plot.setDataset(0, data);
    plot.setRenderer(0, renderer);
  }

  /** Later datasets are drawn first, so that no interval covers a line. */
  private static void addIntervals(List<Figure.DataLine> lines, XYPlot plot) {
    for (Figure.DataLine line : lines) {
      YIntervalSeries series = new YIntervalSeries("", false, true);
      line.points().stream()
          .filter(Figure.DataPoint::hasInterval)
          .forEach(point -> series.add(point.x(), point.y(), point.low(), point.high()));
      YIntervalSeriesCollection data = new YIntervalSeriesCollection();
      data.addSeries(series);
      XYLineAndShapeRenderer renderer = line.drawn() == Figure.Drawn.CURVE ? band() : bars();
      renderer.setSeriesPaint(0, Color.decode(line.style().colour()));
      renderer.setSeriesFillPaint(0, Color.decode(line.style().colour()));
      int index = plot.getDatasetCount();
      plot.setDataset(index, data);
      plot.setRenderer(index, renderer);
    }
  }

  private static XYLineAndShapeRenderer band() {
    DeviationRenderer band = new DeviationRenderer(false, false);
    band.setAlpha(0.22f);
    return band;
  }

  private static XYLineAndShapeRenderer bars() {
    XYErrorRenderer bars = new XYErrorRenderer();
    bars.setDrawXError(false);
    bars.setDefaultShapesVisible(false);
    bars.setErrorStroke(new BasicStroke(0.8f));
    bars.setCapLength(3);
    return bars;
  }

  private static Stroke stroke(List<Double> dashes) {
    float[] lengths = new float[dashes.size()];
    for (int i = 0; i < lengths.length; i++) {
      lengths[i] = LINE_WIDTH * dashes.get(i).floatValue();
    }
    return new BasicStroke(
        LINE_WIDTH,
        BasicStroke.CAP_BUTT,
        BasicStroke.JOIN_ROUND,
        1,
        lengths.length == 0 ? null : lengths,
        0);
  }

  private static Shape marker(String name, double radius) {
    return switch (name) {
      case "s" -> polygon(4, 45, 1.25 * radius);
      case "D" -> polygon(4, 0, 1.3 * radius);
      case "^" -> polygon(3, -90, 1.4 * radius);
      case "v" -> polygon(3, 90, 1.4 * radius);
      case "<" -> polygon(3, 180, 1.4 * radius);
      case ">" -> polygon(3, 0, 1.4 * radius);
      case "p" -> polygon(5, -90, 1.2 * radius);
      default -> new Ellipse2D.Double(-radius, -radius, 2 * radius, 2 * radius);
    };
  }

  private static Shape polygon(int corners, double firstDegrees, double radius) {
    Path2D path = new Path2D.Double();
    path.moveTo(radius, 0);
    for (int corner = 1; corner < corners; corner++) {
      double angle = 2 * Math.PI * corner / corners;
      path.lineTo(radius * Math.cos(angle), radius * Math.sin(angle));
    }
    path.closePath();
    path.transform(AffineTransform.getRotateInstance(Math.toRadians(firstDegrees)));
    return path;
  }
}

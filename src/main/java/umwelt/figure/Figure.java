package umwelt.figure;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import umwelt.model.BadInputException;

/**
 * All that one figure shows. The Python package draws the same record with Matplotlib.
 *
 * @param ticks the labelled places on the x axis; none to have them chosen
 * @param selection which of the folder's series and agents it shows; empty for all
 * @param xLimits the ends of the axis; none to have them chosen
 * @param changes the places on the x axis where the world changed
 */
public record Figure(
    String xLabel,
    String yLabel,
    List<AxisTick> ticks,
    List<Double> changes,
    List<DataLine> lines,
    String title,
    String selection,
    List<Double> xLimits,
    List<Double> yLimits,
    boolean xLog,
    boolean yLog) {
  Figure(
      String xLabel,
      String yLabel,
      List<AxisTick> ticks,
      List<Double> changes,
      List<DataLine> lines,
      String selection) {
    this(xLabel, yLabel, ticks, changes, lines, "", selection, List.of(), List.of(), false, false);
  }

  Figure withYLimits(double low, double high) {
    return new Figure(
        xLabel,
        yLabel,
        ticks,
        changes,
        lines,
        title,
        selection,
        xLimits,
        List.of(low, high),
        xLog,
        yLog);
  }

  Figure onLogScales(boolean x, boolean y) {
    return new Figure(
        xLabel, yLabel, ticks, changes, lines, title, selection, xLimits, yLimits, x, y);
  }

  /** With the user's words and limits. What it was selected from is said whatever the title. */
  public Figure labelled(FigureLabels given, Consumer<String> notes) {
    if ((xLog && !given.xLimits().isEmpty() && given.xLimits().get(0) <= 0)
        || (yLog && !given.yLimits().isEmpty() && given.yLimits().get(0) <= 0)) {
      throw new BadInputException("that axis has a log scale, so its limits must be above 0");
    } else if (!ticks.isEmpty() && !xLog && !given.xLimits().isEmpty()) {
      notes.accept("--x-limits has no effect, because that axis has names and no numbers");
    }
    return new Figure(
        FigureLabels.or(given.x(), xLabel),
        FigureLabels.or(given.y(), yLabel),
        ticks,
        changes,
        lines,
        given.title(),
        selection,
        given.xLimits().isEmpty() || (!ticks.isEmpty() && !xLog) ? xLimits : given.xLimits(),
        given.yLimits().isEmpty() ? yLimits : given.yLimits(),
        xLog,
        yLog);
  }

  /** A place on the x axis, with its label. */
  public record AxisTick(double x, String label) {}

  /** A value with its 95% interval, whose ends are NaN where it has none. */
  public record DataPoint(double x, double y, double low, double high) {
    DataPoint(double x, double y) {
      this(x, y, Double.NaN, Double.NaN);
    }

    public boolean hasInterval() {
      return Double.isFinite(low) && Double.isFinite(high);
    }
  }

  /** How a line's points are drawn. */
  public enum Drawn {
    /** Joined, with the intervals as a band. */
    CURVE,
    /** Joined and marked, with the intervals as bars. */
    JOINED,
    /** Only marked, with the intervals as bars. */
    APART
  }

  /** One series. An empty label keeps it out of the legend. */
  public record DataLine(String label, Drawn drawn, LineStyle style, List<DataPoint> points) {
    public DataLine {
      points =
          points.stream()
              .filter(point -> Double.isFinite(point.x) && Double.isFinite(point.y))
              .toList();
    }
  }

  /**
   * Whether its curves vary by little more than their intervals are wide. The y axis then takes in
   * 0, so that noise is not magnified to look like an effect.
   */
  public boolean isFlat() {
    List<DataPoint> points = lines.stream().flatMap(line -> line.points.stream()).toList();
    DoubleSummaryStatistics means = points.stream().mapToDouble(DataPoint::y).summaryStatistics();
    double width =
        points.stream().mapToDouble(point -> point.high - point.low).average().orElse(Double.NaN);
    return lines.stream().allMatch(line -> line.drawn == Drawn.CURVE)
        && means.getMax() - means.getMin() < 1.3 * width;
  }

  /** All the text that it shows, but for the numbers on its axes. */
  public String text() {
    return title
        + selection
        + xLabel
        + yLabel
        + Stream.concat(ticks.stream().map(AxisTick::label), lines.stream().map(DataLine::label))
            .collect(Collectors.joining());
  }
}

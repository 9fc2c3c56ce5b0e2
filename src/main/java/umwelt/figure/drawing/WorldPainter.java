package umwelt.figure.drawing;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.geom.RectangularShape;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.figure.WorldFigure;

/** Draws a world's panels under its title, with the key to its colours below them. */
final class WorldPainter {
  private static final double LINE = 12;
  private static final double GAP = 6;
  private static final double SCALE_WIDTH = 48;
  private static final Color FAINT = new Color(0x5a6470);

  private final WorldFigure figure;
  private final Font font;
  private final FigureSize size;
  private final List<Color> palette;

  WorldPainter(WorldFigure figure, Font font, FigureSize size) {
    this.figure = figure;
    this.font = font;
    this.size = size;
    palette = figure.palette().stream().map(Color::decode).toList();
  }

  void paint(Graphics2D graphics, List<WorldFigure.WorldPanel> panels) {
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    graphics.setColor(Color.WHITE);
    graphics.fill(new Rectangle2D.Double(0, 0, size.width(), size.height()));
    double left = figure.yLabel().isEmpty() ? GAP / 2 : LINE + GAP;
    double above =
        (figure.title().isEmpty() ? 0 : LINE + 3) + (figure.selection().isEmpty() ? 0 : LINE);
    double below = keys(null, 0) + (figure.xLabel().isEmpty() ? 0 : LINE);
    double width = size.width() - left - GAP / 2;
    double height = size.height() - above - below - GAP;
    int columns =
        IntStream.rangeClosed(1, panels.size())
            .boxed()
            .max(Comparator.comparingDouble(count -> scale(width, height, count, panels.size())))
            .orElse(1);
    double scale = Math.max(1e-6, scale(width, height, columns, panels.size()));
    double pitch = extent(0) * scale + GAP;
    double rise = extent(1) * scale + LINE + GAP / 2;
    double used = Math.ceil((double) panels.size() / columns) * rise;
    double top = above + (height - used + GAP) / 2;
    centred(
        graphics,
        figure.title(),
        font.deriveFont(10f),
        Color.BLACK,
        size.width() / 2,
        top - above + LINE - 1);
    centred(graphics, figure.selection(), font, FAINT, size.width() / 2, top - 2);
    left += (width - columns * pitch + GAP) / 2;
    for (int i = 0; i < panels.size(); i++) {
      int row = i / columns;
      Rectangle2D area =
          new Rectangle2D.Double(
              left + i % columns * pitch,
              top + row * rise + LINE,
              extent(0) * scale,
              extent(1) * scale);
      centred(
          graphics, panels.get(i).label(), font, Color.BLACK, area.getCenterX(), area.getY() - 3);
      panel(graphics, panels.get(i), area, scale);
    }
    centred(graphics, figure.xLabel(), font, Color.BLACK, size.width() / 2, top + used + LINE - 4);
    AffineTransform upright = graphics.getTransform();
    graphics.rotate(-Math.PI / 2);
    centred(graphics, figure.yLabel(), font, Color.BLACK, -(top + used / 2), left - GAP);
    graphics.setTransform(upright);
    keys(graphics, top + used + (figure.xLabel().isEmpty() ? 0 : LINE));
  }

  private double scale(double width, double height, int columns, int panels) {
    double rows = Math.ceil((double) panels / columns);
    return Math.min(
        ((width + GAP) / columns - GAP) / extent(0), (height / rows - LINE - GAP / 2) / extent(1));
  }

  private double extent(int axis) {
    return figure.view().get(2 * axis + 1) - figure.view().get(2 * axis);
  }

  private void panel(
      Graphics2D graphics, WorldFigure.WorldPanel panel, Rectangle2D area, double scale) {
    DoubleUnaryOperator x = at -> area.getX() + (at - figure.view().get(0)) * scale;
    DoubleUnaryOperator y = at -> area.getMaxY() - (at - figure.view().get(2)) * scale;
    Shape clip = graphics.getClip();
    graphics.clip(area);
    // One shape for each colour keeps the file small.
    Map<Short, Path2D> shapes = new TreeMap<>();
    short[] cells = panel.cells();
    for (int cell = 0, end = 1; cell < cells.length; cell = end++) {
      while (end % figure.columns() != 0 && cells[end] == cells[cell]) {
        end++;
      }
      int row = cell / figure.columns();
      // Neighbours overlap by a hair, or a seam would show between them.
      shapes
          .computeIfAbsent(cells[cell], colour -> new Path2D.Float())
          .append(
              new Rectangle2D.Double(
                  x.applyAsDouble(cell % figure.columns() - 0.5),
                  y.applyAsDouble(row + 0.5),
                  (end - cell) * scale + 0.15,
                  scale + 0.15),
              false);
    }
    fill(graphics, shapes);
    Path2D links = new Path2D.Float();
    for (int i = 0; i < panel.links().length; i += 2) {
      links.moveTo(
          x.applyAsDouble(panel.xs()[panel.links()[i]]),
          y.applyAsDouble(panel.ys()[panel.links()[i]]));
      links.lineTo(
          x.applyAsDouble(panel.xs()[panel.links()[i + 1]]),
          y.applyAsDouble(panel.ys()[panel.links()[i + 1]]));
    }
    graphics.setColor(new Color(0x9aa2ab));
    graphics.setStroke(
        new BasicStroke(
            (float) Math.max(0.05, Math.min(0.6, 8 / Math.sqrt(panel.links().length + 1.0)))));
    graphics.draw(links);
    double radius = Math.max(0.4, figure.radius() * scale);
    for (int agent = 0; agent < panel.colours().length; agent++) {
      RectangularShape dot = radius < 1 ? new Rectangle2D.Double() : new Ellipse2D.Double();
      dot.setFrame(
          x.applyAsDouble(panel.xs()[agent]) - radius,
          y.applyAsDouble(panel.ys()[agent]) - radius,
          2 * radius,
          2 * radius);
      shapes
          .computeIfAbsent(panel.colours()[agent], colour -> new Path2D.Float())
          .append(dot, false);
    }
    fill(graphics, shapes);
    graphics.setClip(clip);
    if (figure.framed()) {
      graphics.setColor(FAINT);
      graphics.setStroke(new BasicStroke(0.5f));
      graphics.draw(area);
    }
  }

  private void fill(Graphics2D graphics, Map<Short, Path2D> shapes) {
    shapes.remove((short) -1);
    shapes.forEach(
        (colour, shape) -> {
          graphics.setColor(palette.get(colour));
          graphics.fill(shape);
        });
    shapes.clear();
  }

  /** Draws them from this height down, or only measures them. Returns the height that they take. */
  private double keys(@Nullable Graphics2D graphics, double top) {
    double x = GAP;
    double y = top + LINE - 2;
    for (WorldFigure.ColourKey key : figure.keys()) {
      for (int i = 0; i < (key.scale() ? 1 : key.labels().size()); i++) {
        String before =
            (i == 0 && !key.name().isEmpty() ? key.name() + ":  " : "")
                + (key.scale() ? key.labels().get(0) + " " : "");
        String after = " " + key.labels().get(key.scale() ? 1 : i);
        double mark = key.scale() ? SCALE_WIDTH : 7;
        double width = width(before, font) + mark + width(after, font);
        if (x > GAP && x + width > size.width()) {
          x = GAP;
          y += LINE;
        }
        if (graphics != null) {
          text(graphics, before, font, Color.BLACK, x, y);
          swatch(
              graphics, key, i, new Rectangle2D.Double(x + width(before, font), y - 6.5, mark, 7));
          text(graphics, after, font, Color.BLACK, x + width(before, font) + mark + 2, y);
        }
        x += width + GAP + 2;
      }
      x += GAP;
    }
    return y - top + 2;
  }

  private void swatch(Graphics2D graphics, WorldFigure.ColourKey key, int label, Rectangle2D area) {
    List<Integer> colours = key.scale() ? key.colours() : List.of(key.colours().get(label));
    for (int i = 0; i < colours.size(); i++) {
      RectangularShape part =
          key.scale() || key.ofCells() ? new Rectangle2D.Double() : new Ellipse2D.Double();
      part.setFrame(
          area.getX() + i * area.getWidth() / colours.size(),
          area.getY(),
          area.getWidth() * (colours.size() - i) / colours.size(),
          area.getHeight());
      graphics.setColor(palette.get(colours.get(i)));
      graphics.fill(part);
    }
    if (key.ofCells()) {
      graphics.setColor(FAINT);
      graphics.setStroke(new BasicStroke(0.3f));
      graphics.draw(area);
    }
  }

  /** It is set smaller if it would not fit. */
  private void centred(
      Graphics2D graphics, String text, Font face, Color colour, double x, double y) {
    Font fitting =
        face.deriveFont(
            (float)
                (face.getSize2D()
                    * Math.min(1, (size.width() - GAP) / Math.max(1, width(text, face)))));
    text(graphics, text, fitting, colour, x - width(text, fitting) / 2, y);
  }

  private static void text(
      Graphics2D graphics, String text, Font face, Color colour, double x, double y) {
    if (!text.isBlank()) {
      graphics.setFont(face);
      graphics.setColor(colour);
      graphics.drawString(text.strip(), (float) x, (float) y);
    }
  }

  private static double width(String text, Font face) {
    return face.getStringBounds(text, new FontRenderContext(null, true, true)).getWidth();
  }
}

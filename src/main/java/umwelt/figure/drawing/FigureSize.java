package umwelt.figure.drawing;

import java.awt.image.BufferedImage;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import umwelt.model.BadInputException;

/**
 * A figure's size on the page, in points of 1/72 inch, and its pixels for an inch in a PNG file.
 */
public record FigureSize(double width, double height, int dpi) {
  private static final Pattern SIZE =
      Pattern.compile("([0-9]*\\.?[0-9]+) ?(?:mm|cm|in)? ?[x×] ?([0-9]*\\.?[0-9]+) ?(mm|cm|in)?");
  private static final double SMALLEST = 100;
  private static final double LARGEST = 72 * 50;
  private static final double MOST_PIXELS = 6e7;

  /** Reads such as 89x60mm. Without a unit the numbers are inches. */
  public static FigureSize parse(String text, int dpi) {
    Matcher size = SIZE.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!size.matches()) {
      throw new BadInputException(
          "--size " + text + ": expected a width and a height, as in 89x60mm or 6x4in");
    }
    double unit =
        "mm".equals(size.group(3)) ? 72 / 25.4 : "cm".equals(size.group(3)) ? 72 / 2.54 : 72;
    double width = unit * Double.parseDouble(size.group(1));
    double height = unit * Double.parseDouble(size.group(2));
    if (Math.min(width, height) < SMALLEST || Math.max(width, height) > LARGEST) {
      throw new BadInputException(
          "--size "
              + text
              + ": each side must lie between 36 mm and 50 inches. Without mm or cm, the numbers are inches");
    }
    if (dpi < 30) {
      throw new BadInputException("--dpi must be at least 30");
    }
    return new FigureSize(width, height, dpi);
  }

  BufferedImage blankImage() {
    double scale = dpi / 72.0;
    if (width * height * scale * scale > MOST_PIXELS) {
      throw new BadInputException(
          "that picture would have over 60 million pixels. Lower --dpi, or write SVG or PDF");
    }
    return new BufferedImage(
        (int) Math.round(width * scale),
        (int) Math.round(height * scale),
        BufferedImage.TYPE_INT_RGB);
  }
}

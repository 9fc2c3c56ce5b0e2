package umwelt.figure;

import java.util.List;
import java.util.Locale;

/**
 * How one series looks. Each has dashes and a marker of its own, so none is told by colour alone.
 *
 * @param colour as #rrggbb
 * @param dashes the lengths of dashes and gaps, in line widths; none for a solid line
 * @param marker Matplotlib's name for its shape
 */
public record LineStyle(String colour, List<Double> dashes, String marker) {
  /**
   * Okabe and Ito's colours, which stay apart under colour blindness. Dark and light ones
   * alternate.
   */
  private static final List<LineStyle> APART =
      List.of(
          new LineStyle("#0072b2", List.of(), "o"),
          new LineStyle("#e69f00", List.of(4.0, 1.5), "s"),
          new LineStyle("#000000", List.of(1.0, 1.3), "^"),
          new LineStyle("#56b4e9", List.of(5.0, 1.3, 1.0, 1.3), "D"),
          new LineStyle("#d55e00", List.of(9.0, 2.0), "v"),
          new LineStyle("#009e73", List.of(2.2, 2.2), "<"),
          new LineStyle("#cc79a7", List.of(5.0, 1.3, 1.0, 1.3, 1.0, 1.3), ">"),
          new LineStyle("#777777", List.of(1.0, 3.0), "p"));

  /** Viridis without its palest end. It grows lighter all the way. */
  private static final int[] RAMP = {0x440154, 0x414487, 0x2a788e, 0x22a884, 0x63b82e};

  static final int MOST = APART.size();

  static final LineStyle OF_DATA = new LineStyle("#333333", List.of(), "o");
  static final LineStyle OF_GUIDE = new LineStyle("#999999", List.of(3.0, 2.0), "o");

  static LineStyle of(int index) {
    return APART.get(index % MOST);
  }

  /** For series that stand in an order, such as the values of one number. */
  static LineStyle ordered(int index, int count) {
    return new LineStyle(shade(RAMP, index / (count - 1.0)), of(index).dashes, of(index).marker);
  }

  /** The colour at a share of the way along a ramp. */
  static String shade(int[] ramp, double share) {
    double place = (ramp.length - 1.0) * share;
    int below = Math.min(ramp.length - 2, (int) place);
    int rgb = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (ramp[below] >> shift) & 255;
      int to = (ramp[below + 1] >> shift) & 255;
      rgb |= (int) Math.round(from + (to - from) * (place - below)) << shift;
    }
    return String.format(Locale.ROOT, "#%06x", rgb);
  }
}

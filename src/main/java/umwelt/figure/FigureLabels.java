package umwelt.figure;

import java.util.List;
import java.util.stream.Stream;
import umwelt.model.BadInputException;

/**
 * What the user has said about a figure's text and axes. An empty one is left as it is.
 *
 * @param xLimits the two ends, or none
 */
public record FigureLabels(
    String title, String x, String y, List<Double> xLimits, List<Double> yLimits) {

  /** Reads such as 0,1. */
  public static List<Double> limits(String flag, String typed) {
    List<Double> ends =
        typed.isEmpty()
            ? List.of()
            : Stream.of(typed.split("[,:]", -1))
                .map(end -> ChosenSeries.number(end.strip()))
                .toList();
    if (!ends.isEmpty()
        && !(ends.size() == 2
            && ends.get(0) < ends.get(1)
            && Double.isFinite(ends.get(1) - ends.get(0)))) {
      throw new BadInputException(
          flag + " " + typed + ": expected the lower and the upper end, as in 0,1");
    }
    return ends;
  }

  static String or(String given, String usual) {
    return given.isEmpty() ? usual : given;
  }
}

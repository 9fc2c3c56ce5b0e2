package umwelt.figure;

import java.util.List;
import java.util.stream.Collectors;

/**
 * A world at some steps. The Python package draws the same record with Matplotlib. Colours are
 * positions in the palette, and −1 is none.
 *
 * @param view the left, right, bottom and top of what is shown
 * @param columns of its grid of cells, or 0
 * @param radius an agent's
 * @param framed whether it is a space, and not only the layout of a network
 */
public record WorldFigure(
    String title,
    String selection,
    String xLabel,
    String yLabel,
    List<Double> view,
    int columns,
    double radius,
    boolean framed,
    List<String> palette,
    List<ColourKey> keys,
    List<WorldPanel> panels) {
  /** What the colours of agents or of cells mean. A scale has two labels, for its ends. */
  public record ColourKey(
      String name, boolean ofCells, boolean scale, List<String> labels, List<Integer> colours) {}

  /**
   * One step.
   *
   * @param cells row by row from the south
   * @param links pairs of agents
   */
  public record WorldPanel(
      String label, short[] cells, float[] xs, float[] ys, short[] colours, int[] links) {}

  public String text() {
    return title
        + selection
        + xLabel
        + yLabel
        + keys.stream()
            .map(key -> key.name + String.join("", key.labels))
            .collect(Collectors.joining());
  }
}

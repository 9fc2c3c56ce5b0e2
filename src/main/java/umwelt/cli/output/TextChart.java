package umwelt.cli.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import umwelt.model.Numbers;

/** Learning curves drawn in characters. Episodes that share a column are averaged. */
final class TextChart {
  static final String MARKS = "●○+x▲□";

  private static final int WIDTH = 64;
  private static final int HEIGHT = 11;

  private record Line(String name, double[] sums, int[] counts) {
    double at(int column) {
      return sums[column] / counts[column];
    }
  }

  private final int episodes;
  private final String unit;
  private final List<Line> curves = new ArrayList<>();

  /** It may go by step instead, as the {@code unit} says. */
  TextChart(int episodes, String unit) {
    this.unit = unit;
    this.episodes = episodes;
  }

  int size() {
    return curves.size();
  }

  void begin(String name) {
    curves.add(new Line(name, new double[WIDTH], new int[WIDTH]));
  }

  /** Adds a point to the latest curve. */
  void add(int episode, double value) {
    if (!Double.isNaN(value)) {
      Line curve = curves.get(curves.size() - 1);
      curve.sums[columnOf(episode)] += value;
      curve.counts[columnOf(episode)]++;
    }
  }

  void print(Terminal terminal, String title, List<Integer> changes) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (Line curve : curves) {
      for (int column = 0; column < WIDTH; column++) {
        low = curve.at(column) < low ? curve.at(column) : low;
        high = curve.at(column) > high ? curve.at(column) : high;
      }
    }
    if (low > high) {
      return;
    }
    double span = high > low ? high - low : 1;
    char[][] canvas = new char[HEIGHT][WIDTH];
    for (char[] row : canvas) {
      Arrays.fill(row, ' ');
      changes.forEach(episode -> row[columnOf(episode)] = '┊');
    }
    StringBuilder legend = new StringBuilder();
    for (int i = curves.size() - 1; i >= 0; i--) {
      for (int column = 0; column < WIDTH; column++) {
        double share = (curves.get(i).at(column) - low) / span;
        if (!Double.isNaN(share)) {
          canvas[(int) Math.round(share * (HEIGHT - 1))][column] = MARKS.charAt(i);
        }
      }
      String separator = curves.get(i).name.length() > 18 ? "\n" + " ".repeat(10) : "   ";
      legend.insert(0, MARKS.charAt(i) + " " + curves.get(i).name + separator);
    }
    terminal.print(title);
    for (int row = HEIGHT - 1; row >= 0; row--) {
      String label = row % 5 == 0 ? TextTable.fixed(low + span * row / (HEIGHT - 1)) + " ┤" : "│";
      terminal.print(
          (" ".repeat(Math.max(0, 10 - label.length())) + label + new String(canvas[row]))
              .stripTrailing());
    }
    String last = Numbers.count(episodes);
    terminal.print(" ".repeat(9) + "└" + "─".repeat(WIDTH));
    terminal.print(
        " ".repeat(10)
            + "1"
            + " ".repeat(27)
            + unit
            + " ".repeat(WIDTH - 28 - unit.length() - last.length())
            + last);
    terminal.print(
        (" ".repeat(10) + legend + (changes.isEmpty() ? "" : "┊ change")).stripTrailing());
  }

  private int columnOf(int episode) {
    return (int) Math.round((episode - 1.0) * (WIDTH - 1) / Math.max(1, episodes - 1));
  }
}

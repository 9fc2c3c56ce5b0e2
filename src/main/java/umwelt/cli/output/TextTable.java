package umwelt.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Lines cells up in columns: the first few to the left, and the rest, the numbers, to the right.
 */
public final class TextTable {
  private final int textColumns;
  private final List<List<String>> rows = new ArrayList<>();

  public TextTable(int textColumns, List<String> header) {
    this.textColumns = textColumns;
    rows.add(header);
  }

  static String fixed(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "" : value > 0 ? "inf" : "-inf";
    }
    String text = String.format(Locale.ROOT, Math.abs(value) < 1e7 ? "%.3f" : "%.3e", value);
    return text.equals("-0.000") ? "0.000" : text;
  }

  public void add(List<String> row) {
    rows.add(row);
  }

  public void print(Terminal terminal, String indent) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder(indent);
      for (int i = 0; i < row.size(); i++) {
        String padding = " ".repeat(widths[i] - row.get(i).length());
        line.append(i < textColumns ? row.get(i) + padding : padding + row.get(i)).append("  ");
      }
      terminal.print(line.toString().stripTrailing());
    }
  }
}

package umwelt.formats.table;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import umwelt.formats.source.Numerals;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;

/** Reads a table's numbers. Its other numbers decide whether 1,234 is above a thousand. */
final class DecimalMark {
  private static final Pattern EITHER = Pattern.compile("[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}");

  private final Separator separator;
  private boolean point;
  private boolean comma;
  private boolean doubted;

  DecimalMark(Stream<TableRow> rows, Separator separator) {
    this.separator = separator;
    rows.filter(row -> !row.isMarked())
        .flatMap(row -> row.cells().stream())
        .filter(cell -> !Cells.isDigits(cell) && Cells.isNumber(cell))
        .map(DecimalMark::plain)
        .filter(cell -> !isAmbiguous(cell))
        .forEach(
            cell -> {
              point |= decimalMark(cell) == '.';
              comma |= decimalMark(cell) == ',';
            });
  }

  /** Whether the cell's one mark could part decimals or thousands. */
  static boolean isAmbiguous(String cell) {
    return EITHER.matcher(plain(cell)).matches();
  }

  /** For a cell that is not ambiguous. */
  static double parse(String cell) {
    String text = plain(cell);
    if (!Cells.isNumber(text)) {
      return Numerals.parse(text);
    }
    return Numerals.parse(
        switch (decimalMark(text)) {
          case ',' -> text.replace(".", "").replace(',', '.');
          case '.' -> text.replace(",", "");
          default -> text;
        });
  }

  double parseAmbiguous(String cell, Source source, int line) {
    String text = plain(cell);
    boolean hasComma = text.contains(",");
    String decimal = text.replace(',', '.');
    String thousands = text.replaceAll("[.,]", "");
    String readings = Source.quote(cell) + " may be " + decimal + " or " + thousands;
    boolean own = hasComma ? comma : point;
    boolean other = hasComma ? point : comma;
    if (separator == Separator.COMMA && (!hasComma || (!own && other))) {
      return Numerals.parse(hasComma ? thousands : decimal);
    } else if (!own && (other || separator == Separator.COMMA)) {
      throw new BadInputException(
          readings + ". Write all numbers with one decimal mark, and none between thousands");
    } else if (!own && hasComma && separator != Separator.SEMICOLON && !doubted) {
      doubted = true;
      source.note(line, readings + ", and is read as " + decimal);
    }
    return Numerals.parse(decimal);
  }

  /** A mark that comes twice parts thousands, so the other is the decimal one. */
  private static char decimalMark(String number) {
    int last = Math.max(number.lastIndexOf('.'), number.lastIndexOf(','));
    if (last < 0) {
      return ' ';
    }
    char mark = number.charAt(last);
    boolean thousands = number.indexOf(mark) < last && number.length() - last == 4;
    return !thousands ? mark : mark == '.' ? ',' : '.';
  }

  private static String plain(String cell) {
    return cell.replace('−', '-').replace('–', '-');
  }
}

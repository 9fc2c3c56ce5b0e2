package umwelt.formats.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import umwelt.model.BadInputException;
import umwelt.model.HeapBudget;
import umwelt.model.Names;

/** Turns a sheet of an .xlsx file into text with tabs, whose lines are the sheet's rows. */
public final class Workbook {
  private static final int MOST_ROWS = 1 << 20;

  /** A small archive can unpack to any size, and the text is copied as it grows. */
  private static final long MOST_CHARACTERS = Math.min(1 << 29, HeapBudget.total() / 8);

  private Workbook() {}

  /** Whether the bytes are a zip archive with a workbook's folder in it. */
  public static boolean is(byte[] bytes) {
    return bytes.length > 4
        && ReadableWorkbook.isOOXMLZipHeader(bytes)
        && new String(bytes, StandardCharsets.ISO_8859_1).contains("xl/workbook.xml");
  }

  /**
   * The text of one sheet.
   *
   * @param sheet its name or its number from 1; null for the only visible one that has cells
   * @param key the setting that chooses a sheet, for messages
   */
  public static String text(byte[] bytes, @Nullable String sheet, String key) {
    boolean styled = new String(bytes, StandardCharsets.ISO_8859_1).contains("xl/styles.xml");
    try (ReadableWorkbook book =
        new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(styled, true))) {
      List<Sheet> sheets = book.getSheets().toList();
      return text(sheet == null ? onlySheet(sheets, key) : named(sheets, sheet));
    } catch (BadInputException fault) {
      throw fault;
    } catch (IOException | RuntimeException damaged) {
      throw new BadInputException(
          "this workbook is damaged, or of a kind that cannot be read. Save it again as .xlsx, or"
              + " as CSV");
    } catch (OutOfMemoryError full) {
      throw tooLarge();
    }
  }

  private static Sheet named(List<Sheet> sheets, String typed) {
    List<String> names = sheets.stream().map(Sheet::getName).toList();
    int number = typed.matches("[1-9][0-9]{0,3}") ? Integer.parseInt(typed) : 0;
    return Names.find(typed, names) < 0 && number > 0 && number <= sheets.size()
        ? sheets.get(number - 1)
        : sheets.get(Names.require(typed, names, "a sheet of this workbook"));
  }

  private static Sheet onlySheet(List<Sheet> sheets, String key) throws IOException {
    List<Sheet> filled = new ArrayList<>();
    for (Sheet sheet : sheets) {
      try (Stream<Row> rows = sheet.openStream()) {
        if (sheet.getVisibility() == SheetVisibility.VISIBLE
            && rows.flatMap(Row::stream).anyMatch(cell -> !text(cell).isEmpty())) {
          filled.add(sheet);
        }
      }
    }
    if (filled.size() != 1) {
      throw new BadInputException(
          filled.isEmpty()
              ? "this workbook is empty"
              : "this workbook has the sheets %s. Say which to read, with %s = NAME"
                  .formatted(Names.list(filled.stream().map(Sheet::getName).toList()), key));
    }
    return filled.get(0);
  }

  private static String text(Sheet sheet) throws IOException {
    StringBuilder text = new StringBuilder();
    int line = 1;
    try (Stream<Row> rows = sheet.openStream()) {
      for (Row row : (Iterable<Row>) rows::iterator) {
        for (; line < Math.min(row.getRowNum(), MOST_ROWS); line++) {
          text.append('\n');
        }
        for (int column = 0; column < row.getCellCount(); column++) {
          String cell = text(row.getCell(column)).replaceAll("[\\t\\r\\n]+", " ");
          text.append(column == 0 ? "" : "\t")
              .append(cell.contains("\"") ? '"' + cell.replace("\"", "\"\"") + '"' : cell);
          if (text.length() > MOST_CHARACTERS) {
            throw tooLarge();
          }
        }
        text.append('\n');
        line++;
      }
    }
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  private static String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    } else if (cell.getValue() instanceof Boolean truth) {
      return truth ? "TRUE" : "FALSE";
    } else if (cell.getValue() instanceof BigDecimal number) {
      if (isDate(cell.getDataFormatString())) {
        LocalDateTime time = cell.asDate();
        return time.format(
            time.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? DateTimeFormatter.ISO_LOCAL_DATE
                : DateTimeFormatter.ISO_LOCAL_DATE_TIME);
      }
      BigDecimal shortest = BigDecimal.valueOf(number.doubleValue()).stripTrailingZeros();
      return Math.abs(shortest.scale()) < 20 ? shortest.toPlainString() : shortest.toString();
    }
    // A formula that was never worked out must not pass for an empty cell.
    boolean unknown = cell.getValue() == null && cell.getFormula() != null;
    return unknown && !(cell.getRawValue() != null && cell.getFormula().contains("\"\""))
        ? "=" + cell.getFormula()
        : cell.getText();
  }

  private static boolean isDate(@Nullable String format) {
    return format != null
        && format.replaceAll("\"[^\"]*+\"|\\[[^]]*+]|\\\\.", "").matches("(?i).*[dy].*");
  }

  private static BadInputException tooLarge() {
    return new BadInputException(
        "this sheet needs more memory than Java was given. Try java " + HeapBudget.flagBeyond(0));
  }
}

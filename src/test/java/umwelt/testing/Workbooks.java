package umwelt.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes small .xlsx files. */
public final class Workbooks {
  private Workbooks() {}

  /**
   * Takes a name and then rows for each sheet. Rows are parted by / and cells by commas. A number
   * after @ is a date, and a cell after = a formula without a value.
   */
  public static byte[] of(String... sheets) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    StringBuilder names = new StringBuilder();
    StringBuilder parts = new StringBuilder();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (int i = 0; i < sheets.length; i += 2) {
        names.append("<sheet name='%s' sheetId='%d' r:id='s%d'/>".formatted(sheets[i], i + 1, i));
        parts.append("<Relationship Id='s%d' Target='sheet%d.xml'/>".formatted(i, i));
        put(zip, "xl/sheet" + i + ".xml", sheet(sheets[i + 1]));
      }
      put(
          zip,
          "[Content_Types].xml",
          "<Types><Override PartName='/xl/styles.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml'/></Types>");
      put(
          zip,
          "xl/styles.xml",
          "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>");
      put(zip, "xl/_rels/workbook.xml.rels", "<Relationships>" + parts + "</Relationships>");
      put(
          zip,
          "xl/workbook.xml",
          "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets>"
              + names
              + "</sheets></workbook>");
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
    return bytes.toByteArray();
  }

  private static String sheet(String rows) {
    StringBuilder xml = new StringBuilder("<worksheet><sheetData>");
    int number = 0;
    for (String row : rows.split("/", -1)) {
      number++;
      if (!row.isEmpty()) {
        xml.append("<row r='").append(number).append("'>");
        for (String cell : row.split(",", -1)) {
          xml.append(cell(cell));
        }
        xml.append("</row>");
      }
    }
    return xml + "</sheetData></worksheet>";
  }

  private static String cell(String cell) {
    if (cell.startsWith("@")) {
      return "<c s='1'><v>" + cell.substring(1) + "</v></c>";
    } else if (cell.startsWith("=")) {
      return "<c><f>" + cell.substring(1) + "</f></c>";
    }
    return cell.matches("[-0-9.]*")
        ? "<c><v>" + cell + "</v></c>"
        : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>";
  }

  private static void put(ZipOutputStream zip, String name, String xml) throws IOException {
    zip.putNextEntry(new ZipEntry(name));
    zip.write(xml.getBytes(UTF_8));
  }
}

package umwelt.figure.drawing;

import com.lowagie.text.pdf.BaseFont;
import java.awt.Font;
import java.awt.FontFormatException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The font of a figure. Liberation Sans comes with OpenPDF, and has the widths of Arial and
 * Helvetica, so a figure is laid out alike on every machine.
 *
 * @param embedded null where the text needs letters that only the machine's own fonts have
 */
record Typeface(Font font, @Nullable BaseFont embedded) {
  private static final String FILE = "/font-fallback/LiberationSans-Regular.ttf";
  private static final float POINTS = 8.5f;

  static Typeface forText(String text) throws IOException {
    byte[] bytes;
    try (InputStream in = BaseFont.class.getResourceAsStream(FILE)) {
      bytes = Objects.requireNonNull(in).readAllBytes();
    }
    Font font = load(bytes);
    return font.canDisplayUpTo(text) >= 0
        ? new Typeface(new Font(Font.SANS_SERIF, Font.PLAIN, 1).deriveFont(POINTS), null)
        : new Typeface(
            font, BaseFont.createFont(FILE, BaseFont.IDENTITY_H, true, false, bytes, null));
  }

  /**
   * Java loads no font at all on a machine without any, unless it is given an empty list of them.
   */
  private static Font load(byte[] bytes) throws IOException {
    try {
      return create(bytes);
    } catch (IOException | InternalError noSystemFonts) {
      Path list = Files.createTempFile("umwelt", ".properties");
      list.toFile().deleteOnExit();
      Files.writeString(list, "version=1\nsequence.allfonts=default\n");
      System.setProperty("sun.awt.fontconfig", list.toString());
      try {
        return create(bytes);
      } catch (IOException | InternalError | LinkageError stillNot) {
        throw new IOException(
            "this Java cannot draw text. Install FreeType and HarfBuzz, or a Java runtime that is not headless",
            stillNot);
      }
    }
  }

  private static Font create(byte[] bytes) throws IOException {
    try {
      return Font.createFont(Font.TRUETYPE_FONT, new ByteArrayInputStream(bytes))
          .deriveFont(POINTS);
    } catch (FontFormatException damaged) {
      throw new IOException(damaged);
    }
  }
}

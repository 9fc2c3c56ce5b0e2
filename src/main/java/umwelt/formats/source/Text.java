package umwelt.formats.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import umwelt.model.BadInputException;

/** Turns a file's bytes into text, whichever editor saved it. */
public final class Text {
  private static final int SNIFFED = 400;
  private static final Pattern FENCE = Pattern.compile("```\\w*+(?=\\n)");

  /** By the bytes that they begin with. */
  private static final Map<String, String> OTHER_FORMATS =
      Map.of(
          "{\\rtf", "rich text (RTF). Save it as plain text, in UTF-8",
          "PK\3\4",
              "a spreadsheet, a word processor's document or a zip archive. Save it as plain text, or a table as CSV",
          "\u00D0\u00CF\u0011\u00E0",
              "an Excel or Word document. Save it as plain text, or a table as CSV",
          "%PDF-", "a PDF document. Copy its text into a plain text file",
          "\u001F\u008B", "a gzip archive. Unpack it first",
          "\u0093NUMPY", "a NumPy array. Write it as JSON, or use umwelt.export_agent",
          "MATLAB 5.0 MAT", "a MATLAB file. Write its arrays as JSON, with jsonencode");

  private Text() {}

  /**
   * Reads UTF-8, UTF-16, UTF-32 or Windows-1252. Lines then end in \n, and accents are composed.
   */
  public static String decode(byte[] bytes) {
    requirePlain(new String(bytes, 0, Math.min(bytes.length, 16), ISO_8859_1));
    String text = decodeAs(bytes);
    int start = 0;
    int end = text.length();
    while (start < end && text.charAt(start) == '\uFEFF') {
      start++;
    }
    // Old Windows tools end a file with Ctrl-Z.
    end -= end > start && text.charAt(end - 1) == '\u001A' ? 1 : 0;
    text = text.substring(start, end);
    if (text.indexOf('\0') >= 0) {
      throw new BadInputException("this is not a text file. Save it as plain text, in UTF-8");
    }
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
    return Normalizer.normalize(unfenced(text), Normalizer.Form.NFC);
  }

  /**
   * Undoes what a word processor does to quotes, minus signs and spaces. Text inside plain double
   * quotes is the user's own, and stays.
   */
  public static String plainPunctuation(String text) {
    StringBuilder plain = new StringBuilder(text.length());
    boolean quoted = false;
    boolean smart = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean curly = c == '“' || c == '”' || c == '„';
      if (c == '\n') {
        quoted = false;
      } else if (quoted && c == '\\' && i + 1 < text.length()) {
        plain.append(c);
        c = text.charAt(++i);
      } else if (c == '"' || (curly && (smart || !quoted))) {
        quoted = !quoted;
        smart = curly;
        c = '"';
      } else if (!quoted && (c == '\u00A0' || c == '\u202F')) {
        c = ' ';
      } else if (!quoted && "−–\u2010\u2011".indexOf(c) >= 0) {
        c = '-';
      } else if (!quoted && (c == '\u200B' || c == '\uFEFF')) {
        continue;
      }
      plain.append(c);
    }
    return plain.toString();
  }

  private static void requirePlain(String opening) {
    for (Map.Entry<String, String> format : OTHER_FORMATS.entrySet()) {
      if (opening.startsWith(format.getKey())) {
        throw new BadInputException("this is not a text file, but " + format.getValue());
      }
    }
  }

  /** Text copied from a Markdown page keeps its line numbers, but not the fence around it. */
  private static String unfenced(String text) {
    Matcher opening = FENCE.matcher(text);
    int closing = opening.lookingAt() ? text.lastIndexOf("\n```") : -1;
    return closing >= 0 && closing >= opening.end() && text.substring(closing + 4).isBlank()
        ? text.substring(opening.end(), closing + 1)
        : text;
  }

  private static String decodeAs(byte[] bytes) {
    if (startsWith(bytes, 0xFF, 0xFE, 0, 0) || startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
      return new String(bytes, Charset.forName("UTF-32"));
    }
    if (startsWith(bytes, 0xFF, 0xFE) || mostlyZeros(bytes, 1)) {
      return new String(bytes, UTF_16LE);
    }
    if (startsWith(bytes, 0xFE, 0xFF) || mostlyZeros(bytes, 0)) {
      return new String(bytes, UTF_16BE);
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUtf8) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }

  /** UTF-16 without a mark shows in the zero that goes with each Latin letter. */
  private static boolean mostlyZeros(byte[] bytes, int parity) {
    int pairs = Math.min(bytes.length, SNIFFED) / 2;
    int zeros = 0;
    for (int pair = 0; pair < pairs; pair++) {
      zeros += bytes[2 * pair + parity] == 0 && bytes[2 * pair + 1 - parity] != 0 ? 1 : 0;
    }
    return 2 * zeros > pairs;
  }

  private static boolean startsWith(byte[] bytes, int... mark) {
    for (int i = 0; i < mark.length; i++) {
      if (i >= bytes.length || bytes[i] != (byte) mark[i]) {
        return false;
      }
    }
    return true;
  }
}

package umwelt.fitting.data;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import umwelt.model.BadInputException;
import umwelt.model.HeapBudget;
import umwelt.model.Numbers;

/** Refuses data that the heap cannot hold, before the time to read them is spent. */
public final class DataSize {
  /** For Java itself, the scenario and the page of the report. */
  private static final double BASE = 24e6;

  /** Decoding and parsing hold a file several times over. Files are read one at a time. */
  private static final int PER_BYTE_OF_TEXT = 10;

  /** Measured on one participant whose every row has a label of its own, which costs the most. */
  private static final int PER_ROW = 380;

  private static final int PER_STEP = 50;
  private static final int PER_VALUE = 12;

  /** For the results of one model and one participant, with their part of the report. */
  private static final int PER_FIT = 4000;

  /** The participants are not known before the rows are read, so the advice allows for many. */
  private static final int FEWEST_ROWS_EACH = 10;

  /** A stored episode takes more room as arrays than as JSON. */
  private static final int PER_BYTE_OF_JSON = 3;

  private final int perRow;
  private final int models;

  DataSize(int stepsPerRow, int modalities, int models) {
    perRow = PER_ROW + stepsPerRow * (PER_STEP + PER_VALUE * (DataRow.OUTCOMES + modalities));
    this.models = models;
  }

  /** For the data that a fit's folder keeps. */
  public static void requireRoomForStored(Path file) throws IOException {
    double bytes = BASE + PER_BYTE_OF_JSON * (double) Files.size(file);
    require(file.toString(), "these data", bytes, 2 * bytes);
  }

  /** The lines of the files are counted, which takes no memory. */
  void requireRoomToRead(String name, List<Path> files) throws IOException {
    long rows = 0;
    long largest = 0;
    for (Path file : files) {
      if (Files.isRegularFile(file) && Files.isReadable(file)) {
        rows += lines(file);
        largest = Math.max(largest, Files.size(file));
      }
    }
    requireRoomToRead(name, rows, largest);
  }

  void requireRoomToRead(String name, long rows, long bytesOfText) {
    // The file's text is let go before the episodes are made, so only a part of it counts beside
    // them.
    double text = (double) PER_BYTE_OF_TEXT * bytesOfText;
    double bytes = Math.max(text, BASE + text / 4 + (double) perRow * rows);
    double fits = (double) rows / FEWEST_ROWS_EACH * models;
    require(name, "about " + Numbers.count(rows, "row"), bytes, bytes + PER_FIT * fits);
  }

  void requireRoomToFit(String name, long rows, int participants) {
    double bytes = BASE + (double) perRow * rows + (double) PER_FIT * participants * models;
    require(name, Numbers.count((long) participants * models, "fit"), bytes, bytes);
  }

  private static void require(String name, String what, double bytes, double advised) {
    if (bytes > (double) HeapBudget.total()) {
      throw new BadInputException(
          name
              + ": Java has too little memory for "
              + what
              + ". Start it as java "
              + HeapBudget.flagFor(advised)
              + " -jar …");
    }
  }

  private static long lines(Path file) throws IOException {
    long feeds = 0;
    long returns = 0;
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = Files.newInputStream(file)) {
      for (int read = in.read(buffer); read > 0; read = in.read(buffer)) {
        for (int i = 0; i < read; i++) {
          feeds += buffer[i] == '\n' ? 1 : 0;
          returns += buffer[i] == '\r' ? 1 : 0;
        }
      }
    }
    return Math.max(feeds, returns);
  }
}

package umwelt.results.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;

/**
 * Reads a file one line at a time, from any position. A parser that reads through it is never given
 * more than the line it is on, so the position may be changed between two rows.
 */
final class LineReader extends Reader {
  private final FileChannel file;
  private final byte[] block = new byte[1 << 13];
  private long blockStart;
  private int at;
  private int filled;

  private byte[] bytes = new byte[256];
  private String line = "";
  private int given;

  LineReader(FileChannel file) {
    this.file = file;
  }

  /** Where the next line starts. */
  long position() {
    return blockStart + at;
  }

  /** Moves to the start of the line after the one that holds this position. */
  void skipLineAt(long position) throws IOException {
    if (position < blockStart || position >= blockStart + filled) {
      blockStart = position;
      filled = 0;
    }
    at = (int) (position - blockStart);
    readLine();
    line = "";
    given = 0;
  }

  @Override
  public int read(char[] out, int offset, int length) throws IOException {
    if (given == line.length()) {
      int size = readLine();
      if (size < 0) {
        return -1;
      }
      line = new String(bytes, 0, size, UTF_8);
      given = 0;
    }
    int count = Math.min(length, line.length() - given);
    line.getChars(given, given + count, out, offset);
    given += count;
    return count;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** Returns the line's length, or −1 at the end. A last line that is cut short is left out. */
  private int readLine() throws IOException {
    for (int size = 0; at < filled || readBlock(); ) {
      bytes = size < bytes.length ? bytes : Arrays.copyOf(bytes, 2 * size);
      byte next = block[at++];
      bytes[size++] = next;
      if (next == '\n') {
        return size;
      }
    }
    return -1;
  }

  private boolean readBlock() throws IOException {
    blockStart += filled;
    at = 0;
    filled = Math.max(0, file.read(ByteBuffer.wrap(block), blockStart));
    return filled > 0;
  }
}

package umwelt.results.folder;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** Reads part of a file through a buffer of its own, so that many can share one channel. */
public final class FileRange extends InputStream {
  private final FileChannel file;
  private final long end;
  private final ByteBuffer buffer;
  private long position;

  public FileRange(FileChannel file, long start, long end, int bufferSize) {
    this.file = file;
    this.end = end;
    position = start;
    buffer = ByteBuffer.allocate((int) Math.max(1, Math.min(bufferSize, end - start))).flip();
  }

  public long position() {
    return position;
  }

  public boolean isSpent() {
    return position >= end;
  }

  @Override
  public int read() throws IOException {
    if (!fill()) {
      return -1;
    }
    position++;
    return buffer.get() & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (length == 0 || !fill()) {
      return length == 0 ? 0 : -1;
    }
    int count = Math.min(length, buffer.remaining());
    buffer.get(into, offset, count);
    position += count;
    return count;
  }

  @Override
  public long skip(long count) {
    long skipped = Math.max(0, Math.min(count, end - position));
    buffer.position(buffer.position() + (int) Math.min(skipped, buffer.remaining()));
    position += skipped;
    return skipped;
  }

  private boolean fill() throws IOException {
    if (!buffer.hasRemaining() && !isSpent()) {
      buffer.clear().limit((int) Math.min(buffer.capacity(), end - position));
      if (file.read(buffer, position) < 0) {
        throw new EOFException("a file of the run is shorter than it should be");
      }
      buffer.flip();
    }
    return !isSpent();
  }
}

package umwelt.results.rows;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Writes and reads arrays of 64-bit floats, many at a time. */
public final class Reals {
  private static final int BLOCK = 4096;

  private Reals() {}

  public static void write(double[] values, DataOutput out) throws IOException {
    ByteBuffer block = ByteBuffer.allocate(8 * Math.min(BLOCK, values.length));
    for (int from = 0; from < values.length; from += BLOCK) {
      int count = Math.min(BLOCK, values.length - from);
      block.asDoubleBuffer().put(values, from, count);
      out.write(block.array(), 0, 8 * count);
    }
  }

  /** Fills the array, and returns it. */
  public static double[] read(DataInput in, double[] values) throws IOException {
    ByteBuffer block = ByteBuffer.allocate(8 * Math.min(BLOCK, values.length));
    for (int from = 0; from < values.length; from += BLOCK) {
      int count = Math.min(BLOCK, values.length - from);
      in.readFully(block.array(), 0, 8 * count);
      block.asDoubleBuffer().get(values, from, count);
    }
    return values;
  }
}

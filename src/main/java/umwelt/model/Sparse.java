package umwelt.model;

import java.util.Arrays;

/** A reusable vector that lists only its non-zero entries, by rising index. */
public final class Sparse {
  private static final long MIX = 0x9E3779B97F4A7C15L;

  private int[] indices = new int[2];
  private double[] values = new double[2];
  private int size;

  public int size() {
    return size;
  }

  public int index(int position) {
    return indices[position];
  }

  public double value(int position) {
    return values[position];
  }

  public void clear() {
    size = 0;
  }

  /** Adds an entry after all the others. A zero is left out. */
  public void append(int index, double value) {
    if (value != 0) {
      if (size == indices.length) {
        reserve(size + 1);
      }
      indices[size] = index;
      values[size++] = value;
    }
  }

  public void setCertain(int index) {
    indices[0] = index;
    values[0] = 1;
    size = 1;
  }

  public void copyFrom(Sparse other) {
    reserve(other.size);
    size = other.size;
    for (int k = 0; k < size; k++) {
      indices[k] = other.indices[k];
      values[k] = other.values[k];
    }
  }

  /** The position of the first entry whose index is at least this. */
  public int positionOf(int index) {
    int low = 0;
    for (int high = size; low < high; ) {
      int middle = (low + high) >>> 1;
      if (indices[middle] < index) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  public double get(int index) {
    int found = Arrays.binarySearch(indices, 0, size, index);
    return found >= 0 ? values[found] : 0;
  }

  /** Scales the entries to sum to one, and returns what they summed to. */
  public double normalise() {
    return normalise(0, size);
  }

  /** As {@link #normalise()}, for the entries at these positions. */
  public double normalise(int from, int to) {
    double sum = 0;
    for (int k = from; k < to; k++) {
      sum += values[k];
    }
    if (sum != 1) {
      for (int k = from; k < to; k++) {
        values[k] /= sum;
      }
    }
    return sum;
  }

  public double entropy() {
    double entropy = 0;
    double previous = 1;
    double term = 0;
    for (int k = 0; k < size; k++) {
      // A flat prior leaves long runs of equal entries, which share one logarithm.
      if (values[k] != previous) {
        previous = values[k];
        term = PortableMath.xLnX(previous);
      }
      entropy -= term;
    }
    return entropy;
  }

  /** KL(this ‖ other), where other is positive wherever this is. */
  public double divergenceFrom(Sparse other) {
    double divergence = 0;
    for (int k = 0, j = 0; k < size; k++) {
      while (other.indices[j] < indices[k]) {
        j++;
      }
      if (values[k] != other.values[j]) {
        double ratio = values[k] / other.values[j];
        divergence +=
            values[k]
                * (ratio <= Double.MAX_VALUE
                    ? PortableMath.ln(ratio)
                    : PortableMath.ln(values[k]) - PortableMath.ln(other.values[j]));
      }
    }
    return divergence;
  }

  /** The index of the largest entry; the first of equals. */
  public int mode() {
    int best = 0;
    for (int k = 1; k < size; k++) {
      best = values[k] > values[best] ? k : best;
    }
    return indices[best];
  }

  /** Whether the two agree to the last bit. */
  public boolean sameAs(Sparse other) {
    if (size != other.size) {
      return false;
    }
    for (int k = 0; k < size; k++) {
      if (indices[k] != other.indices[k] || values[k] != other.values[k]) {
        return false;
      }
    }
    return true;
  }

  /** A hash that vectors share when they are {@link #sameAs} each other. */
  public int fingerprint() {
    long hash = size;
    for (int k = 0; k < size; k++) {
      hash = Long.rotateLeft(hash, 7) + (Double.doubleToRawLongBits(values[k]) ^ indices[k]) * MIX;
    }
    return (int) (((hash ^ (hash >>> 29)) * MIX) >>> 32);
  }

  public double[] toDense(int length) {
    double[] dense = new double[length];
    for (int k = 0; k < size; k++) {
      dense[indices[k]] = values[k];
    }
    return dense;
  }

  private void reserve(int capacity) {
    if (capacity > indices.length) {
      indices = Arrays.copyOf(indices, Math.max(capacity, 2 * size));
      values = Arrays.copyOf(values, indices.length);
    }
  }

  /** Adds another's entries after all its own, each so far further on. */
  public void appendAll(Sparse other, int offset) {
    append(other, 0, other.size, offset, 1);
  }

  /** The same for those at some positions, each times a weight. */
  public void append(Sparse other, int from, int to, int offset, double weight) {
    reserve(size + to - from);
    int end = size;
    for (int k = from; k < to; k++) {
      double value = weight * other.values[k];
      indices[end] = other.indices[k] + offset;
      values[end] = value;
      end += value == 0 ? 0 : 1;
    }
    size = end;
  }

  /** Writes every entry below {@code length}. */
  public void writeTo(double[] dense, int length) {
    Arrays.fill(dense, 0, size < length ? length : 0, 0);
    for (int k = 0; k < size; k++) {
      dense[indices[k]] = values[k];
    }
  }
}

package umwelt.formats.pomdp;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.Rounding;
import umwelt.model.BadInputException;

/** The entries above 0 of one row of T or O, or of the start, in order. Equal by content. */
record PomdpRow(int[] indices, double[] values) {
  static PomdpRow of(double[] dense) {
    int[] indices = IntStream.range(0, dense.length).filter(i -> dense[i] != 0).toArray();
    return new PomdpRow(indices, Arrays.stream(indices).mapToDouble(i -> dense[i]).toArray());
  }

  int size() {
    return indices.length;
  }

  double sum() {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  /** This row, normalised if it was rounded. One that is further from 1 is refused. */
  PomdpRow mended(Supplier<String> name) {
    double sum = sum();
    if (Math.abs(sum - 1) <= Rounding.EXACT / 2) {
      return this;
    }
    int decimals = Arrays.stream(values).mapToInt(Rounding::decimals).max().orElse(0);
    if (!Rounding.explains(sum, size(), decimals)) {
      throw new BadInputException(
          Rounding.sumsTo(name.get(), sum)
              + ", not 1"
              + (sum > 1
                  ? ". A single entry leaves the rest of its row as it was; set those to 0"
                  : ". Is an entry missing?"));
    }
    return new PomdpRow(indices, Arrays.stream(values).map(value -> value / sum).toArray());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PomdpRow row
        && Arrays.equals(indices, row.indices)
        && Arrays.equals(values, row.values);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(indices) + Arrays.hashCode(values);
  }
}

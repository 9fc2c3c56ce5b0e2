package umwelt.planning.matrix;

import java.util.Arrays;

/**
 * Tables of one size that agree in most entries, as the actions of a slippery world do in where a
 * slip leads. What all of them share is applied once, and each adds only how it differs.
 */
final class SharedPartMap implements LinearMap {
  private final BandedMap shared;
  private final BandedMap differences;
  private final double[] common;

  SharedPartMap(double[][] columns, int[] blocks) {
    int rows = blocks[0];
    double[][] usual = new double[columns.length][rows];
    double[][] rest = new double[columns.length][rows * blocks.length];
    double[] alternatives = new double[blocks.length];
    for (int input = 0; input < columns.length; input++) {
      for (int row = 0; row < rows; row++) {
        for (int block = 0; block < blocks.length; block++) {
          alternatives[block] = columns[input][block * rows + row];
        }
        usual[input][row] = Arrays.stream(alternatives).min().orElseThrow();
        for (int block = 0; block < blocks.length; block++) {
          rest[input][block * rows + row] = alternatives[block] - usual[input][row];
        }
      }
    }
    shared = new BandedMap(usual, new int[] {rows});
    differences = new BandedMap(rest, blocks);
    common = new double[rows];
  }

  @Override
  public void apply(double[] beliefs, int at, double[] out) {
    shared.apply(beliefs, at, common);
    differences.applyOnto(common, beliefs, at, out);
  }

  @Override
  public double nanoseconds() {
    return shared.nanoseconds() + differences.nanoseconds();
  }
}

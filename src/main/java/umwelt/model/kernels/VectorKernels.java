package umwelt.model.kernels;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API. {@link PlainKernels} says more plainly what each computes. No
 * vector is passed to a method, since it would be allocated unless that method is inlined. Where a
 * length is no multiple of the vector's, the last vector overlaps the one before.
 */
final class VectorKernels implements Kernels {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int WIDTH = SPECIES.length();

  // HotSpot gives up inlining a loop that broadcasts so many constants itself.
  private static final LongVector TO_NEAREST_POWER =
      LongVector.broadcast(SPECIES.withLanes(long.class), SeriesConstants.TO_NEAREST_POWER);
  private static final LongVector TWO_TO_52 =
      LongVector.broadcast(SPECIES.withLanes(long.class), SeriesConstants.TWO_TO_52);
  private static final DoubleVector BIAS = DoubleVector.broadcast(SPECIES, SeriesConstants.BIAS);
  private static final LongVector FRACTION =
      LongVector.broadcast(SPECIES.withLanes(long.class), SeriesConstants.FRACTION);
  private static final LongVector ROOT_OF_HALF =
      LongVector.broadcast(SPECIES.withLanes(long.class), SeriesConstants.ROOT_OF_HALF);
  private static final DoubleVector ONE = DoubleVector.broadcast(SPECIES, 1);
  private static final DoubleVector L1 = DoubleVector.broadcast(SPECIES, SeriesConstants.L1);
  private static final DoubleVector TWO = DoubleVector.broadcast(SPECIES, 2);
  private static final DoubleVector L3 = DoubleVector.broadcast(SPECIES, SeriesConstants.L3);
  private static final DoubleVector L2 = DoubleVector.broadcast(SPECIES, SeriesConstants.L2);
  private static final DoubleVector L5 = DoubleVector.broadcast(SPECIES, SeriesConstants.L5);
  private static final DoubleVector L4 = DoubleVector.broadcast(SPECIES, SeriesConstants.L4);
  private static final DoubleVector L7 = DoubleVector.broadcast(SPECIES, SeriesConstants.L7);
  private static final DoubleVector L6 = DoubleVector.broadcast(SPECIES, SeriesConstants.L6);
  private static final DoubleVector LN_2 = DoubleVector.broadcast(SPECIES, SeriesConstants.LN_2);
  private static final DoubleVector LOWEST_EXPONENT =
      DoubleVector.broadcast(SPECIES, SeriesConstants.LOWEST_EXPONENT);
  private static final DoubleVector PER_LN_2 =
      DoubleVector.broadcast(SPECIES, 1 / SeriesConstants.LN_2);

  private static final DoubleVector LN_2_HIGH =
      DoubleVector.broadcast(SPECIES, SeriesConstants.LN_2_HIGH);
  private static final DoubleVector LN_2_LOW =
      DoubleVector.broadcast(SPECIES, SeriesConstants.LN_2_LOW);
  private static final DoubleVector E3 = DoubleVector.broadcast(SPECIES, SeriesConstants.E3);
  private static final DoubleVector E2 = DoubleVector.broadcast(SPECIES, SeriesConstants.E2);
  private static final DoubleVector E5 = DoubleVector.broadcast(SPECIES, SeriesConstants.E5);
  private static final DoubleVector E4 = DoubleVector.broadcast(SPECIES, SeriesConstants.E4);
  private static final DoubleVector E7 = DoubleVector.broadcast(SPECIES, SeriesConstants.E7);
  private static final DoubleVector E6 = DoubleVector.broadcast(SPECIES, SeriesConstants.E6);
  private static final DoubleVector E9 = DoubleVector.broadcast(SPECIES, SeriesConstants.E9);
  private static final DoubleVector E8 = DoubleVector.broadcast(SPECIES, SeriesConstants.E8);
  private static final DoubleVector E11 = DoubleVector.broadcast(SPECIES, SeriesConstants.E11);
  private static final DoubleVector E10 = DoubleVector.broadcast(SPECIES, SeriesConstants.E10);
  private static final DoubleVector E13 = DoubleVector.broadcast(SPECIES, SeriesConstants.E13);
  private static final DoubleVector E12 = DoubleVector.broadcast(SPECIES, SeriesConstants.E12);

  VectorKernels() {
    if (WIDTH < 2 || WIDTH > SLACK) {
      throw new UnsupportedOperationException("vectors of " + WIDTH + " numbers");
    }
  }

  @Override
  public String toString() {
    return "the Vector API, with " + Long.SIZE * WIDTH + " bits";
  }

  /** Vectors run along the lanes, or along the table's rows if that takes fewer. */
  @Override
  public void multiply(
      DenseSums sums, double[] table, int tableAt, Lanes in, Lanes out, int lanes) {
    int rows = sums.rows;
    int rowStride = sums.rowStep * out.stride;
    boolean alongLanes = lanes >= WIDTH || rows < lanes * ((rows + WIDTH - 1) / WIDTH);
    boolean direct = alongLanes ? lanes >= WIDTH : rows >= WIDTH && rowStride == 1;
    int spareStride = alongLanes ? WIDTH : Math.max(WIDTH, rows);
    for (int batch = 0; batch < sums.outputs.length; batch++) {
      int first = batch * sums.terms;
      int to = out.at + sums.outputs[batch] * out.stride;
      double[] target = direct ? out.values : sums.spare;
      if (alongLanes) {
        product(
            table,
            sums.columns,
            1,
            tableAt,
            rows,
            in.values,
            sums.inputs,
            in.stride,
            in.at,
            lanes,
            first,
            first + sums.terms,
            target,
            direct ? to : 0,
            direct ? rowStride : spareStride);
      } else {
        product(
            in.values,
            sums.inputs,
            in.stride,
            in.at,
            lanes,
            table,
            sums.columns,
            1,
            tableAt,
            rows,
            first,
            first + sums.terms,
            target,
            direct ? to : 0,
            direct ? 1 : spareStride);
      }
      if (!direct) {
        copy(
            sums.spare,
            alongLanes ? spareStride : 1,
            alongLanes ? 1 : spareStride,
            out.values,
            to,
            rowStride,
            rows,
            lanes);
      }
    }
  }

  private static void copy(
      double[] from,
      int rowStep,
      int laneStep,
      double[] out,
      int to,
      int rowStride,
      int rows,
      int lanes) {
    for (int i = 0, row = 0, lane = 0; i < rows * lanes; i++) {
      // One flat loop, since short nested ones spend longer starting than copying.
      out[to + row * rowStride + lane] = from[row * rowStep + lane * laneStep];
      if (++row == rows) {
        row = 0;
        lane++;
      }
    }
  }

  /**
   * out[i][j] = Σ a[k][i] · b[k][j], for i below m and j below n. Term k of a begins at aAt +
   * aRows[k] · aStride, and so does b's.
   */
  private static void product(
      double[] a,
      int[] aRows,
      int aStride,
      int aAt,
      int m,
      double[] b,
      int[] bRows,
      int bStride,
      int bAt,
      int n,
      int first,
      int end,
      double[] out,
      int outAt,
      int outStride) {
    int last = Math.max(0, n - WIDTH);
    int tiled = m % 4 == 1 ? m - 1 : m;
    int paired = (n + WIDTH - 1) / (2 * WIDTH) * (2 * WIDTH);
    for (int j = 0; j < paired; j += 2 * WIDTH) {
      for (int i = 0; i < tiled; i += 4) {
        fourByTwo(
            a,
            aRows,
            aStride,
            aAt + i,
            b,
            bRows,
            bStride,
            bAt + j,
            Math.min(WIDTH, last - j),
            first,
            end,
            out,
            outAt + i * outStride + j,
            outStride,
            m - i);
      }
    }
    for (int i = 0; i < tiled && paired < n; i += 4) {
      fourByOne(
          a,
          aRows,
          aStride,
          aAt + i,
          b,
          bRows,
          bStride,
          bAt + last,
          first,
          end,
          out,
          outAt + i * outStride + last,
          outStride,
          m - i);
    }
    for (int j = 0; j < n && tiled < m; j += 4 * WIDTH) {
      int left = Math.min(j, last);
      if (last - left > WIDTH) {
        oneByFour(
            a,
            aRows,
            aStride,
            aAt + tiled,
            b,
            bRows,
            bStride,
            bAt + left,
            last - left,
            first,
            end,
            out,
            outAt + tiled * outStride + left);
      } else {
        oneByTwo(
            a,
            aRows,
            aStride,
            aAt + tiled,
            b,
            bRows,
            bStride,
            bAt + left,
            last - left,
            first,
            end,
            out,
            outAt + tiled * outStride + left);
      }
    }
  }

  private static void fourByTwo(
      double[] a,
      int[] aRows,
      int aStride,
      int aAt,
      double[] b,
      int[] bRows,
      int bStride,
      int bAt,
      int right,
      int first,
      int end,
      double[] out,
      int outAt,
      int outStride,
      int rows) {
    // Rows past the last go to its place first, and are overwritten.
    int to1 = outAt + Math.min(1, rows - 1) * outStride;
    int to2 = outAt + Math.min(2, rows - 1) * outStride;
    int to3 = outAt + Math.min(3, rows - 1) * outStride;

    DoubleVector l0 = DoubleVector.zero(SPECIES);
    DoubleVector r0 = l0;
    DoubleVector l1 = l0;
    DoubleVector r1 = l0;
    DoubleVector l2 = l0;
    DoubleVector r2 = l0;
    DoubleVector l3 = l0;
    DoubleVector r3 = l0;
    for (int k = first; k < end; k++) {
      int i = aAt + aRows[k] * aStride;
      int j = bAt + bRows[k] * bStride;
      DoubleVector l = DoubleVector.fromArray(SPECIES, b, j);
      DoubleVector r = DoubleVector.fromArray(SPECIES, b, j + right);
      DoubleVector a0 = DoubleVector.broadcast(SPECIES, a[i]);
      l0 = l0.add(l.mul(a0));
      r0 = r0.add(r.mul(a0));
      DoubleVector a1 = DoubleVector.broadcast(SPECIES, a[i + 1]);
      l1 = l1.add(l.mul(a1));
      r1 = r1.add(r.mul(a1));
      DoubleVector a2 = DoubleVector.broadcast(SPECIES, a[i + 2]);
      l2 = l2.add(l.mul(a2));
      r2 = r2.add(r.mul(a2));
      DoubleVector a3 = DoubleVector.broadcast(SPECIES, a[i + 3]);
      l3 = l3.add(l.mul(a3));
      r3 = r3.add(r.mul(a3));
    }
    l3.intoArray(out, to3);
    r3.intoArray(out, to3 + right);
    l2.intoArray(out, to2);
    r2.intoArray(out, to2 + right);
    l1.intoArray(out, to1);
    r1.intoArray(out, to1 + right);
    l0.intoArray(out, outAt);
    r0.intoArray(out, outAt + right);
  }

  private static void fourByOne(
      double[] a,
      int[] aRows,
      int aStride,
      int aAt,
      double[] b,
      int[] bRows,
      int bStride,
      int bAt,
      int first,
      int end,
      double[] out,
      int outAt,
      int outStride,
      int rows) {
    DoubleVector l0 = DoubleVector.zero(SPECIES);
    DoubleVector l1 = l0;
    DoubleVector l2 = l0;
    DoubleVector l3 = l0;
    for (int k = first; k < end; k++) {
      int i = aAt + aRows[k] * aStride;
      DoubleVector l = DoubleVector.fromArray(SPECIES, b, bAt + bRows[k] * bStride);
      l0 = l0.add(l.mul(a[i]));
      l1 = l1.add(l.mul(a[i + 1]));
      l2 = l2.add(l.mul(a[i + 2]));
      l3 = l3.add(l.mul(a[i + 3]));
    }
    l3.intoArray(out, outAt + Math.min(3, rows - 1) * outStride);
    l2.intoArray(out, outAt + Math.min(2, rows - 1) * outStride);
    l1.intoArray(out, outAt + Math.min(1, rows - 1) * outStride);
    l0.intoArray(out, outAt);
  }

  private static void oneByFour(
      double[] a,
      int[] aRows,
      int aStride,
      int aAt,
      double[] b,
      int[] bRows,
      int bStride,
      int bAt,
      int last,
      int first,
      int end,
      double[] out,
      int outAt) {
    int third = Math.min(2 * WIDTH, last);
    int fourth = Math.min(3 * WIDTH, last);
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    for (int k = first; k < end; k++) {
      DoubleVector weight = DoubleVector.broadcast(SPECIES, a[aAt + aRows[k] * aStride]);
      int j = bAt + bRows[k] * bStride;
      s0 = s0.add(DoubleVector.fromArray(SPECIES, b, j).mul(weight));
      s1 = s1.add(DoubleVector.fromArray(SPECIES, b, j + WIDTH).mul(weight));
      s2 = s2.add(DoubleVector.fromArray(SPECIES, b, j + third).mul(weight));
      s3 = s3.add(DoubleVector.fromArray(SPECIES, b, j + fourth).mul(weight));
    }
    s0.intoArray(out, outAt);
    s1.intoArray(out, outAt + WIDTH);
    s2.intoArray(out, outAt + third);
    s3.intoArray(out, outAt + fourth);
  }

  private static void oneByTwo(
      double[] a,
      int[] aRows,
      int aStride,
      int aAt,
      double[] b,
      int[] bRows,
      int bStride,
      int bAt,
      int right,
      int first,
      int end,
      double[] out,
      int outAt) {
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    for (int k = first; k < end; k++) {
      DoubleVector weight = DoubleVector.broadcast(SPECIES, a[aAt + aRows[k] * aStride]);
      int j = bAt + bRows[k] * bStride;
      s0 = s0.add(DoubleVector.fromArray(SPECIES, b, j).mul(weight));
      s1 = s1.add(DoubleVector.fromArray(SPECIES, b, j + right).mul(weight));
    }
    s0.intoArray(out, outAt);
    s1.intoArray(out, outAt + right);
  }

  @Override
  public void multiply(ListedSums sums, Lanes in, Lanes out, int lanes) {
    DenseSums shape = sums.shape;
    if (lanes == 1) {
      PlainKernels.INSTANCE.multiply(sums, in, out, lanes);
      return;
    } else if (lanes < WIDTH) {
      for (int batch = 0; batch < shape.outputs.length; batch++) {
        listedOnce(sums, batch, in, shape.spare);
        int to = out.at + shape.outputs[batch] * out.stride;
        int rowStride = shape.rowStep * out.stride;
        for (int lane = 0; lane < lanes; lane++) {
          for (int row = 0; row < shape.rows; row++) {
            out.values[to + row * rowStride + lane] = shape.spare[(row + 1) * WIDTH + lane];
          }
        }
      }
      return;
    }

    for (int lane = 0; lane < lanes; lane += 4 * WIDTH) {
      int left = Math.min(lane, lanes - WIDTH);
      for (int batch = 0; batch < shape.outputs.length; batch++) {
        listed(
            sums,
            batch,
            in,
            left,
            lanes - WIDTH - left,
            out.values,
            out.at + shape.outputs[batch] * out.stride + left,
            shape.rowStep * out.stride);
      }
    }
  }

  /**
   * One batch, for one vector of lanes. The floors' sum is the first vector, and the rows follow.
   */
  private static void listedOnce(ListedSums sums, int batch, Lanes in, double[] out) {
    int lists = sums.shape.rows + 1;
    DoubleVector.zero(SPECIES).intoArray(out, 0);
    for (int i = 0, list = batch * lists; i < lists; i++, list++) {
      DoubleVector sum = DoubleVector.fromArray(SPECIES, out, 0);
      for (int k = sums.start[list], end = sums.start[list + 1]; k < end; k++) {
        sum =
            sum.add(
                DoubleVector.fromArray(SPECIES, in.values, in.at + sums.inputs[k] * in.stride)
                    .mul(DoubleVector.broadcast(SPECIES, sums.weights[k])));
      }
      sum.intoArray(out, i * WIDTH);
    }
  }

  /**
   * One batch, for four vectors of lanes. The floors' sum waits in the first row, which is done
   * last.
   */
  private static void listed(
      ListedSums sums,
      int batch,
      Lanes in,
      int lane,
      int last,
      double[] out,
      int outAt,
      int rowStride) {
    int second = Math.min(WIDTH, last);
    int third = Math.min(2 * WIDTH, last);
    int fourth = Math.min(3 * WIDTH, last);
    int rows = sums.shape.rows;
    double[] values = in.values;
    DoubleVector zero = DoubleVector.zero(SPECIES);
    zero.intoArray(out, outAt);
    zero.intoArray(out, outAt + second);
    zero.intoArray(out, outAt + third);
    zero.intoArray(out, outAt + fourth);
    for (int turn = rows; turn >= 0; turn--) {
      int list = batch * (rows + 1) + (turn == rows ? 0 : turn + 1);
      DoubleVector s0 = DoubleVector.fromArray(SPECIES, out, outAt);
      DoubleVector s1 = DoubleVector.fromArray(SPECIES, out, outAt + second);
      DoubleVector s2 = DoubleVector.fromArray(SPECIES, out, outAt + third);
      DoubleVector s3 = DoubleVector.fromArray(SPECIES, out, outAt + fourth);
      for (int k = sums.start[list], end = sums.start[list + 1]; k < end; k++) {
        DoubleVector weight = DoubleVector.broadcast(SPECIES, sums.weights[k]);
        int j = in.at + lane + sums.inputs[k] * in.stride;
        s0 = s0.add(DoubleVector.fromArray(SPECIES, values, j).mul(weight));
        s1 = s1.add(DoubleVector.fromArray(SPECIES, values, j + second).mul(weight));
        s2 = s2.add(DoubleVector.fromArray(SPECIES, values, j + third).mul(weight));
        s3 = s3.add(DoubleVector.fromArray(SPECIES, values, j + fourth).mul(weight));
      }
      int to = outAt + (turn == rows ? 0 : turn * rowStride);
      s0.intoArray(out, to);
      s1.intoArray(out, to + second);
      s2.intoArray(out, to + third);
      s3.intoArray(out, to + fourth);
    }
  }

  @Override
  public void outer(Lanes left, int leftRows, Lanes right, int rightRows, Lanes out, int lanes) {
    if (lanes < WIDTH) {
      PlainKernels.INSTANCE.outer(left, leftRows, right, rightRows, out, lanes);
      return;
    }
    for (int next = 0; next < lanes; next += WIDTH) {
      int lane = Math.min(next, lanes - WIDTH);
      for (int i = 0; i < leftRows; i++) {
        scaleRows(left, i, right, rightRows, out, lane);
      }
    }
  }

  private static void scaleRows(Lanes left, int row, Lanes right, int rows, Lanes out, int lane) {
    DoubleVector weight =
        DoubleVector.fromArray(SPECIES, left.values, left.at + row * left.stride + lane);
    for (int j = 0; j < rows; j++) {
      DoubleVector.fromArray(SPECIES, right.values, right.at + j * right.stride + lane)
          .mul(weight)
          .intoArray(out.values, out.at + (row * rows + j) * out.stride + lane);
    }
  }

  @Override
  public void sumXLnX(double[] values, int rows, int lanes) {
    logarithms(values, rows * lanes, true);
    for (int left = rows; left > 1; left = (left + 1) / 2) {
      addUpper(values, (left + 1) / 2 * lanes, left / 2 * lanes);
    }
  }

  private static void addUpper(double[] values, int upper, int count) {
    int i = 0;
    for (; i + WIDTH <= count; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, values, i)
          .add(DoubleVector.fromArray(SPECIES, values, upper + i))
          .intoArray(values, i);
    }
    for (; i < count; i++) {
      values[i] += values[upper + i];
    }
  }

  @Override
  public void ln(double[] values, int count) {
    logarithms(values, count, false);
  }

  private static void logarithms(double[] values, int count, boolean timesX) {
    for (int i = 0; i < count; i += WIDTH) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, values, i);
      LongVector bits = x.reinterpretAsLongs().add(TO_NEAREST_POWER);
      DoubleVector k =
          bits.lanewise(VectorOperators.LSHR, 52).or(TWO_TO_52).reinterpretAsDoubles().sub(BIAS);
      DoubleVector m = bits.and(FRACTION).add(ROOT_OF_HALF).reinterpretAsDoubles();
      DoubleVector z = m.sub(ONE).div(m.add(ONE));
      DoubleVector w = z.mul(z);
      DoubleVector square = w.mul(w);
      DoubleVector low = w.mul(L1).add(TWO).add(square.mul(w.mul(L3).add(L2)));
      DoubleVector high = w.mul(L5).add(L4).add(square.mul(w.mul(L7).add(L6)));
      DoubleVector ln = k.mul(LN_2).add(z.mul(low.add(square.mul(square).mul(high))));
      if (timesX) {
        ln.mul(x).intoArray(values, i);
      } else {
        ln.intoArray(values, i);
      }
    }
  }

  @Override
  public void exp(double[] values, int count) {
    for (int i = 0; i < count; i += WIDTH) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, values, i).max(LOWEST_EXPONENT);
      DoubleVector rounded = x.mul(PER_LN_2).add(BIAS);
      DoubleVector k = rounded.sub(BIAS);
      DoubleVector r = x.sub(k.mul(LN_2_HIGH)).sub(k.mul(LN_2_LOW));
      DoubleVector r2 = r.mul(r);
      DoubleVector r4 = r2.mul(r2);
      DoubleVector low = r.mul(E3).add(E2).add(r2.mul(r.mul(E5).add(E4)));
      DoubleVector middle = r.mul(E7).add(E6).add(r2.mul(r.mul(E9).add(E8)));
      DoubleVector high = r.mul(E11).add(E10).add(r2.mul(r.mul(E13).add(E12)));
      DoubleVector series = r.add(r2.mul(low.add(r4.mul(middle.add(r4.mul(high)))))).add(ONE);
      series
          .mul(
              rounded
                  .reinterpretAsLongs()
                  .lanewise(VectorOperators.LSHL, 52)
                  .reinterpretAsDoubles())
          .intoArray(values, i);
    }
  }
}

package umwelt.formats.rules.evaluation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import umwelt.model.Space;

/**
 * Finds the living agents in a part of space. They are chained by square bins, which on a grid may
 * be its cells. Where bins are many, they share chains by a hash, so that making the index costs
 * nothing for empty space.
 */
public final class SeatIndex {
  public static final int NONE = -1;
  private static final int MOST_BINS_A_SIDE = 1 << 15;

  /** Beyond so many bins for each agent, they are hashed. */
  private static final int MOST_BINS_EACH = 16;

  private final Space space;
  private final double side;

  /** On a grid, both hold the cells. */
  private final double[] xs;

  private final double[] ys;
  private final double @Nullable [] deaths;
  private final int columns;
  private final int rows;

  /** What is dropped of a bin's hash; 0 where each bin has a chain of its own. */
  private final int shift;

  /** Seats from 1, so that 0 ends a chain. */
  private final int[] first;

  private final int[] following;
  private final int[] binOf;
  private @Nullable BitSet occupied;

  private boolean chained;

  SeatIndex(
      Space space, double side, double[] xs, double[] ys, double @Nullable [] deaths, int seats) {
    this.space = space;
    this.side = side;
    this.xs = xs;
    this.ys = ys;
    this.deaths = deaths;
    columns = bins(space.width());
    rows = bins(space.height());
    boolean hashed = (long) columns * rows > MOST_BINS_EACH * (seats + 64L);
    shift = hashed ? Integer.numberOfLeadingZeros(4 * seats + 64) : 0;
    first = new int[hashed ? 1 << (32 - shift) : columns * rows];
    following = new int[seats];
    binOf = new int[seats];
    for (int seat = seats - 1; seat >= 0; seat--) {
      insert(seat);
    }
  }

  /** The side of the bins in which to look so far around. */
  static double sideFor(Space space, double radius) {
    double power = radius > 0 ? Math.scalb(1.0, Math.getExponent(radius)) : 0;
    return space.isGrid()
        ? Math.max(1, power)
        : Math.max(power, Math.min(space.width(), space.height()) / MOST_BINS_A_SIDE);
  }

  /** The first agent in a bin. Where the side is 1, a grid's bin is its cell. */
  public int first(int bin) {
    return inBin(first[chain(bin)] - 1, bin);
  }

  /** The next agent in the same bin. */
  public int after(int seat) {
    return inBin(following[seat] - 1, binOf[seat]);
  }

  /** {@link #NONE} for an agent that is dead, or nowhere yet. */
  public int binOf(int seat) {
    return binOf[seat];
  }

  /** False only if no bin holds more than one. */
  public boolean hasCompany() {
    return chained;
  }

  public int count(int bin) {
    int count = 0;
    for (int seat = first(bin); seat != NONE; seat = after(seat)) {
      count++;
    }
    return count;
  }

  /** Read-only. The bins that hold anyone. */
  public BitSet occupied() {
    if (occupied == null) {
      occupied = new BitSet();
      Arrays.stream(binOf).filter(bin -> bin != NONE).forEach(occupied::set);
    }
    return occupied;
  }

  /** Gives each agent that is at most so far from a point. */
  public void within(double x, double y, double radius, IntConsumer receiver) {
    double reach = Math.min(radius, space.width() + space.height()) * (1 + 1e-12);
    long left = (long) Math.floor((x - reach) * columns / space.width());
    long right = (long) Math.floor((x + reach) * columns / space.width());
    long bottom = (long) Math.floor((y - reach) * rows / space.height());
    long top = (long) Math.floor((y + reach) * rows / space.height());
    if (space.wraps()) {
      right = Math.min(right, left + columns - 1);
      top = Math.min(top, bottom + rows - 1);
    } else {
      left = Math.max(0, Math.min(left, columns - 1));
      right = Math.min(right, columns - 1);
      bottom = Math.max(0, Math.min(bottom, rows - 1));
      top = Math.min(top, rows - 1);
    }
    for (long row = bottom; row <= top; row++) {
      for (long column = left; column <= right; column++) {
        int bin = Math.floorMod(row, rows) * columns + Math.floorMod(column, columns);
        for (int seat = first(bin); seat != NONE; seat = after(seat)) {
          double distance =
              space
                  .metric()
                  .of(
                      space.offset(x, x(seat), space.width()),
                      space.offset(y, y(seat), space.height()));
          if (distance <= radius) {
            receiver.accept(seat);
          }
        }
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // A column that is replaced is another array.
  boolean isOf(
      double otherSide, double[] otherXs, double[] otherYs, double @Nullable [] otherDeaths) {
    return side == otherSide && xs == otherXs && ys == otherYs && deaths == otherDeaths;
  }

  /** Takes in a change that was made in place. */
  @SuppressWarnings("ReferenceEquality") // The same.
  void changed(double[] column, int seat) {
    if (column != xs && column != ys && column != deaths) {
      return;
    }
    occupied = null;
    if (binOf[seat] != NONE) {
      int chain = chain(binOf[seat]);
      if (first[chain] == seat + 1) {
        first[chain] = following[seat];
      } else {
        int before = first[chain] - 1;
        while (following[before] != seat + 1) {
          before = following[before] - 1;
        }
        following[before] = following[seat];
      }
    }
    insert(seat);
  }

  private void insert(int seat) {
    boolean present =
        (deaths == null || at(deaths, seat) == 0) && !Double.isNaN(at(xs, seat) + at(ys, seat));
    binOf[seat] =
        !present
            ? NONE
            : areCells()
                ? (int) at(xs, seat) - 1
                : Math.min(rows - 1, (int) (y(seat) * rows / space.height())) * columns
                    + Math.min(columns - 1, (int) (x(seat) * columns / space.width()));
    if (present) {
      int chain = chain(binOf[seat]);
      following[seat] = first[chain];
      chained |= first[chain] != 0;
      first[chain] = seat + 1;
    }
  }

  private int inBin(int from, int bin) {
    int seat = from;
    while (shift != 0 && seat != NONE && binOf[seat] != bin) {
      seat = following[seat] - 1;
    }
    return seat;
  }

  private int chain(int bin) {
    return shift == 0 ? bin : (bin * 0x9E3779B9) >>> shift;
  }

  private boolean areCells() {
    return space.isGrid() && side == 1;
  }

  private int bins(double size) {
    return (int) (areCells() ? size : Math.max(1, Math.min(MOST_BINS_A_SIDE, size / side)));
  }

  private double x(int seat) {
    return space.isGrid() ? ((int) at(xs, seat) - 1) % space.columns() : at(xs, seat);
  }

  private double y(int seat) {
    return space.isGrid() ? Math.floorDiv((int) at(ys, seat) - 1, space.columns()) : at(ys, seat);
  }

  private static double at(double[] column, int seat) {
    return column[column.length == 1 ? 0 : seat];
  }
}

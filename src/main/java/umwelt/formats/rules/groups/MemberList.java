package umwelt.formats.rules.groups;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.SeatIndex;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.groups.Membership.Reach;
import umwelt.formats.rules.groups.Membership.Span;
import umwelt.formats.rules.operations.Operator;
import umwelt.model.Links;
import umwelt.model.Space;

/** Lists the members of each row's group, for as many rows at a time as fill a chunk. */
final class MemberList {
  private final Membership group;
  private final Frame frame;
  private final SeatRows rows;
  private final double[] radii;
  private final boolean sorted;
  private final Links links;
  private final boolean checksLinks;
  private final IntConsumer collector = this::addIfRelated;

  /** Where the rows are: on a grid their cells, and on a plane their coordinates. */
  private int[] cells = {};

  private double[] xs = {};
  private double[] ys = {};
  private @Nullable SeatIndex byCell;

  /**
   * The steps in a cell's index that lead to the cells around it, and the radius that they are for.
   */
  private int[] around = {};

  private double aroundFor = -1;

  private int[] found;
  private int count;

  /** By row, where its members end among those of its chunk. */
  private final int[] ends;

  private int from;
  private int to;

  /**
   * @param radii by row, where the group reaches within a distance
   * @param sorted whether each row's members must come in the order of their seats
   */
  MemberList(Membership group, Frame frame, SeatRows rows, double[] radii, boolean sorted) {
    this.group = group;
    this.frame = frame;
    this.rows = rows;
    this.radii = radii;
    this.sorted = sorted;
    ends = rows.ints(rows.size());
    found = rows.ints(Math.min(2 * SeatRows.CHUNK, 8 * rows.size()));
    links = group.span() == Span.FOLLOWERS ? frame.links().reversed() : frame.links();
    checksLinks = group.followsLinks() || group.span() == Span.STRANGERS;
    if (group.isLocal() && frame.positions().space().isGrid()) {
      cells = frame.positions().cells(frame, rows);
    } else if (group.isLocal()) {
      xs = frame.positions().coordinates(frame, rows, 0);
      ys = frame.positions().coordinates(frame, rows, 1);
    }
  }

  /** Lists the next rows, apart from those to skip. False if there are none. */
  boolean next(@Nullable IntPredicate skipped) {
    from = to;
    count = 0;
    for (; to < ends.length && count < SeatRows.CHUNK; to++) {
      int start = count;
      if (skipped == null || !skipped.test(to)) {
        list();
      }
      if (sorted && group.isLocal()) {
        Arrays.sort(found, start, count);
      }
      ends[to] = count;
    }
    return from < to;
  }

  /** The first of the rows that are listed. */
  int from() {
    return from;
  }

  int to() {
    return to;
  }

  /** Where a row's members begin among those that are listed. */
  int start(int row) {
    return row == from ? 0 : ends[row - 1];
  }

  int end(int row) {
    return ends[row];
  }

  /** The members that are listed. */
  SeatRows listed() {
    int[] askers = rows.ints(count);
    int[] members = rows.ints(count);
    System.arraycopy(found, 0, members, 0, count);
    for (int row = from, member = 0; row < to; row++) {
      for (int asker = rows.asker(row); member < ends[row]; member++) {
        askers[member] = asker;
      }
    }
    return rows.members(members, group.holdsCells(), askers, linkWeights());
  }

  private double @Nullable [] linkWeights() {
    if (!group.followsLinks() || !links.hasWeights()) {
      return null;
    }
    double[] weights = rows.doubles(count);
    for (int row = from; row < to; row++) {
      for (int member = start(row); member < ends[row]; member++) {
        weights[member] = links.weightBetween(found[member], rows.seat(row));
      }
    }
    return weights;
  }

  private void list() {
    if (group.reach() == Reach.HERE) {
      if (cells[to] >= 0) {
        visit(cells[to]);
      }
    } else if (group.isLocal()) {
      listNear(group.reach() == Reach.WITHIN ? radii[to] + Operator.TOLERANCE : 0);
    } else if (group.followsLinks() && !links.isComplete()) {
      for (int link = links.start(rows.seat(to)), end = links.start(rows.seat(to) + 1);
          link < end;
          link++) {
        add(links.other(link));
      }
    } else {
      for (int seat = 0; seat < frame.seats(); seat++) {
        addIfRelated(seat);
      }
    }
  }

  private void listNear(double radius) {
    Space space = frame.positions().space();
    if (!(radius >= 0) || (space.isGrid() ? cells[to] < 0 : Double.isNaN(xs[to] + ys[to]))) {
      return;
    } else if (!space.isGrid()) {
      frame.index(radius).within(xs[to], ys[to], radius, collector);
      return;
    }
    int x = cells[to] % space.columns();
    int y = cells[to] / space.columns();
    if (group.reach() == Reach.BESIDE) {
      visitAround(space, x, y, 1, Space.Metric.MANHATTAN, false);
    } else if (group.holdsCells() || radius < 2) {
      visitAround(space, x, y, radius, space.metric(), group.span() != Span.OTHER_CELLS);
    } else {
      frame.index(radius).within(x, y, radius, collector);
    }
  }

  /** Away from the edges and without walls, all cells have the same steps to those around them. */
  private void visitAround(
      Space space, int x, int y, double radius, Space.Metric metric, boolean centreToo) {
    int columns = space.columns();
    int reach = (int) radius;
    if (Math.min(x, y) < reach
        || Math.min(columns - x, space.rows() - y) <= reach
        || !space.walls().isEmpty()) {
      forCellsAround(space, x, y, radius, metric, centreToo, this::visit);
      return;
    }
    int centre = cells[to];
    if (radius != aroundFor) {
      IntStream.Builder steps = IntStream.builder();
      forCellsAround(space, x, y, radius, metric, centreToo, cell -> steps.add(cell - centre));
      around = steps.build().toArray();
      aroundFor = radius;
    }
    found =
        count + around.length <= found.length
            ? found
            : Arrays.copyOf(found, 2 * count + around.length);
    if (group.holdsCells()) {
      for (int step : around) {
        found[count++] = centre + step;
      }
    } else if (checksLinks || byCell().hasCompany()) {
      for (int step : around) {
        visit(centre + step);
      }
    } else {
      // Whether a cell is taken is hard to predict, so this has no branch on it.
      SeatIndex index = byCell();
      int leftOut = group.span() == Span.EVERYONE ? SeatIndex.NONE : rows.seat(to);
      int listed = count;
      for (int step : around) {
        int seat = index.first(centre + step);
        found[listed] = seat;
        listed += (~seat & -((seat ^ leftOut) & Integer.MAX_VALUE)) >>> 31;
      }
      count = listed;
    }
  }

  /** Goes no further than halfway round, so that no cell comes twice. */
  private static void forCellsAround(
      Space space,
      int x,
      int y,
      double radius,
      Space.Metric metric,
      boolean centreToo,
      IntConsumer receiver) {
    int columns = space.columns();
    int height = space.rows();
    int reach = (int) radius;
    int west = Math.min(reach, space.wraps() ? (columns - 1) / 2 : x);
    int east = Math.min(reach, space.wraps() ? columns / 2 : columns - 1 - x);
    int south = Math.min(reach, space.wraps() ? (height - 1) / 2 : y);
    int north = Math.min(reach, space.wraps() ? height / 2 : height - 1 - y);
    BitSet walls = space.walls().isEmpty() ? null : space.walls();
    for (int dy = -south; dy <= north; dy++) {
      int first = wrapped(y + dy, height) * columns;
      int side =
          metric == Space.Metric.CHEBYSHEV
              ? reach
              : metric == Space.Metric.MANHATTAN
                  ? reach - Math.abs(dy)
                  : (int) Math.sqrt(radius * radius - (double) dy * dy);
      for (int dx = -Math.min(side, west), last = Math.min(side, east); dx <= last; dx++) {
        int cell = first + wrapped(x + dx, columns);
        if ((centreToo || dx != 0 || dy != 0) && (walls == null || !walls.get(cell))) {
          receiver.accept(cell);
        }
      }
    }
  }

  private static int wrapped(int coordinate, int size) {
    return coordinate < 0 ? coordinate + size : coordinate >= size ? coordinate - size : coordinate;
  }

  private void visit(int cell) {
    if (group.holdsCells()) {
      add(cell);
      return;
    }
    SeatIndex index = byCell();
    for (int seat = index.first(cell); seat != SeatIndex.NONE; seat = index.after(seat)) {
      addIfRelated(seat);
    }
  }

  private SeatIndex byCell() {
    byCell = byCell == null ? frame.index(0) : byCell;
    return byCell;
  }

  private void addIfRelated(int seat) {
    if (group.span() == Span.EVERYONE
        || (seat != rows.seat(to)
            && (!checksLinks || links.has(seat, rows.seat(to)) == group.followsLinks()))) {
      add(seat);
    }
  }

  private void add(int member) {
    if (count == found.length) {
      found = Arrays.copyOf(found, 2 * count + 8);
    }
    found[count++] = member;
  }
}

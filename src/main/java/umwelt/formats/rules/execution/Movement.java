package umwelt.formats.rules.execution;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.evaluation.Positions;
import umwelt.formats.rules.evaluation.Remark;
import umwelt.formats.rules.evaluation.RuleDraws;
import umwelt.formats.rules.evaluation.SeatIndex;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.model.BadInputException;
import umwelt.model.Space;

/** Puts agents on cells and moves them, as far as walls and the cells' capacity allow. */
public final class Movement {
  private static final long RIVALS = "rivals for a cell".hashCode();

  /**
   * After so many draws in a row that place nobody, and so many more for each agent, a start is
   * taken to have no room. The last free cell among the agents' is missed with odds of e⁻³⁰.
   */
  private static final int MOST_FAILURES = 10_000;

  private static final long MOST_FAILURES_EACH = 30;

  private Movement() {}

  /**
   * Settles claims to cells by their lots, the lowest first. Whoever is on a cell now takes room,
   * even if it is leaving. A claim to −1 fails.
   */
  public static boolean[] grant(int[] cells, double[] lots, Frame frame) {
    int capacity = frame.positions().space().capacity();
    boolean[] granted = new boolean[cells.length];
    if (capacity == Space.UNLIMITED || cells.length == 0) {
      for (int claim = 0; claim < cells.length; claim++) {
        granted[claim] = cells[claim] >= 0;
      }
      return granted;
    }
    long[] order = new long[cells.length];
    Arrays.setAll(order, claim -> (long) cells[claim] << 32 | claim);
    Arrays.sort(order);
    SeatIndex index = frame.index(0);
    for (int from = 0, to = 0; from < order.length; from = to) {
      int cell = (int) (order[from] >> 32);
      while (to < order.length && order[to] >> 32 == cell) {
        to++;
      }
      int room = cell < 0 ? 0 : Math.max(0, capacity - index.count(cell));
      if (room >= to - from) {
        for (int rival = from; rival < to; rival++) {
          granted[(int) order[rival]] = true;
        }
      } else if (room > 0) {
        Arrays.stream(order, from, to)
            .mapToObj(claim -> (int) claim)
            .sorted(Comparator.comparingDouble(claim -> lots[claim]))
            .limit(room)
            .forEach(claim -> granted[claim] = true);
      }
    }
    return granted;
  }

  /** Turns where the living want to be after a move into where they are. */
  @SuppressWarnings("EnumOrdinal") // The order of the verbs is part of each seed's draws.
  static void settle(Declared variable, Verb verb, double[] wanted, RuleSet rules, Frame frame) {
    Positions positions = frame.positions();
    if (positions.space().capacity() == Space.UNLIMITED) {
      for (int seat = 0; seat < frame.living(); seat++) {
        wanted[seat] = settleAlone(variable, seat, wanted[seat], frame);
      }
      return;
    }
    double[] present = frame.column(variable);
    int[] movers =
        IntStream.range(0, frame.living()).filter(seat -> wanted[seat] != present[seat]).toArray();
    boolean[] granted =
        claim(movers, wanted, RuleDraws.combine(RIVALS, verb.ordinal()), rules, frame);
    for (int mover = 0; mover < movers.length; mover++) {
      wanted[movers[mover]] = granted[mover] ? wanted[movers[mover]] : present[movers[mover]];
    }
  }

  /** The same for one agent, which has no rivals. */
  public static double settleAlone(Declared variable, int seat, double wanted, Frame frame) {
    Positions positions = frame.positions();
    Space space = positions.space();
    if (!space.isGrid()) {
      return space.inside(
          wanted, variable.equals(positions.variables().get(0)) ? space.width() : space.height());
    }
    int cell = positions.cellOf(wanted);
    return cell >= 0
            && (space.capacity() == Space.UNLIMITED
                || frame.index(0).count(cell) < space.capacity())
        ? wanted
        : frame.value(variable, seat);
  }

  /**
   * Puts those who have no cell where the rules say, and then the rest at random. Whoever finds its
   * cell full draws again.
   */
  static void place(RuleSet rules, Frame frame) {
    Declared variable = frame.positions().cell();
    RuleSet.Evaluated subject = rules.subject(variable, Verb.STARTS);
    double[] cells = SeatRows.range(0, frame.seats()).read(frame.column(variable));
    frame.set(variable, cells.clone());
    int[] open = variable.rules(Verb.STARTS).isEmpty() ? new int[0] : unplaced(cells);
    double[] wanted = new double[open.length > 0 ? cells.length : 0];
    long patience =
        variable.draws(Verb.STARTS) ? MOST_FAILURES + MOST_FAILURES_EACH * cells.length : 0;
    for (long round = 0, failures = 0; open.length > 0; round++) {
      long stream = RuleDraws.combine(subject.stream(), round);
      for (int from = 0; from < open.length; from += SeatRows.CHUNK) {
        SeatRows rows =
            SeatRows.of(
                Arrays.copyOfRange(open, from, Math.min(open.length, from + SeatRows.CHUNK)));
        double[] given =
            rules.evaluate(
                new RuleSet.Evaluated(subject.name(), stream, false, false),
                frame,
                rows,
                all -> RuleChoice.values(variable, Verb.STARTS, frame, all));
        for (int row = 0; row < given.length; row++) {
          wanted[rows.seat(row)] = given[row];
        }
      }
      // A number's start is 0 where no rule applies.
      int[] claiming = Arrays.stream(open).filter(seat -> wanted[seat] != 0).toArray();
      if (claiming.length < open.length) {
        remarkOnEmptyStart(variable, frame);
      }
      boolean[] granted = claim(claiming, wanted, RuleDraws.combine(stream, RIVALS), rules, frame);
      for (int claim = 0; claim < claiming.length; claim++) {
        int seat = claiming[claim];
        if (frame.positions().cellOf(wanted[seat]) < 0) {
          throw startFault(
              rules,
              frame,
              seat,
              "is a wall, or lies beyond the edge. Start the agent on the grid, where x and y count from 0");
        }
        cells[seat] = granted[claim] ? wanted[seat] : Double.NaN;
      }
      open = Arrays.stream(claiming).filter(seat -> Double.isNaN(cells[seat])).toArray();
      failures = open.length < claiming.length ? 0 : failures + open.length;
      if (failures > patience) {
        throw startFault(
            rules,
            frame,
            open[0],
            "is full. Raise world.space.capacity, or draw the start among more cells");
      } else if (failures == 0) {
        frame.set(variable, cells.clone());
      }
    }
    scatter(cells, subject.stream(), rules, frame);
    frame.set(variable, cells);
  }

  /** Some agent has got no cell, though a rule without a condition was to give it one. */
  private static void remarkOnEmptyStart(Declared variable, Frame frame) {
    for (ParsedRule rule : variable.rules(Verb.STARTS)) {
      if (rule.condition().is(1) && rule.outcomes().isCertain()) {
        frame.setLine(rule.line());
        frame.remark(Remark.NO_FIRST_CELL);
      }
    }
  }

  /** In the order of their seats, each draws evenly among the cells that still have room. */
  private static void scatter(double[] cells, long stream, RuleSet rules, Frame frame) {
    Space space = frame.positions().space();
    int[] open = unplaced(cells);
    double[] lots = rules.lots(stream, frame, SeatRows.of(open));
    if (open.length == 0 || (space.capacity() == Space.UNLIMITED && space.walls().isEmpty())) {
      for (int i = 0; i < open.length; i++) {
        cells[open[i]] = (int) (lots[i] * space.cells()) + 1;
      }
      return;
    }
    int[] taken = new int[space.cells()];
    Arrays.stream(cells).filter(cell -> cell > 0).forEach(cell -> taken[(int) cell - 1]++);
    int[] free =
        IntStream.range(0, taken.length)
            .filter(cell -> taken[cell] < space.capacity() && !space.walls().get(cell))
            .toArray();
    for (int i = 0, left = free.length; i < open.length; i++) {
      if (left == 0) {
        throw startFault(
            rules,
            frame,
            open[i],
            "cannot be found, because all cells are full. Make the grid larger");
      }
      int drawn = (int) (lots[i] * left);
      cells[open[i]] = free[drawn] + 1;
      if (++taken[free[drawn]] == space.capacity()) {
        free[drawn] = free[--left];
      }
    }
  }

  private static boolean[] claim(
      int[] seats, double[] wanted, long stream, RuleSet rules, Frame frame) {
    int[] cells = new int[seats.length];
    Arrays.setAll(cells, claim -> frame.positions().cellOf(wanted[seats[claim]]));
    return grant(cells, rules.lots(stream, frame, SeatRows.of(seats)), frame);
  }

  private static int[] unplaced(double[] cells) {
    return IntStream.range(0, cells.length).filter(seat -> Double.isNaN(cells[seat])).toArray();
  }

  private static BadInputException startFault(RuleSet rules, Frame frame, int seat, String cause) {
    List<ParsedRule> starts = frame.positions().cell().rules(Verb.STARTS);
    return rules.fault(
        starts.isEmpty() ? 1 : starts.get(starts.size() - 1).line(),
        "the agent's first cell",
        seat,
        frame,
        new BadInputException(cause));
  }
}

package umwelt.world.rules;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.execution.MoveEvents;
import umwelt.model.Links;
import umwelt.world.shared.Lives;
import umwelt.world.shared.SeatChanges;
import umwelt.world.shared.WorldTables;

/** Keeps an episode's links up with its rules and its lives, and notes how they change. */
final class ChangingLinks {
  /** Its name among a world's tables. */
  static final String TABLE = "links";

  private static final double[] NONE = {};

  private final Frame frame;

  /** As {@link SharedEpisode#takeLinkChanges} gives them. Null unless they are recorded. */
  private DoubleStream.@Nullable Builder changes;

  private int recorded;

  ChangingLinks(Frame frame) {
    this.frame = frame;
  }

  /**
   * Those that an episode begins with. What rules have changed lasts for as long as the scenario
   * gives the same network.
   *
   * @param drawn the network among the founders
   */
  static Links atStart(
      Links drawn, int founders, @Nullable Lives lives, WorldTables tables, boolean edited) {
    Map<String, double[]> table = tables.own().get(TABLE);
    if (edited && table != null && column(table, "network")[0] == drawn.fingerprint()) {
      double[] from = column(table, "from");
      double[] to = column(table, "to");
      double[] weights = column(table, "weight");
      Links.Ordered links = new Links.Ordered(lives == null ? founders : lives.size(), from.length);
      for (int link = 0; link < from.length; link++) {
        links.add((int) from[link], (int) to[link], weights[link]);
      }
      return links.build();
    }
    Links first = edited ? drawn.listed(founders) : drawn;
    return lives == null
        ? first
        : first.among(
            Arrays.stream(lives.seats())
                .mapToInt(seat -> seat <= founders ? (int) seat - 1 : -1)
                .toArray());
  }

  /** What {@link #atStart} reads. */
  Map<String, double[]> table(Links drawn) {
    Links links = frame.links();
    double[] from = new double[links.size()];
    double[] to = new double[from.length];
    double[] weights = new double[from.length];
    for (int seat = 0; seat < links.seats(); seat++) {
      for (int link = links.start(seat); link < links.start(seat + 1); link++) {
        from[link] = links.other(link);
        to[link] = seat;
        weights[link] = links.weight(link);
      }
    }
    return new TreeMap<>(
        Map.of(
            "from",
            from,
            "to",
            to,
            "weight",
            weights,
            "network",
            new double[] {drawn.fingerprint()}));
  }

  void record() {
    changes = DoubleStream.builder();
  }

  double[] take(int atLeast) {
    DoubleStream.Builder taken = changes;
    if (taken == null || recorded < Math.max(1, atLeast)) {
      return NONE;
    }
    record();
    recorded = 0;
    return taken.build().toArray();
  }

  /**
   * Call it when a move is made and its deaths and births are applied.
   *
   * @param seats the number of each row's seat before that
   * @param seatsBefore for each row now, the row whose links it has, or −1
   */
  @SuppressWarnings("ReferenceEquality") // Links that no rule has touched are the same object.
  void apply(
      MoveEvents events,
      IntToDoubleFunction seats,
      @Nullable SeatChanges moved,
      int[] seatsBefore,
      double step) {
    Links before = frame.links();
    Links edited = events.edit(before);
    if (before.isComplete() || (edited == before && moved == null)) {
      return;
    }
    Links after = moved == null ? edited : edited.among(seatsBefore);
    frame.relink(after, () -> moved == null ? before : renumbered(before, moved.from()));
    if (changes != null) {
      note(before, seats, after, step, changes);
    }
  }

  /** Goes through both in the order of their seats, which the rows of the living keep. */
  private void note(
      Links before, IntToDoubleFunction seats, Links after, double step, DoubleStream.Builder out) {
    LinkCursor old = new LinkCursor(before, seats);
    LinkCursor now = new LinkCursor(after, frame::seatOf);
    while (old.pair() != Long.MAX_VALUE || now.pair() != Long.MAX_VALUE) {
      long pair = Math.min(old.pair(), now.pair());
      double was = old.take(pair);
      double is = now.take(pair);
      if (was != is) {
        out.add(step).add((int) pair).add((double) (pair >> 32)).add(is);
        recorded++;
      }
    }
  }

  private static Links renumbered(Links links, int[] from) {
    int[] rowOf = new int[links.seats()];
    for (int row = 0; row < from.length; row++) {
      if (from[row] >= 0) {
        rowOf[from[row]] = row;
      }
    }
    Links.Collector all = new Links.Collector();
    for (int seat = 0; seat < rowOf.length; seat++) {
      for (int link = links.start(seat); link < links.start(seat + 1); link++) {
        all.add(rowOf[links.other(link)], rowOf[seat], links.weight(link), true);
      }
    }
    return all.build(from.length);
  }

  private static double[] column(Map<String, double[]> table, String name) {
    return Objects.requireNonNull(table.get(name));
  }

  /** Stands at one link after another. */
  private static final class LinkCursor {
    private final Links links;
    private final IntToDoubleFunction seats;
    private int link;
    private int to;

    LinkCursor(Links links, IntToDoubleFunction seats) {
      this.links = links;
      this.seats = seats;
    }

    /** The numbers of its two seats, or the largest long at the end. */
    long pair() {
      if (link == links.size()) {
        return Long.MAX_VALUE;
      }
      while (links.start(to + 1) <= link) {
        to++;
      }
      return (long) seats.applyAsDouble(to) << 32 | (long) seats.applyAsDouble(links.other(link));
    }

    /** The weight of that link if it stands there, and then it moves on. Otherwise NaN. */
    double take(long pair) {
      return pair() == pair ? links.weight(link++) : Double.NaN;
    }
  }
}

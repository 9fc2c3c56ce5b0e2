package umwelt.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The neighbours of each seat. In a directed network they are the seats whose links point to it.
 */
public final class Links {
  /** Links every seat to every other, and stores nothing. */
  public static final Links COMPLETE = new Links(new int[0], new int[0], new double[0]);

  private final int[] start;
  private final int[] other;
  private final double[] weight;
  private volatile @Nullable Links reversed;

  private Links(int[] start, int[] other, double[] weight) {
    this.start = start;
    this.other = other;
    this.weight = weight;
  }

  /** Gathers links, in any order. Seats count from 0. */
  public static final class Collector {
    private final LongStream.Builder pairs = LongStream.builder();
    private final Map<Long, Double> weights = new HashMap<>();

    /** A link from a seat to itself is left out. One that is given twice counts once. */
    public void add(int from, int to, double weight, boolean directed) {
      if (from != to) {
        long pair = (long) to << 32 | from;
        pairs.add(pair);
        if (weight != 1) {
          weights.put(pair, weight);
        }
        if (!directed) {
          add(to, from, weight, true);
        }
      }
    }

    public Links build(int seats) {
      long[] sorted = pairs.build().toArray();
      Arrays.sort(sorted);
      int count = 0;
      for (long pair : sorted) {
        if (count == 0 || sorted[count - 1] != pair) {
          sorted[count++] = pair;
        }
      }
      Links links =
          new Links(new int[seats + 1], new int[count], new double[weights.isEmpty() ? 0 : count]);
      for (int k = 0; k < count; k++) {
        links.start[(int) (sorted[k] >> 32) + 1]++;
        links.other[k] = (int) sorted[k];
      }
      for (int seat = 0; seat < seats; seat++) {
        links.start[seat + 1] += links.start[seat];
      }
      Arrays.setAll(links.weight, k -> weights.getOrDefault(sorted[k], 1.0));
      return links;
    }
  }

  public boolean isComplete() {
    return start.length == 0;
  }

  /** Where a seat's links begin. They end where the next seat's begin. */
  public int start(int seat) {
    return start[seat];
  }

  public int other(int link) {
    return other[link];
  }

  public double weight(int link) {
    return weight.length == 0 ? 1 : weight[link];
  }

  public boolean sameAs(Links links) {
    return Arrays.equals(start, links.start)
        && Arrays.equals(other, links.other)
        && Arrays.equals(weight, links.weight);
  }

  /** The same links, pointing the other way. */
  public Links reversed() {
    Links known = reversed;
    if (known == null) {
      Collector collector = new Collector();
      for (int seat = 0; seat + 1 < start.length; seat++) {
        for (int link = start[seat]; link < start[seat + 1]; link++) {
          collector.add(seat, other[link], weight(link), true);
        }
      }
      known = collector.build(start.length - 1);
      reversed = known;
    }
    return known;
  }
}

package umwelt.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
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
      Ordered links = new Ordered(seats, sorted.length);
      for (int k = 0; k < sorted.length; k++) {
        if (k == 0 || sorted[k - 1] != sorted[k]) {
          links.add(
              (int) sorted[k],
              (int) (sorted[k] >> 32),
              weights.isEmpty() ? 1 : weights.getOrDefault(sorted[k], 1.0));
        }
      }
      return links.build();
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

  public boolean hasWeights() {
    return weight.length > 0;
  }

  /** Whether one seat is a neighbour of another. */
  public boolean has(int from, int to) {
    return isComplete() ? from != to : find(from, to) >= 0;
  }

  /** 0 where there is no link. */
  public double weightBetween(int from, int to) {
    return !has(from, to) ? 0 : hasWeights() ? weight[find(from, to)] : 1;
  }

  private int find(int from, int to) {
    return Arrays.binarySearch(other, start[to], start[to + 1], from);
  }

  /** How many links it lists. One that goes both ways counts twice. */
  public int size() {
    return other.length;
  }

  /** The seats that it lists links for. */
  public int seats() {
    return Math.max(0, start.length - 1);
  }

  /** The same links among so many seats, each of them listed. */
  public Links listed(int seats) {
    if (!isComplete()) {
      return this;
    }
    Ordered all = new Ordered(seats, seats * (seats - 1));
    for (int to = 0; to < seats; to++) {
      for (int from = 0; from < seats; from++) {
        all.add(from, to, from == to ? Double.NaN : 1);
      }
    }
    return all.build();
  }

  /**
   * The same links among other seats. {@code before} gives each one's seat so far, or −1 if it has
   * no links. Those that it gives must keep their order.
   */
  public Links among(int[] before) {
    if (isComplete()) {
      return this;
    }
    int[] after = new int[seats()];
    Arrays.fill(after, -1);
    for (int seat = 0; seat < before.length; seat++) {
      if (before[seat] >= 0) {
        after[before[seat]] = seat;
      }
    }
    Ordered kept = new Ordered(before.length, other.length);
    for (int to = 0; to < before.length; to++) {
      for (int link = before[to] < 0 ? 0 : start[before[to]],
              end = before[to] < 0 ? 0 : start[before[to] + 1];
          link < end;
          link++) {
        kept.add(after[other[link]], to, after[other[link]] < 0 ? Double.NaN : weight(link));
      }
    }
    return kept.build();
  }

  /**
   * With some links made, cut or weighted anew.
   *
   * @param pairs in order and each once: a link's {@code to} in the high half, and its {@code from}
   * @param weights for each of them; NaN cuts it
   */
  public Links edited(long[] pairs, double[] weights) {
    Ordered all = new Ordered(seats(), other.length + pairs.length);
    for (int to = 0, edit = 0; to < seats(); to++) {
      for (int link = start[to]; ; ) {
        int had = link < start[to + 1] ? other[link] : Integer.MAX_VALUE;
        if (edit < pairs.length && pairs[edit] >> 32 == to && (int) pairs[edit] <= had) {
          link += (int) pairs[edit] == had ? 1 : 0;
          all.add((int) pairs[edit], to, weights[edit++]);
        } else if (link < start[to + 1]) {
          all.add(had, to, weight(link++));
        } else {
          break;
        }
      }
    }
    return all.build();
  }

  /** Gathers links that come in the order of their {@code to}, and then of their {@code from}. */
  public static final class Ordered {
    private final int[] start;
    private final int[] other;
    private double[] weight = {};
    private int count;

    public Ordered(int seats, int most) {
      start = new int[seats + 1];
      other = new int[most];
    }

    /** A weight of NaN adds nothing. */
    public void add(int from, int to, double value) {
      if (Double.isNaN(value)) {
        return;
      } else if (value != 1 && weight.length == 0) {
        weight = new double[other.length];
        Arrays.fill(weight, 1);
      }
      if (weight.length > 0) {
        weight[count] = value;
      }
      other[count++] = from;
      start[to + 1]++;
    }

    public Links build() {
      for (int seat = 1; seat < start.length; seat++) {
        start[seat] += start[seat - 1];
      }
      return new Links(
          start,
          Arrays.copyOf(other, count),
          Arrays.copyOf(weight, Math.min(weight.length, count)));
    }
  }

  /** A number that tells networks apart in practice. */
  public int fingerprint() {
    return Objects.hash(Arrays.hashCode(start), Arrays.hashCode(other), Arrays.hashCode(weight));
  }

  public boolean sameAs(Links links) {
    return Arrays.equals(start, links.start)
        && Arrays.equals(other, links.other)
        && Arrays.equals(weight, links.weight);
  }

  /** The same links, pointing the other way. */
  public Links reversed() {
    Links known = reversed;
    if (known == null && isComplete()) {
      return this;
    } else if (known == null) {
      known = new Links(new int[start.length], new int[other.length], new double[weight.length]);
      for (int from : other) {
        known.start[from + 1]++;
      }
      for (int seat = 0; seat < seats(); seat++) {
        known.start[seat + 1] += known.start[seat];
      }
      int[] free = known.start.clone();
      for (int seat = 0; seat < seats(); seat++) {
        for (int link = start[seat]; link < start[seat + 1]; link++) {
          int at = free[other[link]]++;
          known.other[at] = seat;
          if (hasWeights()) {
            known.weight[at] = weight[link];
          }
        }
      }
      reversed = known;
    }
    return known;
  }
}

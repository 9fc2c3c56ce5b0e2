package umwelt.formats.pomdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import umwelt.model.TableBuilder;

/**
 * The states of the model made from a POMDP. A model's observations depend on its state alone, so
 * each of the POMDP's states is split by the ways of arriving in it: one for each distinct pair of
 * an observation row and a reward. Arrivals that have both in common share a state.
 */
final class PomdpStates {
  static final int MOST = 300_000;

  /** One state of the model. At the start there is no observation row, and the action is −1. */
  record Arrival(int state, @Nullable PomdpRow sighting, double reward, int action) {}

  /** Rows are shared, so a number can stand for each and spare comparing their entries. */
  private record Key(int state, int sighting, double reward) {}

  private final Pomdp pomdp;
  private final double[][][] rewards;
  private final int[][] sightingNumbers;
  private final boolean lottery;
  private final double lowest;
  private final double highest;
  private final List<Arrival> all = new ArrayList<>();
  private final Map<Key, Integer> numbers = new HashMap<>();
  private final long[] entriesFrom;

  /**
   * @param rewards by [action][state], for each entry of that row of T
   * @param lottery whether to pay only the lowest and the highest reward, at odds that keep the
   *     mean, which needs far fewer states where there are many rewards
   */
  PomdpStates(Pomdp pomdp, double[][][] rewards, boolean lottery) {
    this.pomdp = pomdp;
    this.rewards = rewards;
    this.lottery = lottery;
    DoubleSummaryStatistics range =
        Arrays.stream(rewards)
            .flatMap(Arrays::stream)
            .flatMapToDouble(Arrays::stream)
            .summaryStatistics();
    lowest = range.getMin();
    highest = range.getMax();
    IdentityHashMap<PomdpRow, Integer> rows = new IdentityHashMap<>();
    sightingNumbers =
        Arrays.stream(pomdp.sightings())
            .map(
                byState ->
                    Arrays.stream(byState)
                        .mapToInt(row -> rows.computeIfAbsent(row, key -> rows.size()))
                        .toArray())
            .toArray(int[][]::new);
    Arrays.stream(pomdp.start().indices())
        .forEach(state -> all.add(new Arrival(state, null, 0, -1)));
    entriesFrom = new long[pomdp.states().size()];
    for (int s = 0; s < entriesFrom.length; s++) {
      for (int a = 0; a < rewards.length && all.size() <= MOST; a++) {
        int from = s;
        successors(a, s, (arrival, probability) -> entriesFrom[from]++);
      }
    }
  }

  /** Takes the entries of one column of B. */
  @FunctionalInterface
  interface ArrivalSink {
    void add(int arrival, double probability);
  }

  /** The starting arrivals come first, in the order of the start's entries. */
  List<Arrival> all() {
    return all;
  }

  /** How many entries B would store. */
  long entries() {
    return all.stream().mapToLong(arrival -> entriesFrom[arrival.state()]).sum();
  }

  boolean fit() {
    return all.size() <= MOST && entries() <= TableBuilder.MOST_ENTRIES;
  }

  /** Where an action leads from any arrival in this state of the POMDP. */
  void successors(int action, int state, ArrivalSink sink) {
    PomdpRow row = pomdp.transitions()[action][state];
    for (int k = 0; k < row.size(); k++) {
      int next = row.indices()[k];
      double probability = row.values()[k];
      double reward = rewards[action][state][k];
      if (lottery && reward > lowest && reward < highest) {
        double odds = (reward - lowest) / (highest - lowest);
        sink.add(number(action, next, highest), probability * odds);
        sink.add(number(action, next, lowest), probability * (1 - odds));
      } else {
        sink.add(number(action, next, reward), probability);
      }
    }
  }

  private int number(int action, int state, double reward) {
    return numbers.computeIfAbsent(
        new Key(state, sightingNumbers[action][state], reward),
        key -> {
          all.add(new Arrival(state, pomdp.sightings()[action][state], reward, action));
          return all.size() - 1;
        });
  }
}

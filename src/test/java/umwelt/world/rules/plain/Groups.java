package umwelt.world.rules.plain;

import static java.lang.Double.NaN;
import static java.lang.Double.isNaN;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;

/** The values over a group, each found by going through the members for whoever asks. */
final class Groups {
  private Groups() {}

  /** {@code where} may be null. */
  static Phrase over(String statistic, Phrase each, String group, Phrase where) {
    boolean counts = statistic.matches("count|share");
    String inside =
        (counts ? "" : each.text() + " over ")
            + group
            + (where == null ? "" : " where " + where.text());
    return new Phrase(
        statistic + "(" + inside + ")",
        Phrase.WORD,
        view -> {
          Map<Integer, Double> members = view.past().group(group, view.seat());
          Map<Integer, Double> values = new TreeMap<>();
          members.forEach(
              (seat, weight) -> {
                View there = view.at(seat, weight);
                double value =
                    where != null && !where.holds(there) ? NaN : counts ? 1 : each.in(there);
                if (!isNaN(value)) {
                  values.put(seat, value + 0.0);
                }
              });
          boolean ownGroup = group.matches("other.*|neighbour.*|followers");
          return statistic.equals("commonest")
              ? commonest(
                  values,
                  view.top() && (ownGroup || view.shared())
                      ? view.dice()::below
                      : commonDraws(inside, values, view))
              : statistic(statistic, List.copyOf(values.values()), members.size(), view.dice());
        });
  }

  static double statistic(String statistic, List<Double> values, int members, Dice dice) {
    int count = values.size();
    if (count == 0) {
      return statistic.matches("count|share|sum") ? 0 : NaN;
    }
    double sum = values.stream().reduce(0.0, Double::sum);
    List<Double> sorted = values.stream().sorted().toList();
    return switch (statistic) {
      case "count" -> count;
      case "share" -> (double) count / members;
      case "sum" -> sum;
      case "mean" -> sum / count;
      case "variance" ->
          values.stream().map(x -> (x - sum / count) * (x - sum / count)).reduce(0.0, Double::sum)
              / count;
      case "median" -> (sorted.get((count - 1) / 2) + sorted.get(count / 2)) / 2;
      case "min" -> sorted.get(0);
      case "max" -> sorted.get(count - 1);
      case "drawn" -> sorted.get(dice.below(count));
      default -> throw new IllegalArgumentException(statistic);
    };
  }

  /**
   * From the lowest value up, the k-th that is level with the lead takes it with a chance of 1 in
   * k.
   */
  private static double commonest(Map<Integer, Double> values, IntUnaryOperator below) {
    double best = NaN;
    int most = 0;
    int level = 0;
    for (double value : new TreeSet<>(values.values())) {
      int count = Collections.frequency(values.values(), value);
      level = count > most ? 1 : count == most ? level + 1 : level;
      if (count > most || (count == most && below.applyAsInt(level) == 0)) {
        best = value;
        most = count;
      }
    }
    return best;
  }

  /** They depend on the question, the group and the step, and not on who asks. */
  private static IntUnaryOperator commonDraws(
      String words, Map<Integer, Double> values, View view) {
    long question =
        words.replace(" ", "").toLowerCase(Locale.ROOT).chars().asLongStream().reduce(0, Dice::mix);
    long group =
        values.entrySet().stream()
            .mapToLong(
                member -> Dice.mix(Double.doubleToLongBits(member.getValue()), member.getKey() + 1))
            .sum();
    return count ->
        (int)
            (count
                * Dice.fraction(
                    Dice.mix(
                        Dice.mix(~view.dice().key, Dice.mix(question, group) + count),
                        view.step())));
  }
}

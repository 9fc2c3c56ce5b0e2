package umwelt.formats.rules.evaluation;

import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.Rounding;
import umwelt.model.BadInputException;
import umwelt.model.Column;
import umwelt.model.Numbers;

/** What a rule gives: some values, each with a probability. */
public final class Outcomes {
  /** The value of a modality that shows nothing. */
  public static final int UNSEEN = -1;

  /** What a share of the probability goes to. */
  public sealed interface Choice {}

  /** One value. */
  public record Computed(Expression value) implements Choice {}

  /** All values alike. */
  public record Any() implements Choice {}

  /** A distribution over the values, which only a table can hold. */
  public record Weighted(Function<Frame, double[]> probabilities) implements Choice {}

  /** A probability, split evenly among its choices. Null takes whatever the others leave. */
  public record Share(List<Choice> choices, @Nullable Expression probability) {}

  private final Share[] shares;
  private final int values;
  private final @Nullable Expression certain;

  /** {@code values} is the number of the variable's labels, or 0 if it is a number. */
  public Outcomes(List<Share> shares, int values) {
    this.shares = shares.toArray(Share[]::new);
    this.values = values;
    Share first = shares.get(0);
    certain =
        first.probability == null
                && first.choices.size() == 1
                && first.choices.get(0) instanceof Computed one
            ? one.value
            : null;
  }

  public static Outcomes of(Choice choice, int values) {
    return new Outcomes(List.of(new Share(List.of(choice), null)), values);
  }

  /** Whether it names one value, so that nothing is drawn to choose. */
  public boolean isCertain() {
    return certain != null;
  }

  /** How many values it names. */
  public int choices() {
    int choices = 0;
    for (Share share : shares) {
      choices += share.choices.size();
    }
    return choices;
  }

  /** Draws a value. NaN if something that it needs has none. */
  public double draw(Frame frame) {
    if (certain != null) {
      return certain.value(frame);
    }
    double left = frame.random();
    double sum = 0;
    Share chosen = null;
    for (Share share : shares) {
      double probability = probability(share, sum, frame);
      if (Double.isNaN(probability)) {
        return Double.NaN;
      }
      sum += probability;
      chosen = chosen == null && left < sum ? share : chosen;
    }
    if (chosen == null && sum < 1 - Rounding.EXACT) {
      return drawUnnamed(frame);
    }
    List<Choice> choices = (chosen == null ? shares[shares.length - 1] : chosen).choices;
    Choice choice = choices.get(choices.size() == 1 ? 0 : frame.randomBelow(choices.size()));
    return choice instanceof Computed one ? one.value.value(frame) : frame.randomBelow(values);
  }

  /** Whether all that it needs has a value. */
  public boolean isDefined(Frame frame) {
    for (Share share : shares) {
      if (share.probability != null && Double.isNaN(share.probability.value(frame))) {
        return false;
      }
      for (Choice choice : share.choices) {
        if (choice instanceof Computed one && Double.isNaN(one.value.value(frame))) {
          return false;
        }
      }
    }
    return true;
  }

  /** Adds the probabilities that it names to a column. It must be defined. */
  public void addTo(Column column, Frame frame) {
    double sum = 0;
    for (Share share : shares) {
      double probability = probability(share, sum, frame);
      double each = probability / share.choices.size();
      sum += probability;
      for (Choice choice : share.choices) {
        if (choice instanceof Computed one) {
          column.add((int) one.value.value(frame), each);
        } else if (choice instanceof Weighted weighted) {
          double[] weights = weighted.probabilities.apply(frame);
          for (int value = 0; value < weights.length; value++) {
            column.add(value, each * weights[value]);
          }
        } else {
          column.addToAll(each / values);
        }
      }
    }
  }

  private static double probability(Share share, double sumBefore, Frame frame) {
    if (share.probability == null) {
      return sumBefore > 1 - Rounding.EXACT ? 0 : 1 - sumBefore;
    }
    double probability = share.probability.value(frame);
    if (probability < -Rounding.EXACT || probability > 1 + Rounding.EXACT) {
      throw new EvaluationFault(
          "has a probability of "
              + Numbers.brief(probability)
              + ". Keep it between 0 and 1, as min(1, max(0, ...)) does");
    } else if (sumBefore + probability > 1 + 2 * Rounding.EXACT) {
      throw new EvaluationFault(
          "has probabilities that sum to "
              + Numbers.brief(sumBefore + probability)
              + " or more. Lower them");
    }
    return Math.max(0, probability);
  }

  /**
   * What the shares leave goes evenly to the labels that they do not name. A number is left to
   * weaker rules.
   */
  private double drawUnnamed(Frame frame) {
    if (values == 0) {
      return Double.NaN;
    }
    BitSet named = new BitSet();
    for (Share share : shares) {
      for (Choice choice : share.choices) {
        double value = choice instanceof Computed one ? one.value.value(frame) : Double.NaN;
        if (value >= 0) {
          named.set((int) value);
        }
      }
    }
    if (named.cardinality() == values) {
      throw leftOver();
    }
    int value = frame.randomBelow(values - named.cardinality());
    for (int taken = named.nextSetBit(0);
        taken >= 0 && taken <= value;
        taken = named.nextSetBit(taken + 1)) {
      value++;
    }
    return value;
  }

  /** The fault of a rule that names every value and leaves some probability. */
  public static BadInputException leftOver() {
    return new EvaluationFault(
        "has probability left over and no other value to take it. End the rule with \"otherwise\""
            + " and a value");
  }
}

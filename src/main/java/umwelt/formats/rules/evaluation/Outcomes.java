package umwelt.formats.rules.evaluation;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.SeatRows.Test;
import umwelt.formats.source.Rounding;
import umwelt.model.Column;
import umwelt.model.Numbers;

/** What a rule gives: some values, each with a probability. */
public final class Outcomes {
  /** The value of a modality that shows nothing. */
  public static final int UNSEEN = -1;

  /** A smaller remainder has lost too many of its digits in being taken from 1. */
  public static final double SMALL_REMAINDER = 1e-6;

  /** What a share of the probability goes to. */
  public sealed interface Choice {}

  /** One value. */
  public record Computed(Expression value) implements Choice {}

  /** All values alike. */
  public record Any() implements Choice {}

  /**
   * A distribution that follows from the values of some inputs, which only a table or a script's
   * choice can hold.
   */
  public record Weighted(List<Expression> inputs, UnaryOperator<double[]> probabilities)
      implements Choice {}

  /** A probability, split evenly among its choices. Null takes whatever the others leave. */
  public record Share(List<Choice> choices, @Nullable Expression probability) {}

  private final List<Share> shares;
  private final int values;
  private final @Nullable Expression certain;

  /** The probabilities that are given. */
  private final List<Expression> given = new ArrayList<>();

  /** The choices of all shares, and where those of each share begin. */
  private final List<Choice> choices = new ArrayList<>();

  private final int[] firstChoice;

  /** For each choice, its value if that needs no evaluation, or else NaN. */
  private final double[] fixed;

  /** {@code values} is the number of the variable's labels, or 0 if it is a number. */
  public Outcomes(List<Share> shares, int values) {
    this.shares = List.copyOf(shares);
    this.values = values;
    firstChoice = new int[shares.size()];
    for (int s = 0; s < firstChoice.length; s++) {
      firstChoice[s] = choices.size();
      choices.addAll(shares.get(s).choices);
      Expression probability = shares.get(s).probability;
      if (probability != null) {
        given.add(probability);
      }
    }
    fixed =
        choices.stream()
            .mapToDouble(
                choice -> choice instanceof Computed one ? one.value.constantOrNaN() : Double.NaN)
            .toArray();
    certain =
        given.isEmpty() && choices.size() == 1 && choices.get(0) instanceof Computed one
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
    return choices.size();
  }

  /** All that it may evaluate. */
  public List<Expression> expressions() {
    List<Expression> all = new ArrayList<>(given);
    for (Choice choice : choices) {
      if (choice instanceof Computed one) {
        all.add(one.value);
      } else if (choice instanceof Weighted weighted) {
        all.addAll(weighted.inputs);
      }
    }
    return all;
  }

  /** Draws a value for each row. NaN if something that it needs has none. */
  public double[] draw(Frame frame, SeatRows rows) {
    if (certain != null) {
      return certain.finiteValues(frame, rows);
    }
    double[] drawn = rows.filled(Double.NaN);
    int[] chosen = drawChoices(frame, rows, drawn);
    BitSet computed = new BitSet();
    for (int row = 0; row < chosen.length; row++) {
      int choice = chosen[row];
      if (choice >= 0 && choices.get(choice) instanceof Any) {
        drawn[row] = frame.draws().nextBelow(rows.asker(row), values);
      } else if (choice >= 0 && Double.isNaN(fixed[choice])) {
        computed.set(choice);
      } else if (choice >= 0) {
        drawn[row] = fixed[choice];
      }
    }
    for (int c = computed.nextSetBit(0); c >= 0; c = computed.nextSetBit(c + 1)) {
      double[] hasIt = rows.doubles(chosen.length);
      for (int row = 0; row < chosen.length; row++) {
        hasIt[row] = chosen[row] == c ? 1 : 0;
      }
      SeatRows taking = rows.where(hasIt, Test.TRUE);
      taking.putBack(((Computed) choices.get(c)).value.finiteValues(frame, taking), drawn);
    }
    return drawn;
  }

  /**
   * Each row's choice, or −1. A row that gets a label which no share names has it put in {@code
   * drawn}.
   */
  private int[] drawChoices(Frame frame, SeatRows rows, double[] drawn) {
    double[] uniform = rows.doubles(rows.size());
    int[] chosen = rows.ints(rows.size());
    for (int row = 0; row < uniform.length; row++) {
      uniform[row] = frame.draws().next(rows.asker(row));
      chosen[row] = -1;
    }
    double[] sums = rows.filled(0);
    for (int s = 0; s < given.size(); s++) {
      SeatRows defined = rows.where(sums, Test.KNOWN);
      double[] probabilities = given.get(s).finiteValues(frame, defined);
      for (int k = 0; k < probabilities.length; k++) {
        int row = defined.origin(k);
        sums[row] += checked(probabilities[k], sums[row]);
        chosen[row] = chosen[row] < 0 && uniform[row] < sums[row] ? s : chosen[row];
      }
    }
    for (int row = 0; row < chosen.length; row++) {
      if (Double.isNaN(sums[row])) {
        chosen[row] = -1;
      } else if (chosen[row] < 0 && given.size() == shares.size()) {
        drawn[row] = values == 0 ? Double.NaN : drawUnnamed(frame, rows.row(row), 1 - sums[row]);
      } else {
        int share = chosen[row] < 0 ? given.size() : chosen[row];
        int count = shares.get(share).choices.size();
        chosen[row] =
            firstChoice[share] + (count == 1 ? 0 : frame.draws().nextBelow(rows.asker(row), count));
      }
    }
    return chosen;
  }

  /**
   * What the shares leave goes evenly to the labels that they do not name. It is left to weaker
   * rules if the variable is a number, or if it is not known which labels are named.
   */
  private double drawUnnamed(Frame frame, SeatRows row, double remainder) {
    BitSet named = new BitSet();
    for (Choice choice : choices) {
      double value = choice instanceof Computed one ? one.value.values(frame, row)[0] : UNSEEN;
      if (Double.isNaN(value)) {
        return value;
      } else if (value >= 0) {
        named.set((int) value);
      }
    }
    if (named.cardinality() == values) {
      requireRounding(remainder);
      return values - 1;
    }
    int value = frame.draws().nextBelow(row.asker(0), values - named.cardinality());
    for (int taken = named.nextSetBit(0);
        taken >= 0 && taken <= value;
        taken = named.nextSetBit(taken + 1)) {
      value++;
    }
    return value;
  }

  /** Refuses a remainder that no value can take, unless it is only rounding. */
  public static void requireRounding(double remainder) {
    if (remainder > Rounding.EXACT) {
      throw new EvaluationFault(
          "has probability left over and no other value to take it. End the rule with \"otherwise\""
              + " and a value");
    }
  }

  private static double checked(double probability, double sumBefore) {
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

  /** The whole distribution of each row, as a table or a script's choice needs it. */
  public Distributions distributions(Frame frame, SeatRows rows) {
    return new Distributions(frame, rows);
  }

  /** The probabilities and values of some rows. Use it before the frame changes. */
  public final class Distributions {
    private final Frame frame;
    private final SeatRows rows;

    /** NaN for a row where something has no value. */
    private final double[] defined;

    private final double[][] probabilities = new double[given.size()][];

    /** By choice: its label, or its inputs. */
    private final double[][][] evaluated = new double[choices.size()][][];

    private Distributions(Frame frame, SeatRows rows) {
      this.frame = frame;
      this.rows = rows;
      defined = new double[rows.size()];
      for (int s = 0; s < shares.size(); s++) {
        if (s < given.size()) {
          probabilities[s] = whereDefined(given.get(s));
        }
        for (int c = firstChoice[s]; c < firstChoice[s] + shares.get(s).choices.size(); c++) {
          if (Double.isNaN(fixed[c]) && choices.get(c) instanceof Computed one) {
            evaluated[c] = new double[][] {whereDefined(one.value)};
          } else if (choices.get(c) instanceof Weighted weighted) {
            evaluated[c] = new double[weighted.inputs.size()][];
            for (int i = 0; i < evaluated[c].length; i++) {
              evaluated[c][i] = whereDefined(weighted.inputs.get(i));
            }
          }
        }
      }
    }

    /** Whether all that a row needs has a value. */
    public boolean isDefined(int row) {
      return !Double.isNaN(defined[row]);
    }

    /** Adds the probabilities that a defined row names to a column, and returns what is left. */
    public double addTo(Column column, int row) {
      double sum = 0;
      for (int s = 0; s < shares.size(); s++) {
        double probability =
            s < given.size() ? checked(probabilities[s][row], sum) : remainder(sum, row);
        int count = shares.get(s).choices.size();
        for (int c = firstChoice[s]; c < firstChoice[s] + count; c++) {
          add(c, probability / count, column, row);
        }
        sum += probability;
      }
      return given.size() < shares.size() ? 0 : remainder(sum, row);
    }

    private void add(int choice, double probability, Column column, int row) {
      if (choices.get(choice) instanceof Computed) {
        column.add(
            (int) (Double.isNaN(fixed[choice]) ? evaluated[choice][0][row] : fixed[choice]),
            probability);
      } else if (choices.get(choice) instanceof Weighted weighted) {
        double[] inputs = new double[evaluated[choice].length];
        for (int i = 0; i < inputs.length; i++) {
          inputs[i] = evaluated[choice][i][row];
        }
        double[] weights = weighted.probabilities.apply(inputs);
        for (int value = 0; value < weights.length; value++) {
          column.add(value, probability * weights[value]);
        }
      } else {
        column.addToAll(probability / values);
      }
    }

    /**
     * What the given probabilities leave. Of one it is worked out without rounding, so that
     * sigmoid(50) leaves sigmoid(-50). Of several, as much as their rounding can explain counts as
     * nothing.
     */
    private double remainder(double sum, int row) {
      if (1 - sum > SMALL_REMAINDER) {
        return 1 - sum;
      }
      BigDecimal only =
          given.size() == 1 && !given.get(0).needs().has(Needs.Trait.CHANCE)
              ? given.get(0).unrounded(frame, rows.row(row))
              : null;
      if (only != null) {
        return Math.max(0, BigDecimal.ONE.subtract(only).doubleValue());
      }
      return 1 - sum > (given.size() + 4) * Math.ulp(1.0) ? 1 - sum : 0;
    }

    private double[] whereDefined(Expression expression) {
      SeatRows open = rows.where(defined, Test.KNOWN);
      open.putBack(expression.finiteValues(frame, open), defined);
      return defined.clone();
    }
  }
}

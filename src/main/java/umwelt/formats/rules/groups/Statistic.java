package umwelt.formats.rules.groups;

import umwelt.formats.rules.evaluation.EvaluationFault;

/** What is computed over a group of seats or cells. */
public enum Statistic {
  COUNT,
  SHARE,
  SUM,
  MEAN,
  VARIANCE,
  MEDIAN,
  MIN,
  MAX,
  COMMONEST,
  DRAWN,
  /**
   * These three give a member's seat: that of the highest value, of the lowest, or one drawn with
   * the values as weights.
   */
  MOST,
  LEAST,
  WEIGHTED;

  /** Whether it counts seats, and so needs no value from each. */
  public boolean counts() {
    return this == COUNT || this == SHARE;
  }

  /** Whether it follows from the sum of the values and their number. */
  boolean adds() {
    return counts() || this == SUM || this == MEAN;
  }

  /** For one that adds. {@code count} of the {@code members} have a value. */
  double ofSum(double sum, int count, int members) {
    if (Double.isInfinite(sum)) {
      throw EvaluationFault.overflow();
    }
    return switch (this) {
      case COUNT -> count;
      case SHARE -> count == 0 ? 0 : (double) count / members;
      case SUM -> sum;
      default -> count == 0 ? Double.NaN : sum / count;
    };
  }

  public boolean isOneOfTheValues() {
    return picks() || this == MIN || this == MAX;
  }

  /** Whether it picks a value without comparing their sizes, so that they may be labels. */
  public boolean picks() {
    return this == COMMONEST || this == DRAWN;
  }

  public boolean givesSeat() {
    return this == MOST || this == LEAST || this == WEIGHTED;
  }

  /** Whether it draws only to break a tie. */
  public boolean breaksTies() {
    return this == COMMONEST || this == MOST || this == LEAST;
  }
}

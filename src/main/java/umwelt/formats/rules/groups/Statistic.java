package umwelt.formats.rules.groups;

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

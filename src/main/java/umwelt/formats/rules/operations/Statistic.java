package umwelt.formats.rules.operations;

/** What is computed over a group of seats. */
public enum Statistic {
  COUNT,
  SHARE,
  SUM,
  MEAN,
  VARIANCE,
  MIN,
  MAX,
  COMMONEST,
  DRAWN;

  /** Whether it counts seats, and so needs no value from each. */
  public boolean counts() {
    return this == COUNT || this == SHARE;
  }

  public boolean isOneOfTheValues() {
    return picks() || this == MIN || this == MAX;
  }

  /** Whether it picks a value without comparing their sizes, so that they may be labels. */
  public boolean picks() {
    return this == COMMONEST || this == DRAWN;
  }
}

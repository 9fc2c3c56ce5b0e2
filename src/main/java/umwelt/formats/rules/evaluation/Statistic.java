package umwelt.formats.rules.evaluation;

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

  /** Whether its result is one of the values, so that those may be labels. */
  public boolean picks() {
    return this == COMMONEST || this == DRAWN;
  }
}

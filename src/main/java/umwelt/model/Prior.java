package umwelt.model;

/** The counts from which a table is learned. */
public final class Prior {
  private final boolean flat;
  private final double strength;

  private Prior(boolean flat, double strength) {
    if (!(strength >= 1e-100 && strength <= 1e100)) {
      throw new BadInputException("a prior's strength must lie between 1e-100 and 1e100");
    }
    this.flat = flat;
    this.strength = strength;
  }

  /** Every count is {@code strength}. */
  public static Prior flat(double strength) {
    return new Prior(true, strength);
  }

  /** Each count is {@code strength} times the model's probability, so zeros stay zero. */
  public static Prior model(double strength) {
    return new Prior(false, strength);
  }

  Table countsFor(Table table) {
    return flat ? Table.flat(table.rows(), table.columns(), strength) : table.times(strength);
  }
}

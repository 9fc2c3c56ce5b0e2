package umwelt.planning;

/**
 * The size of one decision.
 *
 * @param beliefs how many distinct future beliefs it scores
 * @param operations roughly how many numbers it reads
 */
public record PlanCost(double policies, int beliefs, long operations, long bytes) {
  /** A decision may reach so many distinct beliefs. */
  public static final int MOST_BELIEFS = 500_000;

  /** A graph with no more beliefs than this is kept for the next decision. */
  public static final int MOST_BELIEFS_KEPT = 20_000;

  /** About what a graph takes when it is as large as it may be. */
  public static final double MOST_BYTES = 150e6;
}

package umwelt.results.rows;

/**
 * The numbers of agents that are born in a run. The seventh child of world 3 is 4000000007, so a
 * number depends on nothing but the world and the order of births there.
 */
public final class ChildIds {
  private static final long PER_WORLD = 1_000_000_000L;

  private ChildIds() {}

  /** {@code birth} counts from 1. */
  public static long of(int world, int birth) {
    return (world + 1) * PER_WORLD + birth;
  }

  public static boolean isChild(long number) {
    return number > PER_WORLD;
  }

  /** From 1. */
  public static int birthOf(long child) {
    return (int) (child % PER_WORLD);
  }

  public static long worldOf(long child) {
    return child / PER_WORLD - 1;
  }
}

package umwelt.model;

/** Shares out this JVM's heap. Whatever limits itself by memory asks here. */
public final class HeapBudget {
  private static final long TOTAL = Runtime.getRuntime().maxMemory();
  private static final long GIGABYTE = 1 << 30;

  /** The rest is for the agents' copies of the tables, and for the run itself. */
  private static final double WORLD_SHARE = 0.5;

  private HeapBudget() {}

  public static long total() {
    return TOTAL;
  }

  /** For reading one model file, which happens before anything else is built. */
  public static long forModelFile() {
    return TOTAL / 5 * 4;
  }

  /** For the conditions of a sweep that are kept, so that they need not be read again. */
  public static double forConditions() {
    return TOTAL / 16.0;
  }

  /** For the policies that one explanation lists. */
  public static double forListedPolicies() {
    return TOTAL / 4.0;
  }

  /** For rows that wait for their turn to be written. */
  public static long forWaitingRows() {
    return Math.min(32 << 20, TOTAL / 16);
  }

  /** For the rows of one round of a very large population. */
  public static double forOneRound() {
    return TOTAL / 12.0;
  }

  /** Another replicate may start on a host while those under way take less than this. */
  public static double forRunningReplicates() {
    return TOTAL / 5.0;
  }

  /** Held back during a run, and freed so that a full heap can still be reported. */
  public static long reserve() {
    return Math.max(1 << 20, Math.min(8 << 20, TOTAL / 24));
  }

  /** Refuses a world before it is built. {@code what} reads like "a grid of 900 places". */
  public static void requireRoomForWorld(double bytes, String what) {
    if (bytes > WORLD_SHARE * (double) TOTAL) {
      throw new BadInputException(
          "Java has too little memory for "
              + what
              + ". Start it as java "
              + flagFor(bytes / WORLD_SHARE)
              + " -jar …");
    }
  }

  /** The JVM flag that gives this many bytes, with a margin. */
  public static String flagFor(double bytes) {
    return "-Xmx" + (long) Math.ceil(1.25 * bytes / (double) GIGABYTE) + "g";
  }

  /** The flag to try when all that is known is that this many bytes did not suffice. */
  public static String flagBeyond(long bytes) {
    return "-Xmx" + (Math.max(bytes * 2, TOTAL * 4) / GIGABYTE + 1) + "g";
  }
}

package umwelt.world;

import umwelt.model.BadInputException;

/** Refuses a world that would not fit in memory, before it is built. */
public final class Heap {
  /** The rest is for the agents' copies of the tables, and for the run itself. */
  private static final double SHARE = 0.5;

  private Heap() {}

  /** {@code what} reads "a grid of 900 places". */
  public static void require(double bytes, String what) {
    if (bytes > SHARE * (double) Runtime.getRuntime().maxMemory()) {
      long gigabytes = (long) Math.ceil(1.25 * bytes / SHARE / (1 << 30));
      throw new BadInputException(
          "Java has too little memory for "
              + what
              + ". Start it as java -Xmx"
              + gigabytes
              + "g -jar …");
    }
  }
}

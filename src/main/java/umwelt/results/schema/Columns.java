package umwelt.results.schema;

import java.util.List;

/** The names of the columns that place a row, and of the fixed columns of steps.csv. */
public final class Columns {
  public static final String CONDITION = "condition";
  public static final String REPLICATE = "replicate";
  public static final String EPISODE = "episode";
  public static final String POPULATION = "population";
  public static final String AGENT = "agent";
  public static final String WORLD = "world";
  public static final String MEASURE = "measure";
  public static final String LOCATION = "location";
  public static final String VISITS = "visits";

  public static final String STEP = "step";
  public static final String ACTION = "action";
  public static final String PAYOFF = "payoff";
  public static final String SURPRISE = "surprise";
  public static final String BELIEF = "belief";
  public static final String PRECISION = "precision";
  public static final String STOCKED = "stocked";

  public static final String SEAT = "seat";
  public static final String X = "x";
  public static final String Y = "y";
  public static final String PARENT = "parent";
  public static final String FROM = "from";
  public static final String TO = "to";
  public static final String WEIGHT = "weight";

  /** Before the name of a measure, in steps.csv. */
  public static final String OF_MEASURE = "measure_";

  private Columns() {}

  /**
   * Adds columns that users have named. One whose name another has gets the prefix, as often as it
   * takes.
   */
  public static void addNamed(List<String> header, List<String> names, String prefix) {
    for (String given : names) {
      String name = given;
      while (header.contains(name) || (!name.equals(given) && names.contains(name))) {
        name = prefix + name;
      }
      header.add(name);
    }
  }
}

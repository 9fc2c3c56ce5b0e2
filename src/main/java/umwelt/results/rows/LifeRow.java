package umwelt.results.rows;

/**
 * The places in a row of one agent's episode, where agents are born and die. After these come its
 * traits, and then its measures. Rows are sorted by the first three.
 */
public final class LifeRow {
  public static final int EPISODE = 0;
  public static final int POPULATION = 1;
  public static final int AGENT = 2;
  public static final int WORLD = 3;
  public static final int PARENT = 4;
  public static final int SEAT = 5;
  public static final int BORN_IN_EPISODE = 6;
  public static final int BORN_AT_STEP = 7;
  public static final int LAST_STEP = 8;
  public static final int FATE = 9;
  public static final int TRAITS = 10;

  /** What became of the agent. */
  public enum Fate {
    DIED(0),
    ENDED_AFTER_THE_EPISODE(1),
    LIVES_ON(2);

    /** As a row holds it. */
    public final int code;

    Fate(int code) {
      this.code = code;
    }
  }

  private LifeRow() {}

  /** Where the measures begin. */
  public static int measures(RunPlan.WorldView world) {
    return TRAITS + world.traits().size();
  }

  public static int width(RunPlan plan, Job job) {
    return measures(plan.worldOf(job)) + plan.measures().size();
  }
}

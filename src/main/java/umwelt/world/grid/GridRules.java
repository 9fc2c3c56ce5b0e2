package umwelt.world.grid;

/**
 * A grid's settings, as conf/defaults.conf describes them.
 *
 * @param layout the map in force, or {@link #DRAWN}
 * @param capacity the most agents in a cell, or {@link #UNLIMITED}
 */
record GridRules(
    Terrain terrain,
    Cues cues,
    int layout,
    boolean absorbing,
    double slip,
    double locationNoise,
    int capacity,
    double regrowth,
    boolean neighbours,
    int marks,
    double expectBlocked,
    double expectFood) {
  static final int DRAWN = -1;
  static final int UNLIMITED = Integer.MAX_VALUE;

  /** Whether an agent at this place stays there whatever it does. */
  boolean holds(int inForce, int place) {
    char letter = terrain.letter(inForce, place);
    return absorbing && (letter == 'G' || letter == 'H');
  }

  boolean isLimited() {
    return capacity != UNLIMITED;
  }
}

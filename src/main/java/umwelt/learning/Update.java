package umwelt.learning;

/** When counts are updated. */
public enum Update {
  /** At the episode's end, from smoothed beliefs. */
  EPISODE,
  /** After each observation, from filtered beliefs, as the paper's code and pymdp do. */
  STEP
}

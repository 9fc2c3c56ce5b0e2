package umwelt.episode;

/** How much of an agent's episode goes into steps.csv. */
public enum Detail {
  NONE,

  /** What it saw, believed and did. */
  RECORD,

  /** That, and how it scored its actions. */
  TRACE
}

package umwelt.episode;

/** How much of an agent's episode goes into steps.csv. */
public enum Detail {
  NONE,

  /** What it saw, believed and did. */
  RECORD,

  /** That, and how it scored its actions. */
  TRACE,
  /** That, and the agent as the episode began, from which all else can be worked out again. */
  EXPLANATION
}

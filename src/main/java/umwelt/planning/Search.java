package umwelt.planning;

/** How an agent looks ahead. */
public enum Search {
  /** Scores fixed sequences of actions, as the paper does. */
  POLICIES,
  /** Looks through the observations it may get, and lets later actions depend on them. */
  SOPHISTICATED,
  /** The same recursion over states. Linear in the horizon; exact when the state is observed. */
  BACKWARD
}

package umwelt.agent;

/** How an agent's episode came to its end. */
public enum EpisodeEnd {
  /** The task has no more steps. */
  COMPLETED,

  /** The world reached a state that ends the episode, after which nothing is paid. */
  TERMINATED,

  /** It was cut short, and the world would have gone on. */
  TRUNCATED
}

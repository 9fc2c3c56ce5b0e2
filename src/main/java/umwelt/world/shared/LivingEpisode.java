package umwelt.world.shared;

import org.jspecify.annotations.Nullable;

/** What an episode adds if its agents are born and die. */
public interface LivingEpisode {
  /** Of the present rows. */
  Lives lives();

  /** How many rows the living have. The others died in the last move. */
  int survivors();

  /** Whether another step follows, even if nobody is left to take it. */
  boolean goesOn();

  /** Once all have replied at a step: writes a seat's measures so far, and the episode goes on. */
  void measureSoFar(int seat, double[] measures);

  /** What the last move, or the one between episodes, did to the rows. Null if they stayed. */
  @Nullable SeatChanges seatChanges();

  /** The most agents that the world may hold, if that has prevented a birth. Otherwise 0. */
  int limitReached();
}

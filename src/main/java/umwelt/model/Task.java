package umwelt.model;

import org.jspecify.annotations.Nullable;

/**
 * What a model's source says about its task, beyond A, B, C and D.
 *
 * @param discount a .pomdp file's; otherwise 1
 * @param chanceInforms false where a known model's chance moves are noise, and earn no information
 *     gain
 * @param endings what an earlier run learned about where episodes terminate. Read-only
 */
public record Task(double discount, boolean chanceInforms, @Nullable Endings endings) {
  public static final Task PLAIN = new Task(1, true, null);

  public Task withEndings(@Nullable Endings learned) {
    return new Task(discount, chanceInforms, learned);
  }
}

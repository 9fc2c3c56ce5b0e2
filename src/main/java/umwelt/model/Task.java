package umwelt.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a model's source says about its task, beyond A, B, C and D.
 *
 * @param discount a .pomdp file's; otherwise 1
 * @param chanceInforms false where a known model's chance moves are noise, and earn no information
 *     gain
 * @param endings what an earlier run learned about where episodes terminate. Read-only
 * @param waiting by controlled factor, the B of a step in which the agent waits
 * @param habits what an earlier run learned about habits
 */
public record Task(
    double discount,
    boolean chanceInforms,
    @Nullable Endings endings,
    Map<Integer, Table> waiting,
    @Nullable LearnedHabits habits) {
  public static final Task PLAIN = new Task(1, true, null);

  public Task(double discount, boolean chanceInforms, @Nullable Endings endings) {
    this(discount, chanceInforms, endings, Map.of(), null);
  }

  public Task withEndings(@Nullable Endings learned) {
    return new Task(discount, chanceInforms, learned, waiting, habits);
  }

  public Task withHabits(@Nullable LearnedHabits learned) {
    return new Task(discount, chanceInforms, endings, waiting, learned);
  }

  public Task withWaiting(Map<Integer, Table> tables) {
    return new Task(discount, chanceInforms, endings, tables, habits);
  }
}

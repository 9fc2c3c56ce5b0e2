package umwelt.episode;

import org.jspecify.annotations.Nullable;
import umwelt.world.shared.Lives;
import umwelt.world.shared.SeatChanges;

/**
 * The agents whose episodes are complete, and what happens to a world's rows next. Within an
 * episode they are the dead, and at its end all.
 *
 * @param lives of the rows before the changes
 * @param first the first row that is complete. All after it are too
 * @param survivors how many of those rows the living have
 * @param measures the world's, for each complete row
 * @param traits the same
 * @param recorded the same by step; empty if nobody is recorded
 * @param step the last that they had
 * @param changes null if the rows stay
 */
public record Turnover(
    Lives lives,
    int first,
    int survivors,
    double[][] measures,
    double[][] traits,
    double[][][] recorded,
    int step,
    @Nullable SeatChanges changes) {
  Turnover then(@Nullable SeatChanges next) {
    return new Turnover(lives, first, survivors, measures, traits, recorded, step, next);
  }
}

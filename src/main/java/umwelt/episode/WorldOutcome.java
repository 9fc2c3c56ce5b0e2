package umwelt.episode;

import org.jspecify.annotations.Nullable;
import umwelt.world.shared.WorldTables;

/**
 * How one world's episode went.
 *
 * @param measures by seat and measure
 * @param path seat by seat, the place at each step; empty if the world has no layout
 * @param recorded by seat, step and measure; empty if no seat's measures were kept step by step
 * @param shared the values of the shared measures
 * @param sharedSteps by step and shared measure; empty unless they were asked for
 * @param tables what the world holds for its next episode
 * @param turnover null unless its agents come and go
 * @param limitReached as {@link umwelt.world.shared.LivingEpisode#limitReached}
 * @param linkChanges those that have not been taken
 */
public record WorldOutcome(
    double[][] measures,
    int[] path,
    double[][][] recorded,
    double[] shared,
    double[][] sharedSteps,
    WorldTables tables,
    @Nullable Turnover turnover,
    int limitReached,
    double[] linkChanges) {}

package umwelt.episode;

import umwelt.world.shared.WorldTables;

/**
 * How one world's episode went.
 *
 * @param measures by seat and measure
 * @param path seat by seat, the place at each step; empty if the world has no layout
 * @param recorded by seat, step and measure; empty if no seat's measures were kept step by step
 * @param sharedSteps by step and shared measure; empty unless they were asked for
 * @param tables what the world holds for its next episode
 */
public record WorldOutcome(
    double[][] measures,
    int[] path,
    double[][][] recorded,
    double[][] sharedSteps,
    WorldTables tables) {}

package umwelt.episode;

/**
 * How one world's episode went.
 *
 * @param measures by seat and measure
 * @param path seat by seat, the place at each step; empty if the world has no layout
 */
public record WorldOutcome(double[][] measures, int[] path) {}

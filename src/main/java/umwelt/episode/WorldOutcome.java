package umwelt.episode;

/**
 * How one world's episode went.
 *
 * @param measures by seat and measure
 * @param path seat by seat, the place at each step; empty if the world has no layout
 * @param recorded by seat, step and measure; empty if no seat's measures were kept step by step
 */
public record WorldOutcome(double[][] measures, int[] path, double[][][] recorded) {}

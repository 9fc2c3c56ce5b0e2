package umwelt.playback;

/**
 * One agent of a played world.
 *
 * @param serial tells it from all others of its world
 * @param number as episodes.csv has it
 * @param seat from 1
 * @param parent its parent's number, or −1 for one of the first agents
 * @param lineage the first seat of its first ancestor
 */
public record Individual(
    int serial,
    int population,
    long number,
    int seat,
    long parent,
    int lineage,
    int generation,
    int bornInEpisode,
    int bornAtStep) {}

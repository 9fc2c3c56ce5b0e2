package umwelt.planning;

/**
 * How an agent plans.
 *
 * @param horizon the most steps to look ahead; the episode's end may come sooner
 * @param prune outcomes less probable than this are left out of a sophisticated search
 * @param inferPast whether past actions are inferred from observations, rather than known
 */
public record Planning(
    Search search,
    int horizon,
    double precision,
    InformationGain informationGain,
    boolean novelty,
    double prune,
    Habits habits,
    boolean inferPast) {}

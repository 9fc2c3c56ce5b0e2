package umwelt.world;

import java.util.List;

/**
 * A world's places on a grid, for visit maps and replays. Factor 0 is the agent's place.
 *
 * @param maps the rows of each map, in a grid world's letters. If there are several, the state of
 *     factor 1 is the one in force
 * @param cells for each place, its row times the width plus its column
 */
public record Layout(List<List<String>> maps, List<Integer> cells) {}

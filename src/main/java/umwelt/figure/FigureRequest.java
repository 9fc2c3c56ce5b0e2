package umwelt.figure;

import java.util.List;
import java.util.Map;
import umwelt.model.Names;

/**
 * Which figure is wanted. What is empty or 0 takes its default.
 *
 * @param where the values that swept keys must have
 * @param xKey the swept key on a sweep's x axis
 * @param overEpisodes whether a sweep shows the mean over all episodes, and not the last
 * @param smooth how many neighbouring points of a curve are averaged
 * @param steps those at which a world is drawn
 * @param cells what colours its cells
 * @param split the trait by which the learning curves are split
 */
public record FigureRequest(
    String kind,
    String measure,
    List<String> populations,
    List<Integer> conditions,
    Map<String, String> where,
    String xKey,
    int episode,
    boolean overEpisodes,
    int smooth,
    String split,
    List<Integer> steps,
    String cells,
    int replicate,
    int world) {

  /** The measure that was asked for among these, or else the usual one. */
  String measureAmong(List<String> known, String usual, String what) {
    return measure.isEmpty() ? usual : known.get(Names.require(measure, known, what));
  }

  /** The populations that were asked for among these, or else all of them. */
  List<String> populationsAmong(List<String> known) {
    return populations.isEmpty()
        ? known
        : populations.stream()
            .map(name -> known.get(Names.require(name, known, "a population")))
            .distinct()
            .toList();
  }
}

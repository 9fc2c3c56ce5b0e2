package umwelt.formats.json;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import umwelt.formats.source.Source;
import umwelt.model.GenerativeModel;
import umwelt.model.Structure;

/**
 * What an agent saw and did in one episode, read from JSON.
 *
 * @param observations for each step, one outcome for each modality
 * @param actions the action after each observation; the last may have none
 */
public record HistoryFile(List<int[]> observations, List<Integer> actions) {
  public HistoryFile {
    observations = List.copyOf(observations);
    actions = List.copyOf(actions);
  }

  /** Reads a history for a model of this structure, in an episode of {@code steps} observations. */
  public static HistoryFile read(String fileName, String text, Structure structure, int steps) {
    return read(fileName, text, structure, steps, note -> {});
  }

  /** The same, with a note for each key that is given twice. */
  public static HistoryFile read(
      String fileName, String text, Structure structure, int steps, Consumer<String> notes) {
    return read(new Source(fileName, notes), text, structure, modality -> true, steps);
  }

  /** The same, but outcomes that the model's agents never see may be left out. They read as 0. */
  public static HistoryFile read(
      String fileName, String text, GenerativeModel model, int steps, Consumer<String> notes) {
    return read(new Source(fileName, notes), text, model.structure(), model::isObserved, steps);
  }

  private static HistoryFile read(
      Source source, String text, Structure structure, IntPredicate observed, int steps) {
    return source.read(
        text, () -> new HistoryReader(source, structure, observed).read(text, steps));
  }
}

package umwelt.scenario.models;

import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import umwelt.model.GenerativeModel;

/** Reads a model from a file in any of the formats. */
public final class ModelFiles {
  private ModelFiles() {}

  /**
   * Reads decoded text in the format that the file's extension names, or else that it looks like.
   *
   * @param notes hears of what was mended or ignored, each as "file:line: what"
   * @throws BadInputException with a message that starts "file:line: "
   */
  public static GenerativeModel read(String fileName, String text, Consumer<String> notes) {
    Source source = new Source(fileName, notes);
    return source.read(text, () -> ModelJsonReader.read(source, text));
  }

  /** Whether the file is meant as a model, sound or not, rather than as a scenario. */
  public static boolean isModel(String fileName, String text) {
    Set<String> keys = JsonReader.keys(text.substring(0, Math.min(text.length(), 1 << 20)));
    return !keys.contains("world")
        && !keys.contains("populations")
        && ModelJsonReader.KEYS.stream()
            .anyMatch(key -> keys.contains(key.toLowerCase(Locale.ROOT)));
  }
}

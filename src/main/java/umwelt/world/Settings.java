package umwelt.world;

import java.util.List;
import java.util.function.BiFunction;
import umwelt.formats.rules.syntax.ParameterValues;
import umwelt.formats.source.Source;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Internal;

/** Part of a scenario. A value that is missing or unfit is refused with its file, line and key. */
public interface Settings {
  /** Whether the key has a value other than null. */
  boolean has(String key);

  double number(String key, double least, double most);

  default double probability(String key) {
    return number(key, 0, 1);
  }

  int integer(String key, int least, int most);

  boolean flag(String key);

  String text(String key);

  /** The position of the value among some labels. {@code what} reads "an action". */
  int choice(String key, List<String> labels, String what);

  /** The position of the key itself among some labels. */
  int named(String key, List<String> labels, String what);

  /** The constant that the value names: FIXED_POINT for fixed-point. */
  <E extends Enum<E>> E keyword(String key, Class<E> type);

  boolean isList(String key);

  boolean isSection(String key);

  /** What is inside a section or a list. A list's keys are its positions. */
  Settings inside(String key);

  /** The keys that have values: a section's by name, a list's in order. */
  List<String> keys();

  /** The same, with the keys that are set to null. */
  @Internal
  default List<String> keysWithNulls() {
    return keys();
  }

  /** Refuses any key but these. */
  void allowOnly(List<String> keys);

  /** The text of the file that the value names. The run folder keeps a copy. */
  String fileText(String key);

  /** The model in the file that the value names. The run folder keeps a copy. */
  GenerativeModel model(String key);

  /**
   * What a parser makes of the file that the value names. Its faults keep their own file and line.
   */
  @Internal
  default <T> T parse(String key, BiFunction<Source, String, T> parser) {
    return parser.apply(new Source(text(key), note -> {}), fileText(key));
  }

  /**
   * As {@link #parse}, for a table, which may be a sheet of a workbook.
   *
   * @param sheetKey the key beside this one that chooses the sheet
   */
  @Internal
  default <T> T parseTable(String key, String sheetKey, BiFunction<Source, String, T> parser) {
    return parse(key, parser);
  }

  /** Tells the user of something about the key that is allowed, but may not be meant. */
  @Internal
  default void warn(String key, String message) {}

  /** The scenario's parameters. */
  @Internal
  default ParameterValues parameters() {
    return ParameterValues.NONE;
  }

  /** A fault to throw, placed at the key. */
  BadInputException fault(String key, String message);
}

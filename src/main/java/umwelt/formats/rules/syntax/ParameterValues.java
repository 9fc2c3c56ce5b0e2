package umwelt.formats.rules.syntax;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;

/** The parameters that a rule file or a setting may use. */
public interface ParameterValues {
  ParameterValues NONE =
      new ParameterValues() {
        @Override
        public List<String> names() {
          return List.of();
        }

        @Override
        public Object value(String name) {
          throw new NoSuchElementException(name);
        }
      };

  List<String> names();

  /** A Double, or else a String, for one of the names. */
  Object value(String name);

  /** Whether a parameter whose value has been asked for differs between agents. */
  default boolean isDrawn(String name) {
    return false;
  }

  /**
   * Where files that are parsed for one agent are kept for those whose parameters differ only in
   * the drawn ones.
   */
  default Map<Object, Object> parsedFiles() {
    return new HashMap<>();
  }
}

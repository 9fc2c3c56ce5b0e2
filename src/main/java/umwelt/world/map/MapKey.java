package umwelt.world.map;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import umwelt.model.BadInputException;
import umwelt.world.Settings;

/** Reads a key whose value is a map: a list of rows, a block of text, or a file's name. */
public final class MapKey {
  private MapKey() {}

  /** From the top down, all of one length. */
  public static List<String> rows(Settings settings, String key, MapLegend legend) {
    Optional<String> file = file(settings, key, legend);
    String text;
    if (settings.isList(key)) {
      Settings list = settings.inside(key);
      text = list.keys().stream().map(at -> row(list, at)).collect(Collectors.joining("\n"));
    } else {
      text = file.isPresent() ? settings.fileText(key) : settings.text(key);
    }
    try {
      return MapText.read(text, legend);
    } catch (BadInputException fault) {
      throw settings.fault(key, file.map(name -> name + ", ").orElse("") + fault.getMessage());
    }
  }

  /** The name of the file that holds the map, unless it is typed in place. */
  public static Optional<String> file(Settings settings, String key, MapLegend legend) {
    return settings.isList(key)
        ? Optional.empty()
        : Optional.of(settings.text(key)).filter(legend::namesFile);
  }

  /** A row in a list is text, or a list of its cells. */
  private static String row(Settings list, String key) {
    if (!list.isList(key)) {
      return list.text(key);
    }
    Settings cells = list.inside(key);
    return cells.keys().stream().map(cells::text).collect(Collectors.joining(" "));
  }
}

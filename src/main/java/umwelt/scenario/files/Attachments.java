package umwelt.scenario.files;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import umwelt.formats.ModelFiles;
import umwelt.formats.source.Text;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.scenario.text.Tree;

/** The files that a scenario names. Each is read once, and kept to be stored with the run. */
public final class Attachments {
  /** Names that would leave the run folder, or take the place of a result. */
  private static final Pattern UNFIT =
      Pattern.compile(
          "(.*/)?\\.\\.?(/.*)?|/.*|.*[:\\\\].*|.*//.*|checkpoints(/.*)?|[^/]*\\.(csv|html|lock)"
              + "|(run|plan|learned)\\.json|scenario\\.conf");

  private final Function<String, byte[]> reader;
  private final Consumer<String> notes;
  private final Map<String, byte[]> files = new LinkedHashMap<>();
  private final Map<String, GenerativeModel> models = new HashMap<>();

  public Attachments(Function<String, byte[]> reader, Consumer<String> notes) {
    this.reader = reader;
    this.notes = notes;
  }

  synchronized String text(String typed) {
    byte[] bytes = files.computeIfAbsent(typed, reader);
    try {
      return Text.decode(bytes);
    } catch (BadInputException fault) {
      throw fault.at(typed);
    }
  }

  synchronized GenerativeModel model(String typed) {
    return models.computeIfAbsent(typed, name -> ModelFiles.read(name, text(name), notes));
  }

  /** The scenario and its files, under names that stay inside a run folder. */
  public synchronized Bundle bundle(Tree scenario) {
    Map<String, String> names = new HashMap<>();
    Map<String, byte[]> stored = new TreeMap<>();
    for (String typed : new TreeMap<>(files).keySet()) {
      String name = typed;
      String base = lastPart(typed);
      for (int copy = 1;
          isUnfit(name) || stored.containsKey(name) || clashes(name, typed);
          copy++) {
        name = "inputs/" + (copy == 1 ? "" : copy + "-") + base.replace(':', '-');
      }
      names.put(typed, name);
      stored.put(name, files.get(typed));
    }
    return Bundle.of(
        scenario.mapTexts(text -> Tree.text(renamed(text, names), text.origin())), stored);
  }

  private boolean clashes(String name, String typed) {
    return !name.equals(typed) && files.containsKey(name);
  }

  private static boolean isUnfit(String name) {
    return UNFIT.matcher(name.toLowerCase(Locale.ROOT)).matches();
  }

  private static String lastPart(String path) {
    return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  }

  /** A name that is put together from a swept key can move only if all its files move alike. */
  private static String renamed(Tree text, Map<String, String> names) {
    String[] parts = text.text().split(Tree.PLACEHOLDER + "[0-9]+" + Tree.PLACEHOLDER, -1);
    if (parts.length == 1 || String.join("", parts).isEmpty()) {
      return names.getOrDefault(text.unquoted(), text.text());
    }
    List<String> files =
        names.keySet().stream()
            .filter(typed -> typed.startsWith(parts[0]) && typed.endsWith(parts[parts.length - 1]))
            .toList();
    if (files.stream().allMatch(typed -> typed.equals(names.get(typed)))) {
      return text.text();
    }
    String folder = parts[0].substring(0, parts[0].length() - lastPart(parts[0]).length());
    if (!files.stream()
        .allMatch(
            typed -> ("inputs/" + typed.substring(folder.length())).equals(names.get(typed)))) {
      throw new BadInputException(
          text.origin()
              + ": these files cannot be stored with the run under names made from a swept key. Sweep the whole names instead");
    }
    return "inputs/" + text.text().substring(folder.length());
  }
}

package umwelt.scenario.files;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.Text;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.scenario.text.Tree;

/** The files that a scenario names. Each is read once, and kept to be stored with the run. */
public final class NamedFiles {
  /** Names that would leave the run folder, or take the place of a result. */
  private static final Pattern UNFIT =
      Pattern.compile(
          "(.*/)?\\.\\.?(/.*)?|/.*|.*[:\\\\].*|.*//.*|checkpoints(/.*)?|[^/]*\\.(csv|html|lock)"
              + "|(run|plan|learned)\\.json|scenario\\.conf");

  private final Function<String, byte[]> reader;
  private final Consumer<String> notes;
  private final Map<String, byte[]> files = new LinkedHashMap<>();
  private final Map<List<Object>, GenerativeModel> models = new HashMap<>();

  private final Map<Object, Object> parsed = new HashMap<>();

  /** For each file that another file names, that other file. */
  private final Map<String, String> namedBy = new TreeMap<>();

  private final Set<String> usedParameters = ConcurrentHashMap.newKeySet();

  public NamedFiles(Function<String, byte[]> reader, Consumer<String> notes) {
    this.reader = reader;
    this.notes = notes;
  }

  public Consumer<String> notes() {
    return notes;
  }

  /** The paths of the parameters that any condition has read so far, in lower case. */
  public Set<String> usedParameters() {
    return usedParameters;
  }

  /** The path of a file that another names, and that stands in the same folder. */
  public synchronized String beside(String owner, String name) {
    String typed = folderOf(owner) + name;
    namedBy.put(typed, owner);
    return typed;
  }

  synchronized byte[] bytes(String typed) {
    return files.computeIfAbsent(typed, reader);
  }

  public String text(String typed) {
    byte[] bytes = bytes(typed);
    try {
      return Text.decode(bytes);
    } catch (BadInputException fault) {
      throw fault.at(typed);
    }
  }

  /** What is read from a file once for all conditions. The key holds all that it depends on. */
  public synchronized <T> T parsed(Object key, Class<T> type, Supplier<T> parser) {
    return type.cast(parsed.computeIfAbsent(key, unseen -> parser.get()));
  }

  synchronized @Nullable GenerativeModel keptModel(String typed, boolean waits) {
    return models.get(List.of(typed, waits));
  }

  synchronized void keepModel(String typed, boolean waits, GenerativeModel model) {
    models.put(List.of(typed, waits), model);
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
    namedBy.forEach(
        (typed, owner) -> {
          if (!(folderOf(names.getOrDefault(owner, owner)) + lastPart(typed))
              .equals(names.get(typed))) {
            throw new BadInputException(
                owner
                    + ": the file "
                    + lastPart(typed)
                    + " cannot be stored beside it in the run folder. Give it another name");
          }
        });
    return Bundle.of(
        scenario.mapTexts(text -> Tree.text(renamed(text, names), text.origin())), stored);
  }

  private boolean clashes(String name, String typed) {
    return !name.equals(typed) && files.containsKey(name);
  }

  private static boolean isUnfit(String name) {
    return UNFIT.matcher(name.toLowerCase(Locale.ROOT)).matches();
  }

  private static String folderOf(String path) {
    return path.substring(0, path.length() - lastPart(path).length());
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
    String folder = folderOf(parts[0]);
    if (!files.stream()
        .allMatch(
            typed -> ("inputs/" + typed.substring(folder.length())).equals(names.get(typed)))) {
      throw new BadInputException(
          text.origin()
              + ": these files cannot be stored with the run under names made from a swept key."
              + " Sweep the whole names instead");
    }
    return "inputs/" + text.text().substring(folder.length());
  }
}

package umwelt.scenario;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.scenario.models.ModelFiles;
import umwelt.scenario.text.Text;
import umwelt.scenario.text.Tree;

/** The files that a scenario names. Each is read once, and kept to be stored with the run. */
final class Attachments {
  /** Names that would leave the run folder, or take the place of a result. */
  private static final Pattern UNFIT =
      Pattern.compile(
          "(.*/)?\\.\\.?(/.*)?|/.*|.*[:\\\\].*|.*//.*|checkpoints(/.*)?|[^/]*\\.(csv|html|lock)"
              + "|(run|plan|learned)\\.json|scenario\\.conf");

  private final Function<String, byte[]> reader;
  private final Consumer<String> notes;
  private final Map<String, byte[]> files = new LinkedHashMap<>();
  private final Map<String, GenerativeModel> models = new HashMap<>();

  Attachments(Function<String, byte[]> reader, Consumer<String> notes) {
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
  synchronized Bundle bundle(Tree scenario) {
    Map<String, String> names = new HashMap<>();
    Map<String, byte[]> stored = new TreeMap<>();
    for (String typed : new TreeMap<>(files).keySet()) {
      String name = typed;
      String base = typed.substring(Math.max(typed.lastIndexOf('/'), typed.lastIndexOf('\\')) + 1);
      for (int copy = 1;
          isUnfit(name) || stored.containsKey(name) || clashes(name, typed);
          copy++) {
        name = "inputs/" + (copy == 1 ? "" : copy + "-") + base.replace(':', '-');
      }
      names.put(typed, name);
      stored.put(name, files.get(typed));
    }
    return Bundle.of(renamed(scenario, names), stored);
  }

  private boolean clashes(String name, String typed) {
    return !name.equals(typed) && files.containsKey(name);
  }

  private static boolean isUnfit(String name) {
    return UNFIT.matcher(name.toLowerCase(Locale.ROOT)).matches();
  }

  private static Tree renamed(Tree tree, Map<String, String> names) {
    return switch (tree.kind()) {
      case NULL -> tree;
      case TEXT -> Tree.text(names.getOrDefault(tree.unquoted(), tree.text()), tree.origin());
      case LIST -> {
        List<Tree> items = new ArrayList<>();
        tree.items().forEach(item -> items.add(renamed(item, names)));
        yield Tree.list(items, tree.origin());
      }
      case SECTION -> {
        Map<String, Tree> children = new HashMap<>();
        tree.children().forEach((key, child) -> children.put(key, renamed(child, names)));
        yield Tree.section(children, tree.origin());
      }
    };
  }
}

package umwelt.scenario.sweep;

import com.typesafe.config.ConfigUtil;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import umwelt.model.BadInputException;
import umwelt.scenario.text.Hocon;
import umwelt.scenario.text.Tree;

/** Reads the KEY=VALUE pairs that are given beside a scenario. */
public final class Overrides {
  private Overrides() {}

  /** The text of a null that was the whole value of its pair. */
  private static final String REMOVED = "removed";

  public static Tree read(List<String> pairs, Consumer<String> warnings) {
    Tree all = Tree.section(Map.of(), "--set");
    for (String pair : pairs) {
      int equals = pair.indexOf('=');
      if (equals <= 0) {
        throw new BadInputException("--set " + pair + ": expected KEY=VALUE");
      }
      String value = pair.substring(equals + 1).strip();
      boolean structured = value.matches("(?s)[\\[{\"].*|null");
      // The shell has taken the quotes off a plain value, which may hold anything.
      String quoted = structured ? value : ConfigUtil.quoteString(value);
      Tree read =
          Hocon.parse("--set", pair.substring(0, equals) + " = " + quoted, warnings).resolve();
      all = all.overlaid(placed(read, value.equals("null")));
    }
    return all;
  }

  /** An option of an external world may be null, but KEY=null takes away one that the file sets. */
  public static Tree apply(Tree written, Tree overrides) {
    Tree all = written.overlaid(overrides);
    List<String> path = List.of("world", "options");
    if (!overrides.get(path).is(Tree.Kind.SECTION)) {
      return all;
    }
    return all.with(
        "world",
        all.get("world").with("options", withoutRemoved(all.get(path), written.get(path))));
  }

  private static Tree withoutRemoved(Tree options, Tree written) {
    Tree kept = options;
    for (Map.Entry<String, Tree> option : options.children().entrySet()) {
      Tree value = option.getValue();
      Tree before = written.get(option.getKey());
      if (value.is(Tree.Kind.SECTION)) {
        kept = kept.with(option.getKey(), withoutRemoved(value, before));
      } else if (value.is(Tree.Kind.NULL)
          && value.text().equals(REMOVED)
          && !before.is(Tree.Kind.NULL)) {
        kept = kept.without(option.getKey());
      }
    }
    return kept;
  }

  private static Tree placed(Tree tree, boolean removes) {
    Map<String, Tree> children = new LinkedHashMap<>();
    tree.children().forEach((key, child) -> children.put(key, placed(child, removes)));
    return new Tree(
        tree.kind(), removes && tree.is(Tree.Kind.NULL) ? REMOVED : tree.text(), children, "--set");
  }
}

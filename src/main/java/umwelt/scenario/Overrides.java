package umwelt.scenario;

import com.typesafe.config.ConfigUtil;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import umwelt.model.BadInputException;
import umwelt.scenario.text.Hocon;
import umwelt.scenario.text.Tree;

/** Reads the KEY=VALUE pairs that are given beside a scenario. */
final class Overrides {
  private Overrides() {}

  static Tree read(List<String> pairs) {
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
      all = all.overlaid(placed(Hocon.read("--set", pair.substring(0, equals) + " = " + quoted)));
    }
    return all;
  }

  private static Tree placed(Tree tree) {
    Map<String, Tree> children = new LinkedHashMap<>();
    tree.children().forEach((key, child) -> children.put(key, placed(child)));
    return new Tree(tree.kind(), tree.text(), children, "--set");
  }
}

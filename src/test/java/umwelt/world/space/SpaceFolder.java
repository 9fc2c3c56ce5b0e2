package umwelt.world.space;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.scenario.files.Attachments;
import umwelt.scenario.files.Section;
import umwelt.scenario.text.Hocon;
import umwelt.scenario.text.Tree;

/** Files in memory, and a scenario with the parameters side = 3 and reach = 1.5. */
final class SpaceFolder {
  static final List<Declared> VARIABLES =
      List.of(
          variable("sugar"),
          variable("soil", "sand", "clay", "rock"),
          variable("level", "1", "2", "3"),
          variable("wet", "no", "yes"));

  final List<String> notes = new ArrayList<>();
  private final Map<String, byte[]> files = new HashMap<>();

  SpaceFolder with(String name, String text) {
    return with(name, text.getBytes(StandardCharsets.UTF_8));
  }

  SpaceFolder with(String name, byte[] bytes) {
    files.put(name, bytes);
    return this;
  }

  SpaceKeys read(String space) {
    Tree tree =
        Hocon.read("s.conf", "world.space = " + space + "\nparameters { side = 3, reach = 1.5 }");
    Attachments attachments =
        new Attachments(name -> Objects.requireNonNull(files.get(name)), notes::add).of(tree);
    return SpaceKeys.read(new Section(tree, "", attachments).inside("world"), "space");
  }

  Map<String, double[]> starts(String space) {
    return read(space).cellStarts(VARIABLES);
  }

  private static Declared variable(String name, String... labels) {
    Declared.Sort sort = labels.length == 0 ? Declared.Sort.NUMBER : Declared.Sort.FACTOR;
    Declared variable = new Declared(name, sort, 0, 1, Set.of());
    variable.addLabels(List.of(labels));
    return variable;
  }
}

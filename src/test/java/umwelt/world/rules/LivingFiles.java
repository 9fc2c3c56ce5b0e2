package umwelt.world.rules;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import umwelt.scenario.Experiment;
import umwelt.scenario.files.Bundle;

/** Small living worlds from the rows of a test's table, in which a semicolon ends a line. */
final class LivingFiles {
  /** The first word of a row's settings may name one of these. */
  private static final Map<String, String> SETTINGS =
      Map.of(
          "none", "",
          "map", "world.space.map = [\"...\", \".#.\", \"S..\"]",
          "tight", "world.space { size = 2, capacity = 1 }",
          "plane", "world.space { type = plane, size = 5 }",
          "ring", "world.network = ring",
          "roles",
              "world.agents { a = 2, b = 1 }, populations { a { size = 2, role = hare }, b { size = 1, type = random, role = fox } }",
          "model", "populations.a { type = active-inference, model = a.model }",
          "script", "populations.a { type = script, script = a.script }");

  private LivingFiles() {}

  /**
   * Three agents for four steps, unless the settings say otherwise. The rules begin on line 2 of
   * a.world, or of a.model or a.script if the settings name that.
   */
  static Experiment load(String settings, String rules) {
    StringBuilder scenario =
        new StringBuilder(
            "steps = 4, world { type = rules, file = a.world, agents = 3 }\n"
                + "populations.a { size = 3, type = random }\n");
    for (String setting : settings.split("; ", -1)) {
      scenario.append(SETTINGS.getOrDefault(setting, setting)).append('\n');
    }
    String actions = "actions: north, rest; ";
    Map<String, String> texts =
        settings.matches("model|script")
            ? Map.of(
                "a.world", actions + "modality seen: a, b; seen is a; measure one: 1",
                "a.model",
                    actions + rules + "; factor f: a, b; modality seen: a, b; seen shows the f",
                "a.script", "action is rest; " + rules)
            : Map.of(
                "a.world",
                actions
                    + rules
                    + "; measure one: 1"
                    + (settings.contains("roles") ? "; role hare; role fox" : ""));
    Map<String, byte[]> files = new HashMap<>();
    texts.forEach(
        (name, text) -> files.put(name, text.replace("; ", "\n").getBytes(StandardCharsets.UTF_8)));
    return Experiment.of(new Bundle(scenario.toString(), files), List.of());
  }
}

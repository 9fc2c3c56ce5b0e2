package umwelt.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import umwelt.scenario.Experiment;

/** The options of every command that reads a scenario. */
final class ScenarioOptions {
  @Option(names = "--seed", paramLabel = "N", description = "The seed, in place of the scenario's.")
  @Nullable String seed;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Sets a key, and takes it out of the sweep. May be repeated.")
  List<String> overrides = new ArrayList<>();

  boolean changesAnything() {
    return seed != null || !overrides.isEmpty();
  }

  Experiment load(Path file, Terminal terminal) {
    List<String> all = new ArrayList<>(overrides);
    if (seed != null) {
      all.add("seed=" + seed);
    }
    Experiment experiment = Experiment.load(file, all, List.of());
    experiment.notes().forEach(terminal::note);
    return experiment;
  }
}

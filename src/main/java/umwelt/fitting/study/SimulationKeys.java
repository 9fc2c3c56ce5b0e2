package umwelt.fitting.study;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.fitting.data.StudyDesign;
import umwelt.model.Names;
import umwelt.scenario.condition.Distribution;
import umwelt.scenario.condition.RandomStreams;
import umwelt.scenario.files.Section;

/** {@code data.simulate}: the study that a recovery simulates. */
public final class SimulationKeys {
  private static final List<String> TWO_GROUPS = List.of("0", "1");

  final StudyDesign design;
  final Section section;

  /** How often the whole study is repeated. */
  final int studies;

  /** That of each session in turn; empty ones where there are no conditions. */
  public final List<String> conditions;

  public SimulationKeys(StudyDesign design) {
    this.design = design;
    section = design.section.inside("simulate");
    section.allowOnly(List.of("studies", "sessions", "conditions", "covariates", "effects"));
    section.inside("covariates").allowOnly(design.covariates);
    studies = section.has("studies") ? section.integer("studies", 1, 10_000) : 1;
    List<String> levels =
        design.condition.isEmpty() ? List.of("") : StudyDesign.values(section, "conditions");
    if (!design.condition.isEmpty() && new HashSet<>(levels).size() < 2) {
      throw section.fault(
          "conditions",
          "a recovery has no data to find the values of "
              + design.condition
              + " in. List them, as in [placebo, drug]");
    }
    int usual = design.restarts ? Math.max(2, levels.size()) : levels.size();
    int sessions =
        section.has("sessions") ? section.integer("sessions", levels.size(), 1000) : usual;
    conditions = IntStream.range(0, sessions).mapToObj(s -> levels.get(s % levels.size())).toList();
  }

  /** One agent's. Listed values are dealt so that every combination comes equally often. */
  List<String> covariates(RandomStreams streams, long population, int agent, int placeInStudy) {
    Section given = section.inside("covariates");
    List<String> values = new ArrayList<>();
    int rest = placeInStudy;
    for (String name : design.covariates) {
      if (given.isSection(name)) {
        double drawn =
            Distribution.read(given, name, -1e12, 1e12, false)
                .draw(placeInStudy, streams.setting(population, agent, "covariates." + name));
        values.add(NumberOutput.toString(drawn, true));
      } else {
        List<String> listed =
            StudyDesign.values(given, name).isEmpty()
                ? TWO_GROUPS
                : StudyDesign.values(given, name);
        values.add(listed.get(rest % listed.size()));
        rest /= listed.size();
      }
    }
    return values;
  }

  /** What is assumed where the keys are silent. */
  List<String> reading() {
    List<String> lines = new ArrayList<>();
    design.covariates.stream()
        .filter(name -> !section.inside("covariates").has(name))
        .forEach(name -> lines.add("Half of the agents have " + name + " = 1, and the others 0."));
    if (conditions.size() > 1) {
      lines.add(
          "Each agent has "
              + conditions.size()
              + " sessions"
              + (design.condition.isEmpty() ? "" : " (" + Names.list(conditions) + ")")
              + ", and learns anew in each.");
    }
    if (!section.has("effects") && !(design.covariates.isEmpty() && design.condition.isEmpty())) {
      lines.add("No effect is simulated. Give some with data.simulate.effects.");
    }
    return lines;
  }
}

package umwelt.fitting.files;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import umwelt.fitting.data.Participant;
import umwelt.fitting.estimation.CandidateModel;
import umwelt.fitting.estimation.FreeSetting;
import umwelt.fitting.estimation.Posterior;
import umwelt.fitting.study.DealtSettings;
import umwelt.fitting.summary.FittedGroup;
import umwelt.scenario.condition.WorldAssignment;
import umwelt.scenario.files.ScenarioParameters;
import umwelt.scenario.text.Tree;
import umwelt.scenario.text.TreeWriter;

/** Writes fitted.conf: the scenario, with an agent for each participant in each population. */
public final class FittedScenario {
  public static final String FILE = "fitted.conf";

  private FittedScenario() {}

  public static String of(FittedGroup group) {
    Tree scenario = group.experiment().bundle().document().resolve();
    WorldAssignment assignment = group.experiment().condition(0).assignment();
    StringBuilder legend =
        new StringBuilder(
            "# The fitted agents. Each takes the estimates of one participant, in this order:\n");
    if (group.models().stream().anyMatch(model -> !model.contrasts().varying().isEmpty())) {
      legend.insert(0, "# A setting that differs by condition has its mean over them here.\n");
    }
    Tree populations = scenario.get("populations");
    for (int k = 0; k < group.models().size(); k++) {
      CandidateModel model = group.models().get(k);
      List<Posterior> fits = group.under(k);
      Tree population = populations.get(model.name());
      for (int i = 0; i < model.contrasts().base().size() && !fits.isEmpty(); i++) {
        int index = i;
        FreeSetting setting = model.free().get(i);
        population =
            DealtSettings.with(
                population,
                setting.key(),
                fits.stream().mapToDouble(fit -> setting.value(fit.mode()[index])));
      }
      if (model.population().traitReading().isPresent()) {
        population =
            withTraits(
                population,
                model,
                fits.isEmpty()
                    ? group.participants().stream().map(Participant::name).toList()
                    : fits.stream().map(Posterior::participant).toList());
      }
      // Where agents share worlds, the sizes must keep their ratios.
      long size =
          assignment.worlds() == assignment.agents()
              ? Math.max(1, fits.size())
              : (long) group.participants().size() * model.population().size();
      populations =
          populations.with(
              model.name(), population.with("size", Tree.text(Long.toString(size), FILE)));
      String names =
          fits.isEmpty()
              ? "no fit succeeded, so its agents draw from the priors"
              : fits.stream().map(Posterior::participant).collect(Collectors.joining(", "));
      legend.append(("#   " + model.name() + ": " + names).replaceAll("\\R", " ")).append('\n');
    }
    Tree parameters = scenario.get(ScenarioParameters.KEY);
    for (String name : scenario.get(ScenarioParameters.KEY).children().keySet()) {
      boolean replaced =
          parameters.get(name).is(Tree.Kind.SECTION)
              && IntStream.range(0, group.models().size()).noneMatch(k -> group.under(k).isEmpty());
      parameters = replaced ? parameters.without(name) : parameters;
    }
    return legend
        + "\n"
        + TreeWriter.document(
            scenario.with("populations", populations).with(ScenarioParameters.KEY, parameters));
  }

  /** The table's rows are not in the order of the fitted agents, so lists take its place. */
  private static Tree withTraits(Tree population, CandidateModel model, List<String> participants) {
    Map<String, List<Tree>> lists = new LinkedHashMap<>();
    for (String participant : participants) {
      model
          .population()
          .tableValues(model.agentOf(participant))
          .forEach(
              (name, value) ->
                  lists
                      .computeIfAbsent(name, unseen -> new ArrayList<>())
                      .add(Tree.text(ScenarioParameters.spelt(value), FILE)));
    }
    Tree parameters = population.get(ScenarioParameters.KEY);
    for (Map.Entry<String, List<Tree>> list : lists.entrySet()) {
      parameters =
          parameters.with(list.getKey(), Tree.list(list.getValue(), FILE).at(List.of("each")));
    }
    return population
        .without("traits")
        .without("traits-id")
        .without("traits-sheet")
        .with(ScenarioParameters.KEY, parameters);
  }
}

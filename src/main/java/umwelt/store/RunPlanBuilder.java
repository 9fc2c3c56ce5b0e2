package umwelt.store;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.results.rows.RunPlan;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Comparison;
import umwelt.scenario.condition.Measures;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.condition.Schedule;
import umwelt.scenario.condition.WorldAssignment;
import umwelt.world.Layout;
import umwelt.world.World;
import umwelt.world.shared.SharedWorld;

/** Describes an experiment in the terms that its results are written in. */
public final class RunPlanBuilder {
  private RunPlanBuilder() {}

  public static RunPlan of(Experiment experiment) {
    Map<RunPlan.WorldView, Integer> worlds = new LinkedHashMap<>();
    List<RunPlan.Condition> conditions = new ArrayList<>();
    for (int c = 0; c < experiment.conditions(); c++) {
      Scenario scenario = experiment.condition(c);
      conditions.add(
          new RunPlan.Condition(
              experiment.sweptValues(c),
              scenario.seed(),
              scenario.episodes(),
              scenario.steps(),
              scenario.replicates(),
              worlds.computeIfAbsent(view(scenario), view -> worlds.size()),
              groups(scenario),
              changes(scenario)));
    }
    Comparison asked = experiment.comparison();
    RunPlan.Focus focus =
        new RunPlan.Focus(
            asked.measure(),
            Double.isNaN(asked.criterion()) ? null : asked.criterion(),
            asked.reachedFromBelow(),
            asked.baselineCondition(),
            asked.baselinePopulation());
    return new RunPlan(
        experiment.name(),
        experiment.sweptKeys(),
        experiment.measures(),
        focus,
        conditions,
        List.copyOf(worlds.keySet()));
  }

  private static List<RunPlan.Group> groups(Scenario scenario) {
    WorldAssignment assignment = scenario.assignment();
    List<RunPlan.Group> groups = new ArrayList<>();
    for (int p = 0; p < scenario.populations().size(); p++) {
      Population population = scenario.populations().get(p);
      groups.add(
          new RunPlan.Group(
              population.name(),
              population.size(),
              assignment.reassigns()
                  ? "replicate"
                  : assignment.isShared(p) || scenario.hasLives() ? "world" : "agent",
              assignment.unitSize(p),
              assignment.worldOf(assignment.firstAgent(p)),
              scenario.inSteps(p),
              scenario.writesAll(p) ? null : Math.min(population.size(), scenario.writtenAgents()),
              scenario.schedule().first() instanceof SharedWorld
                  && !scenario.hasLives()
                  && (scenario.record() > 0 || scenario.inSteps(p) == population.size())));
    }
    return groups;
  }

  private static List<RunPlan.Change> changes(Scenario scenario) {
    List<Schedule.Phase> phases = scenario.schedule().phases();
    List<RunPlan.Change> changes = new ArrayList<>();
    for (int i = 1; i < phases.size() && phases.get(i).firstEpisode() <= scenario.episodes(); i++) {
      Schedule.Phase phase = phases.get(i);
      List<List<String>> maps = maps(phase.world());
      boolean same = maps.equals(maps(phases.get(i - 1).world()));
      changes.add(
          new RunPlan.Change(phase.firstEpisode(), phase.change(), same ? List.of() : maps));
    }
    return changes;
  }

  private static RunPlan.WorldView view(Scenario scenario) {
    World world = scenario.schedule().first();
    Structure structure = world.model().structure();
    return new RunPlan.WorldView(
        scenario.worldType(),
        labelled(structure.factors()),
        labelled(structure.modalities()),
        structure.actionLabels(),
        maps(world),
        world.layout().map(Layout::cells).orElse(List.of()),
        world instanceof SharedWorld,
        Stream.concat(
                world instanceof SharedWorld shared
                    ? shared.stepMeasures().stream()
                    : Stream.empty(),
                Measures.ofScripts(scenario).stream())
            .toList(),
        world instanceof SharedWorld shared ? shared.sharedMeasures() : List.of(),
        world.isReplayable(),
        world instanceof SharedWorld shared && shared.space().isPresent(),
        scenario.hasLives(),
        world instanceof SharedWorld shared && shared.changesLinks(),
        scenario.populations().stream().anyMatch(Population::adaptsPrecision),
        scenario.hasLives() && world instanceof SharedWorld shared
            ? shared.traits().stream()
                .map(trait -> new RunPlan.Labelled(trait.name(), trait.labels()))
                .toList()
            : List.of());
  }

  private static List<List<String>> maps(World world) {
    return world.layout().map(Layout::maps).orElse(List.of());
  }

  private static List<RunPlan.Labelled> labelled(List<Variable> variables) {
    return variables.stream().map(v -> new RunPlan.Labelled(v.name(), v.values())).toList();
  }
}

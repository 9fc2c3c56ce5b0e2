package umwelt.scenario.warnings;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import umwelt.formats.source.Numerals;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.model.Variable;
import umwelt.scenario.condition.Comparison;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.condition.Schedule;
import umwelt.scenario.text.Tree;
import umwelt.scenario.text.Tree.Kind;
import umwelt.world.World;

/** The keys of {@code world} that can have no effect. */
final class IdleInWorld {

  private final IdleSettings.KeyCheck top;
  private final IdleSettings.KeyCheck world;
  private final Scenario scenario;
  private final Comparison comparison;
  private final List<World> worlds;
  private final boolean anyQLearner;

  IdleInWorld(IdleSettings.KeyCheck top, Comparison comparison) {
    this.top = top;
    this.comparison = comparison;
    world = top.inside("world");
    scenario = top.scenario;
    worlds =
        scenario.schedule().phases().stream()
            .filter(phase -> phase.firstEpisode() <= scenario.episodes())
            .map(Schedule.Phase::world)
            .distinct()
            .toList();
    anyQLearner = anyPopulation(population -> population.is("type", "q-learning"));
  }

  void examine() {
    int most = scenario.assignment().mostInAWorld();
    Map<String, String> idle = new TreeMap<>(worlds.get(0).idleKeys(most));
    worlds.forEach(later -> idle.keySet().retainAll(later.idleKeys(most).keySet()));
    idle.forEach((key, reason) -> world.idleIf(true, reason, key));
    boolean defaultModelUsed =
        anyPopulation(
            population -> population.is("type", "active-inference") && !population.isSet("model"));
    world.idleIf(
        !defaultModelUsed,
        "no population uses the world's default model. Leave it out",
        worlds.get(0).modelKeys().toArray(String[]::new));
    world.idleIf(most == 1, "each agent is alone in its world. Raise world.agents", "redeal");
    world.idleIf(
        Numerals.parseOrNaN(world.value("agents").text()) > most
            && scenario.schedule().first().isReplayable(),
        "no population has that many agents, and populations are kept apart. To mix them, write"
            + " world.agents { NAME = 1, OTHER = 1 }",
        "agents");
    worlds
        .get(0)
        .idleKeysInOneMove()
        .forEach(
            (key, reason) -> world.idleIf(scenario.steps() <= 2, reason + ". Raise steps", key));
    unseen();
    rewards();
    changes(idle);
  }

  private void unseen() {
    List<String> modalities =
        worlds.get(0).model().modalities().stream().map(Variable::name).toList();
    new TreeMap<>(worlds.get(0).modalityKeys())
        .forEach(
            (key, modality) -> {
              int m = modalities.indexOf(modality);
              boolean unseen =
                  m >= 0
                      && !anyQLearner
                      && scenario.populations().stream()
                          .anyMatch(population -> population.design().isPresent())
                      && scenario.populations().stream()
                          .flatMap(population -> population.design().stream())
                          .noneMatch(design -> design.sees(m));
              world.idleIf(
                  unseen,
                  "every population is blind to " + modality + ". Take that out of blind",
                  key);
            });
  }

  private void rewards() {
    Optional<String> why = worlds.get(0).whyUnrewarding();
    boolean matters = anyQLearner || comparison.measure().equals("reward");
    if (matters && worlds.stream().allMatch(each -> each.whyUnrewarding().isPresent())) {
      world.warn(
          "",
          ": the measure reward is always 0, because "
              + why.orElseThrow()
              + ", or show another measure with summary.measure");
    }
    boolean ownPreferences =
        !anyPopulation(
            population ->
                population.is("type", "active-inference")
                    && !population.isSet("model")
                    && !population.isSet("preferences"));
    boolean intoPreferences = worlds.get(0).prefersItsRewards() && !ownPreferences;
    for (String key : worlds.get(0).rewardKeys()) {
      if (world.isSwept(key) && !anyQLearner && !intoPreferences) {
        world.warn(
            key,
            " is swept, but it changes only the measure reward and no agent's actions. Sweep the"
                + " populations' preferences with it");
      }
    }
  }

  private void changes(Map<String, String> idle) {
    IdleSettings.KeyCheck changes = world.inside("changes");
    for (String position : world.keys("changes")) {
      Tree change = changes.get(position);
      int episode = (int) Numerals.parse(changes.inside(position).value("episode").unquoted());
      Schedule schedule = scenario.schedule();
      if (episode > scenario.episodes()) {
        changes.warn(
            position,
            " has no effect, because the run ends after "
                + Numbers.count(scenario.episodes(), "episode")
                + ". Raise episodes, or make the change sooner");
      } else if (episode > 1 && schedule.at(episode).equals(schedule.at(episode - 1))) {
        changes.warn(
            position,
            " has no effect, because these are already the world's settings. Give it another"
                + " value");
      } else {
        for (String key : change.without("episode").children().keySet()) {
          changedKey(changes.inside(position), key, episode, idle);
        }
      }
    }
  }

  private void changedKey(
      IdleSettings.KeyCheck change, String key, int episode, Map<String, String> idle) {
    if (idle.containsKey(key) && !change.get(key).is(Kind.NULL)) {
      change.warn(key, " has no effect, because " + idle.get(key));
    } else if (episode > 1 && Names.find(key, worlds.get(0).modelKeys()) >= 0) {
      change.warn(
          key,
          " has no effect, because the agents' default model is the world at episode 1. Set world."
              + key
              + " instead");
    } else if (episode > 1 && !anyQLearner && Names.find(key, worlds.get(0).rewardKeys()) >= 0) {
      change.warn(
          key,
          " changes the measure reward, but no agent can notice it: none observes rewards, and"
              + " preferences stay as in episode 1. Sweep it with the preferences, or use a model"
              + " in which the reward is an outcome");
    }
  }

  private boolean anyPopulation(Predicate<IdleSettings.KeyCheck> test) {
    return scenario.populations().stream()
        .map(population -> top.inside("populations", population.name()))
        .anyMatch(test);
  }
}

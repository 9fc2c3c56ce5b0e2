package umwelt.scenario.warnings;

import java.util.List;
import umwelt.agent.AgentDesign;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;
import umwelt.world.shared.SharedWorld;

/** The keys of messages, roles and networks that can have no effect. */
record IdleInCompany(IdleSettings.KeyCheck top) {
  void examine() {
    Scenario scenario = top.scenario;
    SharedWorld shared = scenario.schedule().first() instanceof SharedWorld world ? world : null;
    top.idleIf(
        shared != null
            && !shared.usesLinks()
            && !scenario.hasMessages()
            && scenario.record() == 0
            && scenario.trace() == 0,
        "no rule looks at neighbours, and no population sends messages. Write a rule such as \"seen is count(neighbours where ...)\"",
        "world.network");
    for (int p = 0; p < scenario.populations().size(); p++) {
      Population population = scenario.populations().get(p);
      IdleSettings.KeyCheck keys = top.inside("populations", population.name());
      keys.idleIf(
          shared == null || shared.roles().get(0).name().isEmpty(),
          "this world has no roles. Leave it out",
          "role");
      messages(keys, population, scenario.assignment().isShared(p));
      if (shared != null
          && population.design().filter(design -> knowsNothing(keys, shared, design)).isPresent()) {
        keys.warn(
            "model",
            " is not set, and the world's rules name no model, so the agents expect nothing of their actions and choose at random."
                + " Give them a model, let them learn with learning.B, or set type = random");
      }
    }
  }

  private static boolean knowsNothing(
      IdleSettings.KeyCheck keys, SharedWorld world, AgentDesign design) {
    return !keys.isSet("model")
        && !design.learnsDynamics()
        && design.model().actions().size() > 1
        && world.roles().stream()
            .anyMatch(
                role ->
                    role.model() == null
                        && role.modelFile().isEmpty()
                        && role.actions().equals(design.model().actions()));
  }

  private void messages(IdleSettings.KeyCheck keys, Population population, boolean hasCompany) {
    Scenario scenario = top.scenario;
    keys.idleIf(
        !hasCompany,
        "each of these agents is alone in its world. Raise world.agents",
        "messages.send");
    keys.idleIf(
        !scenario.hasMessages(),
        "no population sends messages. Set messages.send",
        "messages.about",
        "messages.trust");
    keys.idleIf(
        population.design().isEmpty(),
        "only an active inference agent listens. Leave it out",
        "messages.about",
        "messages.trust");
    List<AgentDesign> listeners =
        scenario.populations().stream().flatMap(each -> each.design().stream()).toList();
    keys.idleIf(
        keys.is("messages.send", "experience")
            && listeners.stream()
                .noneMatch(design -> design.learnsDynamics() || design.common().length > 0),
        "no population learns A or B, or has a factor in common with the others. Set learning.A or messages.about",
        "messages.send");
  }
}

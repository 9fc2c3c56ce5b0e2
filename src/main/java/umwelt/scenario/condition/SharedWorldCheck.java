package umwelt.scenario.condition;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import umwelt.agent.AgentDesign;
import umwelt.formats.source.NameIndex;
import umwelt.model.Names;
import umwelt.model.Variable;
import umwelt.scenario.files.Section;
import umwelt.scenario.text.Tree;
import umwelt.world.Episode;
import umwelt.world.Seating;
import umwelt.world.World;
import umwelt.world.shared.LivingEpisode;
import umwelt.world.shared.SharedEpisode;
import umwelt.world.shared.SharedWorld;
import umwelt.world.shared.WorldTables;

/** Finds, before a run, the mistakes that show only where a world's rules meet its populations. */
record SharedWorldCheck(Section root, Scenario scenario) {
  /** How many steps of single agents a world is tried for. */
  private static final int TRIAL_WORK = 2000;

  static void requireSeats(Section world, Schedule schedule, WorldAssignment assignment) {
    for (World rules : schedule.phases().stream().map(Schedule.Phase::world).distinct().toList()) {
      for (Seating seating : assignment.seatings()) {
        world.placed(
            "agents",
            () -> {
              ((SharedWorld) rules).requireSeats(seating.agents());
              return seating;
            });
      }
    }
  }

  void run() {
    requireCommonLabels();
    if (scenario.schedule().first() instanceof SharedWorld world) {
      requireBeliefs(world);
      warnOfChangedStarts(world);
      if (world.actsOneAtATime() && scenario.hasMessages()) {
        throw root.inside("world")
            .fault(
                "turns",
                "messages are all made before any is read, so agents that send them cannot act one"
                    + " at a time. Write random-order, or let the world show what they would tell");
      }
      if (scenario.assignment().seating(0).agents() <= TRIAL_WORK) {
        scenario.schedule().phases().stream()
            .map(Schedule.Phase::world)
            .distinct()
            .forEach(rules -> Section.inFile(() -> tryOut((SharedWorld) rules)));
      }
    }
  }

  /**
   * A message gives a weight to each state of a factor, so all who have that factor must list the
   * same states.
   */
  private void requireCommonLabels() {
    Map<String, Variable> spoken = new HashMap<>();
    for (Population population :
        scenario.hasMessages() ? scenario.populations() : List.<Population>of()) {
      for (AgentDesign design : population.design().stream().toList()) {
        for (int f : design.common()) {
          Variable factor = design.model().factors().get(f);
          Variable first = spoken.computeIfAbsent(factor.name(), name -> factor);
          if (!first.equals(factor)) {
            throw root.inside("populations")
                .inside(population.name())
                .fault(
                    "messages",
                    "its model has "
                        + factor.name()
                        + " as "
                        + Names.list(factor.values())
                        + ", and another population's as "
                        + Names.list(first.values())
                        + ". Give both the same labels, in the same order");
          }
        }
      }
    }
  }

  private void warnOfChangedStarts(SharedWorld world) {
    List<Schedule.Phase> phases = scenario.schedule().phases();
    Tree changed = phases.get(phases.size() - 1).parameters();
    for (SharedWorld.WorldTrait trait : world.traits()) {
      if (!trait.hasStart()
          && !changed
              .get(trait.name())
              .plain()
              .equals(phases.get(0).parameters().get(trait.name()).plain())) {
        root.inside("world")
            .warn(
                "changes",
                "the parameter %s gives only the first value of the trait. To change that, write \"between episodes, %s becomes ...\""
                    .formatted(trait.name(), trait.name()));
      }
    }
  }

  private void requireBeliefs(SharedWorld world) {
    List<AgentType> types =
        scenario.populations().stream()
            .flatMap(population -> population.types().stream())
            .filter(type -> type.design().isPresent())
            .toList();
    List<Variable> factors =
        types.stream()
            .flatMap(type -> type.design().orElseThrow().model().factors().stream())
            .toList();
    for (int p = 0; p < world.probes().size() && !types.isEmpty(); p++) {
      SharedWorld.Probe probe = world.probes().get(p);
      int asked = p;
      Optional<Variable> factor =
          factors.stream().filter(each -> each.name().equalsIgnoreCase(probe.factor())).findFirst();
      if (factor.isEmpty()
          || (!probe.optional() && types.stream().noneMatch(type -> type.answers(asked)))) {
        throw root.inside("world")
            .fault(
                "file",
                "its rules ask for belief("
                    + probe.factor()
                    + " is ...), but no population's model has "
                    + factor
                        .map(
                            found ->
                                "the label "
                                    + probe.label()
                                    + " there. "
                                    + Names.advice(probe.label(), found.values()))
                        .orElseGet(
                            () ->
                                "that factor. "
                                    + Names.advice(probe.factor(), ModelSource.names(factors))));
      }
    }
  }

  /**
   * Runs the first world under random actions, so that a rule without a value is found by check.
   */
  private Episode tryOut(SharedWorld world) {
    RandomGenerator random = new SplittableRandom(0);
    int seats = scenario.assignment().seating(0).agents();
    NameIndex labels = new NameIndex(world.model().actions());
    List<int[]> byRole =
        world.roles().stream()
            .map(role -> role.actions().stream().mapToInt(labels::find).toArray())
            .toList();
    RandomStreams streams = scenario.streams(0);
    WorldTables tables =
        scenario.traits().given(streams, WorldTables.empty(scenario.assignment().seats(0)));
    Episode episode = scenario.instance(world, streams, 0).begin(random, 1, tables);
    if (episode instanceof SharedEpisode tried) {
      LivingEpisode living = tried.living();
      int work = TRIAL_WORK;
      for (int step = 1;
          step < scenario.steps()
              && (work -= Math.max(1, seats)) >= 0
              && (living == null
                  ? !IntStream.range(0, seats).allMatch(episode::isOver)
                  : living.goesOn());
          step++) {
        int[] actions = new int[seats];
        int[] order = tried.beginTurns();
        for (int turn = 0; turn < seats; turn++) {
          int seat = order.length == 0 ? turn : order[turn];
          if (order.length > 0) {
            tried.beginTurn(seat);
          }
          boolean[] mask = episode.actionMask(seat);
          int[] allowed =
              Arrays.stream(byRole.get(tried.role(seat)))
                  .filter(action -> mask.length == 0 || mask[action])
                  .toArray();
          actions[seat] = tried.acts(seat) ? allowed[random.nextInt(allowed.length)] : -1;
          if (order.length > 0) {
            tried.endTurn(seat, actions[seat]);
          }
        }
        episode.act(actions);
        seats = living == null ? seats : living.lives().size();
      }
      tried.sharedValues();
      tried.keep();
      tried.remarks().forEach(root.attachments().files().notes());
    }
    return episode;
  }
}

package umwelt.world.rules.plain;

import static java.lang.Double.NaN;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import umwelt.model.Links;
import umwelt.scenario.Experiment;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.files.Bundle;
import umwelt.world.rules.plain.PlainState.Link;
import umwelt.world.shared.Lives;
import umwelt.world.shared.LivingEpisode;
import umwelt.world.shared.SharedEpisode;
import umwelt.world.shared.SharedWorld;
import umwelt.world.shared.WorldTables;

/** Takes the real evaluator through a living world under random actions, and notes all it shows. */
final class RealRun {
  /**
   * @param values by id and name, with the agents in the order of their rows
   * @param order the ids in the order of their turns, where agents act one at a time
   * @param links null if all are linked
   */
  record Step(
      Map<Integer, Map<String, Double>> values, List<Integer> order, Map<Link, Double> links) {
    /** Also of a variable that only a measure shows. */
    double value(int id, String name) {
      Map<String, Double> own = values.getOrDefault(id, Map.of());
      double value = own.getOrDefault(name, own.getOrDefault("of_" + name, NaN));
      return value == RandomLivingWorld.NO_VALUE ? NaN : value;
    }
  }

  final List<List<Step>> episodes = new ArrayList<>();
  private final RandomLivingWorld world;
  private final SharedWorld rules;
  private final SplittableRandom choices = new SplittableRandom(1);

  RealRun(RandomLivingWorld world) {
    this.world = world;
    Map<String, byte[]> files = new HashMap<>();
    world.files().forEach((name, text) -> files.put(name, text.getBytes(StandardCharsets.UTF_8)));
    Scenario scenario = Experiment.of(new Bundle(world.scenario(), files), List.of()).condition(0);
    rules = (SharedWorld) scenario.schedule().first();
    SharedWorld.Instance instance =
        rules.instance(
            scenario.assignment().seating(0), world.roles, world.steps, new SplittableRandom(0));
    WorldTables tables = WorldTables.empty(IntStream.range(0, world.roles.length).toArray());
    for (int episode = 1; episode <= world.episodes; episode++) {
      SharedEpisode real = (SharedEpisode) instance.begin(stream(episode), episode, tables);
      episodes.add(play(real));
      tables = real.keep();
    }
  }

  /** Its first number is the key of the episode's draws. */
  static SplittableRandom stream(int episode) {
    return new SplittableRandom(episode);
  }

  private List<Step> play(SharedEpisode real) {
    real.recordShared();
    List<Step> steps = new ArrayList<>();
    while (steps.size() < world.steps) {
      steps.add(step(real, steps.size() + 1 == world.steps));
    }
    for (int step = 0; step < world.steps; step++) {
      Map<String, Double> shared = new HashMap<>();
      for (String name : rules.sharedMeasures()) {
        shared.put(name, real.sharedSteps()[step][shared.size()]);
      }
      steps.get(step).values.put(PlainState.WORLD, shared);
    }
    return steps;
  }

  private Step step(SharedEpisode real, boolean last) {
    Lives lives =
        real.living() == null ? Lives.ofFounders(world.roles.length) : real.living().lives();
    Step step = new Step(new LinkedHashMap<>(), new ArrayList<>(), links(real.links(), lives));
    List<Map<String, Double>> rows = new ArrayList<>();
    for (int row = 0; row < lives.size(); row++) {
      rows.add(facts(real, lives, row));
      step.values.put((int) lives.serials()[row], rows.get(row));
    }
    int[] actions = new int[lives.size()];
    int[] turns = real.beginTurns().clone();
    for (int row : turns) {
      step.order.add((int) lives.serials()[row]);
      real.beginTurn(row);
      actions[row] = choose(real, row, rows.get(row));
      real.endTurn(row, actions[row]);
    }
    for (int row = 0; row < actions.length && turns.length == 0; row++) {
      actions[row] = choose(real, row, rows.get(row));
    }
    if (last) {
      real.sharedValues();
    }
    double[] measures = new double[rules.measures().size()];
    for (int row = 0; row < actions.length; row++) {
      // The episode of a world without lives can do this too, though it does not say so.
      ((LivingEpisode) real).measureSoFar(row, measures);
      for (int m = 0; m < rules.stepMeasures().size(); m++) {
        rows.get(row).put(rules.stepMeasures().get(m), measures[m]);
      }
    }
    if (!last) {
      real.act(actions);
    }
    return step;
  }

  private Map<String, Double> facts(SharedEpisode real, Lives lives, int row) {
    Map<String, Double> facts = new HashMap<>();
    facts.put("seat", lives.seats()[row]);
    facts.put("parent", lives.parents()[row]);
    facts.put("founder", lives.founders()[row]);
    facts.put("born in episode", lives.bornInEpisode()[row]);
    facts.put("born at step", lives.bornAtStep()[row]);
    facts.put("role", (double) real.role(row));
    if (world.space != null) {
      int[] factors = new int[1];
      real.state(row, factors);
      facts.put("heading", (double) factors[0]);
      facts.put("x", real.position(row)[0]);
      facts.put("y", real.position(row)[1]);
    }
    return facts;
  }

  private int choose(SharedEpisode real, int row, Map<String, Double> own) {
    int[] outcomes = new int[1];
    own.put("reward", real.observe(row, outcomes));
    own.put("sight", outcomes[0] < 0 ? NaN : outcomes[0]);
    int action = real.acts(row) ? choices.nextInt(RandomLivingWorld.ACTIONS.size()) : -1;
    own.put("next action", action < 0 ? NaN : action);
    return action;
  }

  private static Map<Link, Double> links(Links links, Lives lives) {
    if (links.isComplete()) {
      return null;
    }
    Map<Link, Double> weights = new HashMap<>();
    for (int row = 0; row < links.seats(); row++) {
      for (int link = links.start(row); link < links.start(row + 1); link++) {
        weights.put(
            new Link((int) lives.serials()[links.other(link)], (int) lives.serials()[row]),
            links.weight(link));
      }
    }
    return weights;
  }
}

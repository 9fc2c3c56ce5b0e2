package umwelt.world.rules.plain;

import static java.lang.Double.NaN;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import umwelt.world.rules.plain.RandomRules.Reach;

/** A script drawn from a seed, and one episode of it as docs/rules.md describes it. */
final class PlainScript implements Past {
  private final Map<String, PlainVariable> own = new LinkedHashMap<>();
  private final PlainVariable choice =
      new PlainVariable("action", "", RandomRules.COLOURS, false, false, -1);
  private final RandomRules draw;
  private final long key;

  /**
   * By step from 0: what was seen, paid and last done, and the script's own values after that step.
   */
  private final List<Map<String, Double>> steps = new ArrayList<>(List.of(new HashMap<>()));

  PlainScript(long seed, long key) {
    this.key = key;
    draw = new RandomRules(new SplittableRandom(seed), false);
    List<PlainVariable> seen =
        List.of(
            new PlainVariable("cue", "modality", RandomRules.COLOURS, false, false, -1),
            new PlainVariable("level", "modality", RandomRules.LEVELS, false, false, -1));
    for (int i = 0; i < 3; i++) {
      List<String> labels = draw.any(List.of(), RandomRules.COLOURS, RandomRules.LEVELS);
      own.put(
          "v" + i,
          new PlainVariable(
              "v" + i, labels.isEmpty() ? "number" : "factor", labels, false, false, -1));
    }
    List<PlainVariable> state = List.copyOf(own.values());
    List<PlainVariable> all = Stream.concat(seen.stream(), state.stream()).toList();
    Set<String> names = Set.of("step", "reward", "action");
    for (int i = 0; i < state.size(); i++) {
      List<PlainVariable> before = state.subList(i + 1, state.size());
      state
          .get(i)
          .starts()
          .addAll(
              draw.rules(
                  state.get(i),
                  new Reach(
                      Stream.concat(seen.stream(), before.stream()).toList(),
                      List.of(),
                      List.of(),
                      Set.of("step"),
                      true,
                      false,
                      true,
                      0),
                  false));
      state
          .get(i)
          .becomes()
          .addAll(
              draw.rules(
                  state.get(i),
                  new Reach(all, List.of(), List.of(), names, true, false, true, 0),
                  true));
    }
    choice
        .is()
        .addAll(
            draw.rules(
                choice,
                new Reach(all, List.of(), all, Set.of("step", "reward"), true, false, false, 0),
                false));
  }

  String text() {
    List<String> lines = new ArrayList<>(draw.lets);
    for (PlainVariable variable : own.values()) {
      lines.add(variable.declaration());
      variable.starts().forEach(rule -> lines.add(rule.text(variable.name() + " starts")));
      variable.becomes().forEach(rule -> lines.add(rule.text(variable.name() + " becomes")));
    }
    choice.is().forEach(rule -> lines.add(rule.text("action is")));
    return String.join("\n", lines);
  }

  /** Takes an observation, and returns the probability of each action. */
  double[] step(int[] outcomes, double reward, double lastAction) {
    int step = steps.size();
    steps.add(
        new HashMap<>(
            Map.of(
                "cue",
                outcomes[0] < 0 ? NaN : outcomes[0],
                "level",
                outcomes[1] < 0 ? NaN : outcomes[1],
                "reward",
                step == 1 ? NaN : reward,
                "action",
                lastAction)));
    for (PlainVariable variable : own.values()) {
      steps
          .get(step)
          .put(
              variable.name(),
              variable.move(
                  -1,
                  new View(this, step, true, 0, false, new Dice(key, variable.name(), step, 0))));
    }
    View view = new View(this, step, false, 0, false, null);
    return PlainRule.byStrength(choice.is()).stream()
        .filter(rule -> rule.condition() == null || rule.condition().holds(view))
        .map(rule -> rule.distribution(3, view))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(new double[] {1.0 / 3, 1.0 / 3, 1.0 / 3});
  }

  @Override
  public double value(String name, View view) {
    if (name.equals("step")) {
      return view.step();
    }
    int step = view.step() - (own.containsKey(name) && view.moving() ? 1 : 0);
    return step > 0
        ? steps.get(step).get(name)
        : own.get(name)
            .start(-1, new View(this, 1, true, 0, false, new Dice(key, "start of " + name, 1, 0)));
  }
}

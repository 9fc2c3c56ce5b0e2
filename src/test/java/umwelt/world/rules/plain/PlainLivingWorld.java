package umwelt.world.rules.plain;

import static java.lang.Double.NaN;
import static java.lang.Double.isNaN;
import static org.assertj.core.api.Assertions.assertThat;
import static umwelt.world.rules.plain.PlainState.WORLD;
import static umwelt.world.rules.plain.RandomLivingWorld.DEATH;
import static umwelt.world.rules.plain.RandomLivingWorld.MOVE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import umwelt.world.rules.plain.LivingVariable.Kind;
import umwelt.world.rules.plain.LivingVariable.Owner;

/** Goes through a living world as docs/living-worlds.md says, and holds a real run to that. */
final class PlainLivingWorld {
  private final RandomLivingWorld world;
  private final LivingPast past;

  /** The cells and the world. */
  private final List<Integer> seatless;

  /** This episode's values of each agent's measures, by its id and their name. */
  private final Map<List<Object>, List<Double>> taken = new HashMap<>();

  PlainLivingWorld(RandomLivingWorld world) {
    this.world = world;
    seatless = join(world.cells, List.of(WORLD));
    past = new LivingPast(world);
    past.now = new PlainState();
    past.now.links = world.links == null ? null : new HashMap<>(world.links);
    for (int id = 0; id < world.roles.length; id++) {
      past.agents.add(new LivingPast.Agent(++past.highestSeat, -1, id, 1, 1));
      past.now.living.put(id + 1, id);
      past.now.set(id, "role", world.roles[id]);
      past.now.set(id, "population", world.roles[id]);
    }
  }

  String moment() {
    return "episode " + past.episode + ", step " + past.step;
  }

  void follow(RealRun real) {
    for (List<RealRun.Step> steps : real.episodes) {
      past.episode++;
      past.step = 1;
      past.key = RealRun.stream(past.episode).nextLong();
      past.real = steps;
      begin();
      PlainRounds rounds = new PlainRounds(past);
      steps.forEach(step -> step(step, rounds));
      PlainState last = past.now;
      PlainMove move = new PlainMove(past, Kind.BETWEEN);
      move.apply(join(List.copyOf(last.living.values()), seatless));
      move.finish();
      dropOtherRoles();
    }
  }

  private void begin() {
    PlainState state = past.now;
    taken.clear();
    state.dead.clear();
    for (Map<String, Double> own : state.values.values()) {
      own.keySet().removeIf(name -> !isKept(name));
    }
    for (int id : state.agents()) {
      Stream.of("children", "blocked", DEATH).forEach(name -> state.set(id, name, 0));
    }
    start(join(state.agents(), seatless));
  }

  private boolean isKept(String name) {
    LivingVariable variable = world.variables.get(name.equals("cell") ? MOVE : name);
    return name.matches("role|population") || (variable != null && variable.isKept());
  }

  /** Gives these the values that they lack. */
  private void start(List<Integer> ids) {
    PlainState state = past.now;
    for (LivingVariable variable : world.variables.values()) {
      if (variable.name.equals(MOVE)) {
        ids.stream().filter(id -> id >= 0 && isNaN(state.get(id, "cell"))).forEach(this::place);
        continue;
      }
      for (int id : ids) {
        if (variable.rules(Kind.IS).isEmpty()
            && variable.isOf(id, past.role(id))
            && isNaN(state.get(id, variable.name))) {
          state.set(id, variable.name, first(variable, id));
        }
      }
    }
  }

  private double first(LivingVariable variable, int id) {
    double given = world.fromFiles.getOrDefault(variable.name, Map.of()).getOrDefault(id, NaN);
    View view = past.view(id, false, ("start of " + variable.name).hashCode());
    double value =
        isNaN(given)
            ? PlainRule.apply(variable.rules(Kind.STARTS), past.role(id), variable.labels, view)
            : given;
    if (variable.name.matches("x|y")) {
      double size = variable.name.equals("x") ? world.space.width() : world.space.height();
      return world.space.inside(isNaN(value) ? view.dice().next() * size : value, size);
    }
    return isNaN(value) ? view.dice().below(variable.labels) : value;
  }

  /** Takes the real first cell, if the manual allows it. */
  private void place(int id) {
    RealRun.Step real = past.real.get(0);
    double cell = world.space.cellAt(real.value(id, "x"), real.value(id, "y"), NaN);
    assertThat(past.seat(id) <= world.placed ? world.firstCells : world.space.cells())
        .as("where agent %d may start", id)
        .contains((int) cell);
    assertThat(past.now.crowd(cell))
        .as("the agents on cell %s", cell)
        .isLessThan(world.space.room(1));
    past.now.set(id, "cell", cell);
  }

  private void dropOtherRoles() {
    for (LivingVariable variable : world.variables.values()) {
      past.now.agents().stream()
          .filter(id -> variable.role >= 0 && variable.role != past.role(id))
          .forEach(id -> past.now.set(id, variable.name, NaN));
    }
  }

  private void step(RealRun.Step real, PlainRounds rounds) {
    PlainState start = past.now;
    List<Integer> agents = start.agents();
    assertThat(List.copyOf(real.values().keySet()))
        .as("the agents")
        .isEqualTo(join(agents, List.of(WORLD)));
    assertThat(real.links()).as("the links").isEqualTo(start.links);
    rounds.beginStep(real);
    if (past.step == 1) {
      agents.forEach(id -> start.set(id, "partner", start.get(id, "next partner")));
    }
    show(join(agents, seatless), false);
    PlainMove move = new PlainMove(past, Kind.BECOMES);
    boolean last = past.step == world.steps;
    if (world.actsAlone() && !last) {
      takeTurns(real, rounds, move);
    } else {
      agents.forEach(id -> choose(id, real, rounds));
    }
    PlainState moved = past.now;
    past.now = start;
    join(agents, List.of(WORLD)).forEach(id -> compare(id, real));
    if (last) {
      return;
    }
    past.now = moved;
    move.apply(world.actsAlone() ? seatless : join(List.copyOf(start.living.values()), seatless));
    for (int id : start.living.values()) {
      past.now.set(id, "action", start.get(id, "next action"));
      past.now.set(id, "partner", start.get(id, "next partner"));
    }
    move.finish();
    past.before = start;
    past.step++;
    dropOtherRoles();
    start(past.now.agents());
  }

  /** The step's measures see the state at its start, with what each agent saw at its turn. */
  private void takeTurns(RealRun.Step real, PlainRounds rounds, PlainMove move) {
    PlainState start = past.now;
    assertThat(real.order()).as("the turns").containsExactlyInAnyOrderElementsOf(start.agents());
    past.now = start.copy();
    for (int id : real.order()) {
      if (!start.dead.contains(id)) {
        show(List.of(id), true);
      }
      choose(id, real, rounds);
      Stream.of("w0", "sight", "next action")
          .forEach(name -> start.set(id, name, past.now.get(id, name)));
      if (past.now.living.containsValue(id)) {
        move.apply(List.of(id));
      }
    }
  }

  private void choose(int id, RealRun.Step real, PlainRounds rounds) {
    double action = real.value(id, "next action");
    assertThat(!isNaN(action)).as("whether agent %d acts", id).isEqualTo(rounds.acts(id));
    past.now.set(id, "next action", action);
  }

  private void show(List<Integer> ids, boolean atTurn) {
    for (LivingVariable variable : world.variables.values()) {
      boolean reward = variable.name.equals("reward");
      if (variable.rules(Kind.IS).isEmpty() || (reward && atTurn)) {
        continue;
      }
      for (int id : ids.stream().filter(id -> Owner.of(id) == variable.owner).toList()) {
        double value =
            PlainRule.apply(variable.rules(Kind.IS), past.role(id), 0, past.view(id, false, 0));
        if (variable.labels > 0) {
          value = past.now.living.containsValue(id) ? value : NaN;
        } else if (isNaN(value) || (reward && isFirstStep(id))) {
          value = 0;
        }
        past.now.set(id, variable.name, value);
      }
    }
  }

  private boolean isFirstStep(int id) {
    LivingPast.Agent agent = past.agents.get(id);
    return past.step == 1 || (agent.episode() == past.episode && agent.step() == past.step);
  }

  private void compare(int id, RealRun.Step real) {
    View view = past.view(id, false, 0);
    Map<String, Double> expected = new HashMap<>();
    if (id >= 0) {
      LivingPast.Agent agent = past.agents.get(id);
      Stream.of("seat", "role", "heading", "x", "y", "sight", "reward")
          .forEach(name -> expected.put(name, past.value(name, view)));
      expected.put("parent", agent.parent() < 0 ? NaN : agent.parent());
      expected.put("founder", (double) agent.founder());
      expected.put("born in episode", (double) agent.episode());
      expected.put("born at step", (double) agent.step());
    }
    for (RandomWorld.Measure measure : world.measures) {
      if (measure.shared() == (id == WORLD)) {
        double value = measure.value().in(view);
        if (measure.ending().isEmpty()) {
          expected.put(measure.name(), value);
        } else {
          past.now.set(id, measure.name(), total(measure, id, value));
          if (past.step == world.steps || past.now.dead.contains(id)) {
            expected.put(measure.name(), past.now.get(id, measure.name()));
          }
        }
      }
    }
    List<String> wrong = new ArrayList<>();
    expected.forEach(
        (name, value) -> {
          double actual = real.values().get(id).getOrDefault(name, NaN);
          if (isNaN(value)
              ? !isNaN(actual)
              : !(Math.abs(actual - value) <= 1e-9 * Math.max(1, Math.abs(value)))) {
            wrong.add(name + " is " + actual + ", not " + value);
          }
        });
    assertThat(wrong).as(() -> "what is wrong with id " + id + ", of " + past.now.living).isEmpty();
  }

  /** An agent's measure so far, with the value of this step. */
  private double total(RandomWorld.Measure measure, int id, double value) {
    List<Double> values =
        taken.computeIfAbsent(List.of(id, measure.name()), first -> new ArrayList<>());
    if (!isNaN(value) && !(isFirstStep(id) && measure.ending().matches("on average|in total"))) {
      values.add(value);
    }
    DoubleStream all = values.stream().mapToDouble(each -> each);
    return switch (measure.ending()) {
      case "on average" -> all.average().orElse(NaN);
      case "in total" -> all.sum();
      case "at its highest" -> all.max().orElse(NaN);
      default -> value;
    };
  }

  private static List<Integer> join(List<Integer> first, List<Integer> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}

package umwelt.world.rules;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.evaluation.Remark;
import umwelt.formats.rules.execution.Assignment;
import umwelt.formats.rules.execution.MeasureTotals;
import umwelt.formats.rules.execution.RuleSet;
import umwelt.formats.rules.syntax.Inputs;
import umwelt.model.BadInputException;
import umwelt.world.shared.SharedEpisode;
import umwelt.world.shared.WorldTables;

/** One episode of a rule world: it starts, shows and moves the state as the rules say. */
final class RuleEpisode implements SharedEpisode {
  private static final boolean[] ALL_ALLOWED = {};

  private final RuleWorld world;
  private final RuleSet rules;
  private final int[] roles;
  private final int steps;
  private final RandomGenerator random;
  private final Frame frame;
  private final Turns turns;
  private final MeasureTotals totals;
  private final double[] earned;
  private final boolean[] gone;
  private final double[][] beliefs;
  private final int[] ids;

  /** Null unless agents are acting one at a time. */
  private @Nullable SingleTurns during;

  private double[] acting = {};
  private double[] partners = {};
  private boolean ended;
  private boolean measured;

  RuleEpisode(RuleInstance instance, RandomGenerator random, int episode, WorldTables tables) {
    ids = tables.ids();
    this.random = random;
    world = instance.world();
    rules = world.rules.rules();
    roles = instance.roles();
    steps = instance.steps();
    frame = rules.newFrame(roles.length, instance.links(), random.nextLong());
    Declared phase = world.rules.phase();
    turns = new Turns(world.rotation, roles, phase == null ? 1 : phase.size());
    totals = new MeasureTotals(world.rules.measures(), rules, roles.length);
    earned = new double[roles.length];
    gone = new boolean[roles.length];
    beliefs = new double[world.beliefs.size()][roles.length];
    Arrays.stream(beliefs).forEach(bySeat -> Arrays.fill(bySeat, Double.NaN));
    set(Inputs.ROLE, () -> bySeat(seat -> roles[seat]));
    world.populationFlags.forEach(
        (name, flag) ->
            frame.set(
                flag,
                bySeat(
                    seat -> instance.seating().population(seat).equalsIgnoreCase(name) ? 1 : 0)));
    set(Inputs.REWARD, () -> new double[1]);
    set(Inputs.ROUND, () -> new double[] {1});
    set(Inputs.EPISODE, () -> new double[] {episode});
    for (Declared variable : world.kept) {
      double[] column =
          variable.isShared()
              ? new double[] {tables.shared().getOrDefault(variable.name(), Double.NaN)}
              : tables.agents().get(variable.name());
      if (column != null) {
        frame.set(variable, column);
      }
    }
    if (rules.hasLasting()) {
      if (world.usesPartners) {
        pair(new SplittableRandom(instance.lastingKey()));
        set(Inputs.PARTNER, () -> partners);
        partners = new double[0];
      }
      rules.startLasting(frame, instance.lastingKey());
    }
    beginStep();
    set(Inputs.PARTNER, () -> partners);
    rules.start(frame);
    show();
    // At the first step a rule with "is" often reads the action, and its result seldom counts.
    frame.forget(Remark.SECOND_BRANCH);
  }

  @Override
  public double observe(int seat, int[] outcomes) {
    Arrays.fill(outcomes, -1);
    read(world.rules.modalities(), seat, outcomes);
    Declared reward = world.reward;
    double value = reward == null || frame.step() == 1 ? Double.NaN : valueOf(reward, seat);
    double paid =
        Double.isNaN(value) ? 0 : world.worth.length > 0 ? world.worth[(int) value] : value;
    earned[seat] += paid;
    if (reward != null && Double.isInfinite(earned[seat])) {
      throw rules.fault(
          reward.rules(Verb.IS).get(0).line(),
          "the total reward",
          seat,
          frame,
          EvaluationFault.overflow());
    }
    return paid;
  }

  @Override
  public void act(int[] actions) {
    SingleTurns moved = endTurns();
    endStep();
    world
        .rules
        .controls()
        .forEach(
            (control, values) ->
                frame.setForMove(
                    control,
                    bySeat(seat -> actions[seat] < 0 ? Double.NaN : values[actions[seat]])));
    Declared partner = world.internal(Inputs.PARTNER);
    if (partner != null) {
      frame.setForMove(partner, partners);
    }
    frame.beginMove();
    setNextTurn((variable, value) -> frame.setNew(variable, new double[] {value}));
    if (moved == null) {
      rules.move(frame);
    } else {
      moved.finish(frame);
    }
    frame.endMove(true);
    beginStep();
    show();
  }

  @Override
  public int[] beginTurns() {
    if (!world.actsOneAtATime() || ended || frame.step() == steps) {
      return new int[0];
    }
    SingleTurns step = new SingleTurns(world, frame);
    setNextTurn((variable, value) -> step.state.putNew(variable, 0, value));
    during = step;
    acting = acting.clone();
    return turns.order();
  }

  @Override
  public void beginTurn(int seat) {
    Objects.requireNonNull(during).show(seat, () -> acting[seat] = mayAct(seat) ? 1 : 0);
  }

  @Override
  public void endTurn(int seat, int action) {
    Objects.requireNonNull(during).move(seat, action, beliefs, partners);
  }

  private @Nullable SingleTurns endTurns() {
    SingleTurns step = during;
    during = null;
    if (step != null) {
      step.tellWhatWasSeen(frame);
    }
    return step;
  }

  private void setNextTurn(ObjDoubleConsumer<Declared> setter) {
    Declared round = world.internal(Inputs.ROUND);
    Declared phase = world.rules.phase();
    if (round != null) {
      setter.accept(round, turns.nextRound());
    }
    if (phase != null) {
      setter.accept(phase, turns.nextPhase());
    }
  }

  @Override
  public WorldTables keep() {
    if (world.kept.isEmpty()) {
      return WorldTables.empty(ids);
    }
    world.measured.values().forEach(total -> frame.set(total, earned));
    totals.offer(world.measured, frame, seat -> roles[seat]);
    rules.moveBetweenEpisodes(frame);
    Map<String, double[]> agents = new TreeMap<>();
    Map<String, Double> shared = new TreeMap<>();
    for (Declared variable : world.kept) {
      if (variable.isShared()) {
        shared.put(variable.name(), frame.value(variable, 0));
      } else {
        agents.put(variable.name(), frame.column(variable));
      }
    }
    return new WorldTables(ids, agents, shared);
  }

  @Override
  public double[] traits(int seat) {
    return world.traits.stream().mapToDouble(trait -> valueOf(trait, seat)).toArray();
  }

  @Override
  public void recordShared() {
    totals.recordShared();
  }

  @Override
  public double[][] sharedSteps() {
    return totals.sharedSteps();
  }

  @Override
  public void measure(int seat, double[] measures) {
    if (!measured) {
      measured = true;
      endTurns();
      endStep();
    }
    Arrays.fill(measures, earned[seat]);
    totals.write(seat, roles[seat], measures);
  }

  @Override
  public void state(int seat, int[] states) {
    read(world.rules.factors(), seat, states);
  }

  @Override
  public boolean isOver(int seat) {
    return ended || gone[seat] || isRaised(world.leaves, seat);
  }

  @Override
  public boolean acts(int seat) {
    return acting[seat] == 1;
  }

  @Override
  public boolean speaks(int seat) {
    return !isRaised(world.silent, seat);
  }

  @Override
  public boolean[] actionMask(int seat) {
    if (world.bans.isEmpty() || !acts(seat)) {
      return ALL_ALLOWED;
    }
    boolean[] mask = new boolean[world.bans.size()];
    for (int action = 0; action < mask.length; action++) {
      mask[action] = world.bans.get(action).stream().noneMatch(flag -> isRaised(flag, seat));
    }
    if (Arrays.stream(world.actionsOfRole[roles[seat]]).noneMatch(action -> mask[action])) {
      ParsedRule last =
          world.bans.stream()
              .flatMap(List::stream)
              .flatMap(flag -> flag.rules(Verb.IS).stream())
              .max(Comparator.comparingInt(ParsedRule::line))
              .orElseThrow();
      throw rules.fault(
          last.line(),
          "the agent",
          seat,
          frame,
          new BadInputException(
              "has no action left that it can take. Add a rule by which it waits"));
    }
    return mask;
  }

  @Override
  public void believe(int seat, double[] held) {
    for (int probe = 0; probe < held.length; probe++) {
      beliefs[probe][seat] = held[probe];
    }
  }

  @Override
  public void record(int seat) {
    totals.record(seat);
  }

  @Override
  public double[][] recorded(int seat) {
    return totals.recorded(seat);
  }

  @Override
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    frame.takeRemarks((remark, line) -> remarks.add(rules.place(line) + remark.text()));
    return remarks;
  }

  private void beginStep() {
    if (turns.advance(random)
        && world.usesPartners
        && (partners.length == 0 || world.pairing.isDrawnEachRound())) {
      pair(random);
    }
  }

  private void pair(RandomGenerator stream) {
    partners =
        world.pairing == Partners.Pairing.NEIGHBOURS && !frame.links().isComplete()
            ? Partners.amongNeighbours(roles, frame.links(), gone, stream)
            : Partners.pair(roles, world.pairing == Partners.Pairing.FIXED ? null : stream);
    set(Inputs.NEXT_PARTNER, () -> partners);
  }

  private void show() {
    for (Assignment assignment : world.rules.shown()) {
      Declared variable = assignment.variable();
      if (variable.equals(world.acting)) {
        ended =
            world.ends != null
                && IntStream.range(0, roles.length).anyMatch(seat -> isRaised(world.ends, seat));
        acting = bySeat(seat -> mayAct(seat) ? 1 : 0);
        frame.set(variable, acting);
      } else if (!variable.equals(world.reward) || variable.size() > 0) {
        frame.set(variable, rules.show(assignment, frame));
      } else if (frame.step() > 1) {
        // Rules read what is paid, and nothing is at the first step or to an agent that has left.
        double[] paid = rules.show(assignment, frame);
        for (int seat = 0; seat < paid.length && world.leaves != null; seat++) {
          paid[seat] = gone[seat] ? 0 : paid[seat];
        }
        frame.set(variable, paid);
      }
    }
  }

  private boolean mayAct(int seat) {
    return frame.step() < steps && turns.has(seat) && !isOver(seat) && !isRaised(world.waits, seat);
  }

  /** Measures the step, now that the agents have told their beliefs. */
  private void endStep() {
    for (int probe = 0; probe < beliefs.length; probe++) {
      frame.set(world.beliefs.get(probe), beliefs[probe].clone());
    }
    totals.add(frame, gone, seat -> measured || isOver(seat), measured);
    for (int seat = 0; seat < gone.length && world.leaves != null; seat++) {
      gone[seat] = isOver(seat);
    }
  }

  private void read(List<Declared> variables, int seat, int[] labels) {
    for (int i = 0; i < variables.size(); i++) {
      double value = valueOf(variables.get(i), seat);
      labels[i] = Double.isNaN(value) ? -1 : (int) value;
    }
  }

  private double valueOf(Declared variable, int seat) {
    return (during == null ? frame : during.state).value(variable, seat);
  }

  private boolean isRaised(@Nullable Declared flag, int seat) {
    return flag != null && valueOf(flag, seat) == 1;
  }

  /** Sets an input, if any rule reads it. */
  private void set(String name, Supplier<double[]> values) {
    Declared input = world.internal(name);
    if (input != null) {
      frame.set(input, values.get());
    }
  }

  private double[] bySeat(IntToDoubleFunction value) {
    double[] values = new double[roles.length];
    Arrays.setAll(values, value);
    return values;
  }
}

package umwelt.world.rules;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.ParsedRule;
import umwelt.formats.rules.evaluation.RuleSet;
import umwelt.formats.rules.syntax.Inputs;
import umwelt.model.BadInputException;
import umwelt.world.shared.SharedEpisode;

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
  private double[] acting = {};
  private double[] partners = {};
  private boolean ended;
  private boolean measured;

  RuleEpisode(RuleInstance instance, RandomGenerator random) {
    this.random = random;
    world = instance.world();
    rules = world.rules.rules();
    roles = instance.roles();
    steps = instance.steps();
    frame = rules.newFrame(roles.length, instance.links(), random.nextLong());
    turns = new Turns(world.rotation, roles);
    totals = new MeasureTotals(world.rules, roles.length);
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
    beginStep();
    set(Inputs.PARTNER, () -> partners);
    rules.start(frame, instance.lastingKey());
    show();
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
    return paid;
  }

  @Override
  public void act(int[] actions) {
    endStep();
    world
        .rules
        .controls()
        .forEach(
            (control, values) ->
                frame.set(
                    control,
                    bySeat(seat -> actions[seat] < 0 ? Double.NaN : values[actions[seat]])));
    set(Inputs.PARTNER, () -> partners);
    rules.move(frame);
    frame.endMove(true);
    beginStep();
    show();
  }

  @Override
  public void measure(int seat, double[] measures) {
    if (!measured) {
      measured = true;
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

  private void beginStep() {
    if (turns.advance(random)) {
      set(Inputs.ROUND, () -> new double[] {turns.round()});
      if (world.usesPartners
          && (partners.length == 0 || world.pairing == Partners.Pairing.EACH_ROUND)) {
        partners = Partners.pair(roles, world.pairing == Partners.Pairing.FIXED ? null : random);
        set(Inputs.NEXT_PARTNER, () -> partners);
      }
    }
  }

  private void show() {
    for (Declared variable : world.rules.shown()) {
      if (variable.equals(world.acting)) {
        ended =
            world.ends != null
                && IntStream.range(0, roles.length).anyMatch(seat -> isRaised(world.ends, seat));
        acting =
            bySeat(
                seat ->
                    frame.step() < steps
                            && turns.has(seat)
                            && !isOver(seat)
                            && !isRaised(world.waits, seat)
                        ? 1
                        : 0);
        frame.set(variable, acting);
      } else {
        rules.show(variable, frame);
      }
    }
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
    return frame.value(variable.index(), variable.isShared() ? 0 : seat);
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

package umwelt.world.rules;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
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
import umwelt.formats.rules.execution.RuleSet;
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
    set(Inputs.REWARD, () -> new double[1]);
    set(Inputs.ROUND, () -> new double[] {1});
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
    Declared round = world.internal(Inputs.ROUND);
    if (round != null) {
      frame.setNew(round, new double[] {turns.nextRound()});
    }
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

  @Override
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    frame.takeRemarks((remark, line) -> remarks.add(rules.place(line) + remark.text()));
    return remarks;
  }

  private void beginStep() {
    if (turns.advance(random)
        && world.usesPartners
        && (partners.length == 0 || world.pairing == Partners.Pairing.EACH_ROUND)) {
      pair(random);
    }
  }

  private void pair(RandomGenerator stream) {
    partners = Partners.pair(roles, world.pairing == Partners.Pairing.FIXED ? null : stream);
    set(Inputs.NEXT_PARTNER, () -> partners);
  }

  private void show() {
    for (Assignment assignment : world.rules.shown()) {
      Declared variable = assignment.variable();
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
    return frame.value(variable, seat);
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

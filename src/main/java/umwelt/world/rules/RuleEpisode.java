package umwelt.world.rules;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntFunction;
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
import umwelt.formats.rules.evaluation.Positions;
import umwelt.formats.rules.evaluation.Remark;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.execution.Assignment;
import umwelt.formats.rules.execution.MeasureTotals;
import umwelt.formats.rules.execution.MoveEvents;
import umwelt.formats.rules.execution.RuleSet;
import umwelt.formats.rules.syntax.Inputs;
import umwelt.model.Links;
import umwelt.world.shared.Lives;
import umwelt.world.shared.LivingEpisode;
import umwelt.world.shared.SeatChanges;
import umwelt.world.shared.SharedEpisode;
import umwelt.world.shared.StateColumn;
import umwelt.world.shared.WorldTables;

/** One episode of a rule world: it starts, shows and moves the state as the rules say. */
final class RuleEpisode implements SharedEpisode, LivingEpisode, MeasureTotals.SeatProgress {

  private final RuleWorld world;
  private final RuleSet rules;
  private final RuleInstance instance;
  private final int episode;
  private final int steps;
  private final RandomGenerator random;
  private final Frame frame;
  private final SeatRoles roles;
  private final Partners partners;
  private final Turns turns;
  private final MeasureTotals totals;
  private final ChangingLinks links;

  /** Null unless agents come and go. */
  private final @Nullable Generations generations;

  private final double[][] beliefs;
  private final int[] ids;

  /** Null unless agents are acting one at a time. */
  private @Nullable SingleTurns during;

  /** The turns of this step, once they are over. */
  private @Nullable SingleTurns taken;

  private MoveEvents events;
  private @Nullable SeatChanges seatChanges;

  private double[] earned;
  private boolean[] gone;
  private boolean stepMeasured;
  private double[] acting = {};

  private boolean ended;
  private boolean measured;

  RuleEpisode(RuleInstance instance, RandomGenerator random, int episode, WorldTables tables) {
    this.instance = instance;
    this.episode = episode;
    this.random = random;
    ids = tables.ids();
    world = instance.world();
    rules = world.rules.rules();
    int[] firstRoles = KeptTables.roles(tables, instance.roles());
    int seats = firstRoles.length;
    steps = instance.steps();
    int founders = instance.roles().length;
    Lives lives =
        !world.hasLives()
            ? null
            : tables.own().isEmpty() ? Lives.ofFounders(founders) : Lives.in(tables);
    Links first =
        ChangingLinks.atStart(instance.links(), founders, lives, tables, world.editsLinks);
    frame = rules.newFrame(seats, first, random.nextLong()).in(world.rules.positions());
    generations = lives == null ? null : new Generations(world, frame, lives, tables, founders);
    links = new ChangingLinks(frame);
    events = world.newEvents(Verb.BECOMES);
    Declared phase = world.rules.phase();
    // A role that nobody has, or can get, has no turn.
    IntStream taking =
        world.changesRoles
            ? IntStream.range(0, world.roles().size())
            : Arrays.stream(instance.roles());
    turns =
        new Turns(world.rotation, taking, phase == null ? 1 : phase.size(), frame, lives != null);
    totals = new MeasureTotals(world.rules.measures(), rules, seats);
    earned = new double[seats];
    gone = new boolean[seats];
    beliefs = new double[world.beliefs.size()][seats];
    Arrays.stream(beliefs).forEach(bySeat -> Arrays.fill(bySeat, Double.NaN));
    roles = new SeatRoles(world, frame, firstRoles);
    partners = new Partners(world, frame, instance.roles());
    IntFunction<String> population =
        seat -> instance.seating().population(lives == null ? seat : lives.founder(seat));
    world.populationFlags.forEach(
        (name, flag) ->
            frame.set(flag, bySeat(seat -> population.apply(seat).equalsIgnoreCase(name) ? 1 : 0)));
    set(Inputs.REWARD, () -> new double[1]);
    set(Inputs.ROUND, () -> new double[] {1});
    set(Inputs.EPISODE, () -> new double[] {episode});
    KeptTables.load(world, tables, frame);
    if (rules.hasLasting()) {
      partners.beginRound(roles, gone, new SplittableRandom(instance.lastingKey()));
      set(Inputs.PARTNER, partners::seats);
      partners.forget();
      rules.startLasting(frame, instance.lastingKey());
    }
    beginStep();
    set(Inputs.PARTNER, partners::seats);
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
    double value = reward == null || isFirstStep(seat) ? Double.NaN : valueOf(reward, seat);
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
    SingleTurns moved = taken;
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
      frame.setForMove(partner, partners.seats());
    }
    frame.beginMove();
    setNextTurn((variable, value) -> frame.setNew(variable, new double[] {value}));
    if (moved == null) {
      rules.move(frame);
      if (world.hasEvents) {
        events.addAll(frame);
      }
    } else {
      moved.finish(frame);
    }
    frame.endMove(true);
    applyEvents(false);
    taken = null;
    stepMeasured = false;
    beginStep();
    show();
  }

  /** Deaths come first, then births, and then the changes of links. */
  private void applyEvents(boolean betweenEpisodes) {
    if (generations != null) {
      double[] seats = generations.lives().seats();
      seatChanges =
          generations.apply(
              events.children(),
              betweenEpisodes ? episode + 1 : episode,
              betweenEpisodes ? 1 : frame.step());
      links.apply(
          events,
          row -> seats[row],
          seatChanges,
          generations.seatsBefore(),
          betweenEpisodes ? Double.POSITIVE_INFINITY : frame.step());
      if (seatChanges != null) {
        reseat(seatChanges, generations.seatsBefore());
      }
      int[] fresh = roles.update(seatChanges);
      if (!betweenEpisodes) {
        rules.start(frame, fresh);
      }
    } else if (world.editsLinks) {
      links.apply(
          events,
          frame::seatOf,
          null,
          new int[0],
          betweenEpisodes ? Double.POSITIVE_INFINITY : frame.step());
    }
    events = world.hasEvents ? world.newEvents(Verb.BECOMES) : events;
  }

  private void reseat(SeatChanges changes, int[] seatsBefore) {

    gone = changes.moved(gone);
    earned = Frame.gather(earned, changes.from());
    for (int row = 0; row < earned.length; row++) {
      earned[row] = changes.from()[row] < 0 ? 0 : earned[row];
    }
    Arrays.setAll(beliefs, probe -> Frame.gather(beliefs[probe], changes.from()));
    totals.reseat(changes.from());
    partners.reseat(seatsBefore);
  }

  @Override
  public int[] beginTurns() {
    if (!world.actsOneAtATime() || ended || frame.step() == steps) {
      return new int[0];
    }
    SingleTurns step = new SingleTurns(world, frame, events);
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
    Objects.requireNonNull(during).move(seat, action, beliefs, partners.seats());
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
    if (!world.remembers()) {
      return WorldTables.empty(ids);
    }
    world.measured.values().forEach(total -> frame.set(total, earned));
    totals.offer(world.measured, frame, roles::of);
    events = world.newEvents(Verb.BETWEEN);
    frame.beginMove();
    rules.move(Verb.BETWEEN, frame);
    events.addAll(frame);
    frame.endMove(false);
    applyEvents(true);
    Map<String, Map<String, double[]>> own = new TreeMap<>();
    if (generations != null) {
      KeptTables.addLives(generations, roles.ofLiving(), own);
    }
    if (world.editsLinks) {
      own.put(ChangingLinks.TABLE, links.table(instance.links()));
    }
    return KeptTables.save(world, frame, ids, own);
  }

  @Override
  public int role(int seat) {
    return roles.of(seat);
  }

  @Override
  public Links links() {
    return frame.links();
  }

  @Override
  public double[] position(int seat) {
    Positions positions = world.rules.positions();
    SeatRows row = SeatRows.of(new int[] {seat});
    return IntStream.range(0, positions == null ? 0 : 2)
        .mapToDouble(axis -> frame.positions().coordinates(present(), row, axis)[0])
        .toArray();
  }

  @Override
  public double[][] positions() {
    SeatRows living = SeatRows.range(0, frame.living());
    return new double[][] {
      frame.positions().coordinates(frame, living, 0),
      frame.positions().coordinates(frame, living, 1)
    };
  }

  @Override
  public double[] sharedValues() {
    endEpisode();
    return totals.shared();
  }

  @Override
  public List<StateColumn> columns() {
    endStep();
    return StateColumns.of(world, frame, roles, totals);
  }

  @Override
  public void recordLinks() {
    links.record();
  }

  @Override
  public double[] takeLinkChanges(int atLeast) {
    return links.take(atLeast);
  }

  @Override
  public @Nullable LivingEpisode living() {
    return generations == null ? null : this;
  }

  @Override
  public Lives lives() {
    return Objects.requireNonNull(generations).lives();
  }

  @Override
  public int survivors() {
    return frame.living();
  }

  @Override
  public boolean goesOn() {
    return !ended && frame.step() < steps;
  }

  @Override
  public void measureSoFar(int seat, double[] measures) {
    endStep();
    Arrays.fill(measures, earned[seat]);
    totals.write(seat, roles.of(seat), measures);
  }

  @Override
  public @Nullable SeatChanges seatChanges() {
    return seatChanges;
  }

  @Override
  public int limitReached() {
    return Objects.requireNonNull(generations).limitReached();
  }

  @Override
  public boolean isGone(int seat) {
    return gone[seat];
  }

  @Override
  public boolean isFirstStep(int seat) {
    return frame.step() == 1 || (seatChanges != null && seatChanges.from()[seat] < 0);
  }

  @Override
  public boolean isLastStep(int seat) {
    return measured || isOver(seat);
  }

  @Override
  public int firstEnding() {
    return measured || ended || world.leaves != null ? 0 : frame.living();
  }

  @Override
  public double[] traits(int seat) {
    double[] values = new double[world.traits.size()];
    for (int t = 0; t < values.length; t++) {
      values[t] = valueOf(world.traits.get(t), seat);
    }
    return values;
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
    endEpisode();
    measureSoFar(seat, measures);
  }

  private void endEpisode() {
    measured = true;
    endStep();
  }

  @Override
  public void state(int seat, int[] states) {
    read(world.rules.factors(), seat, states);
  }

  @Override
  public boolean isOver(int seat) {
    return ended || seat >= frame.living() || gone[seat] || isRaised(world.leaves, seat);
  }

  @Override
  public boolean acts(int seat) {
    return acting[seat] == 1;
  }

  @Override
  public boolean speaks(int seat) {
    return seat < frame.living() && !isRaised(world.silent, seat);
  }

  @Override
  public boolean[] actionMask(int seat) {
    return acts(seat)
        ? world.masks.of(seat, roles.of(seat), present())
        : AllowedActions.allAllowed();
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
    if (turns.advance(random)) {
      partners.beginRound(roles, gone, random);
    }
  }

  private void show() {
    for (Assignment assignment : world.rules.shown()) {
      Declared variable = assignment.variable();
      if (variable.equals(world.acting)) {
        ended =
            world.ends != null
                && IntStream.range(0, frame.seats()).anyMatch(seat -> isRaised(world.ends, seat));
        acting = bySeat(seat -> mayAct(seat) ? 1 : 0);
        frame.set(variable, acting);
      } else if (!variable.equals(world.reward) || variable.size() > 0) {
        frame.set(variable, rules.show(assignment, frame));
      } else if (frame.step() > 1) {
        // Rules read what is paid, and nothing is at the first step or to an agent that has left.
        double[] paid = rules.show(assignment, frame);
        for (int seat = 0;
            seat < paid.length && (world.leaves != null || seatChanges != null);
            seat++) {
          paid[seat] = gone[seat] || isFirstStep(seat) ? 0 : paid[seat];
        }
        frame.set(variable, paid);
      }
    }
  }

  private boolean mayAct(int seat) {
    return frame.step() < steps
        && turns.has(seat, roles.of(seat))
        && !isOver(seat)
        && (during == null || during.state.isAlive(seat))
        && !isRaised(world.waits, seat);
  }

  /** Measures the step, now that the agents have told their beliefs. */
  private void endStep() {
    if (stepMeasured) {
      return;
    }
    stepMeasured = true;
    taken = during;
    during = null;
    if (taken != null) {
      taken.tellWhatWasSeen(frame);
    }
    for (int probe = 0; probe < beliefs.length; probe++) {
      frame.set(world.beliefs.get(probe), beliefs[probe].clone());
    }
    totals.add(frame, this, measured);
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
    return present().value(variable, seat);
  }

  private Frame present() {
    return during == null ? frame : during.state;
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
    double[] values = new double[frame.seats()];
    Arrays.setAll(values, value);
    return values;
  }
}

package umwelt.episode;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.ObjIntConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.model.Links;
import umwelt.model.Names;
import umwelt.model.Structure;
import umwelt.results.rows.Message;
import umwelt.scenario.condition.AgentType;
import umwelt.world.Episode;
import umwelt.world.Seating;
import umwelt.world.World;
import umwelt.world.shared.LivingEpisode;
import umwelt.world.shared.SeatChanges;
import umwelt.world.shared.SharedEpisode;
import umwelt.world.shared.SharedWorld;
import umwelt.world.shared.WorldTables;

/**
 * Takes one world through its episodes. In a step all agents observe, those with messages speak,
 * and those whose turn it is act. Replies are resolved together by seat, so the order in which they
 * arrive cannot matter.
 */
public final class WorldStepper {
  private static final int[] NOTHING = {};
  private static final double[] NO_VALUES = {};

  private static final double[][][] UNRECORDED = {};

  private static final Observation[] NONE_HELD = {};

  /**
   * A large world has this many observations under way at most, so that they stay in the
   * processor's cache.
   */
  public static final int MOST_AWAITED = 512;

  private final JobContext job;
  private final int number;
  private final int mostAwaited;
  private final Seating seating;
  private final Structure structure;
  private int[] actions;
  private boolean[] gone;

  /**
   * The world of the present phase of the schedule, and this instance of it if it has a network.
   */
  private @Nullable World rules;

  private SharedWorld.@Nullable Instance instance;
  private @Nullable MessageExchange messages;

  /** The observations of this step, while their agents' messages are awaited. */
  private @Nullable Observation[] held = NONE_HELD;

  private @Nullable Episode running;
  private @Nullable Observations observations;

  /** The same where seats differ, and where agents come and go. */
  private @Nullable SharedEpisode shared;

  private @Nullable LivingEpisode living;

  /** What the engine must see to before the next step. */
  private @Nullable Turnover turnover;

  private int episode;

  private int present;

  /** The next seat to get this step's observation; the largest int between steps. */
  private int nextSeat = Integer.MAX_VALUE;

  /**
   * Where agents act one at a time, the seats in the order of this step's turns. {@link #nextSeat}
   * is then a position in it.
   */
  private int[] turns = NOTHING;

  private WorldTables tables;

  private final @Nullable WorldObserver observer;

  /** How many rows the observer wants to see at this step, or −1 if it passes the step over. */
  private int observed = -1;

  /** Whether the replies that are awaited are messages. */
  private boolean listening;

  private int awaited;

  /** {@code number} counts through the job. */
  public WorldStepper(JobContext job, int number) {
    this(job, number, MOST_AWAITED);
  }

  /** The same with another limit on the observations under way, which changes no result. */
  public WorldStepper(JobContext job, int number, int mostAwaited) {
    this.mostAwaited = mostAwaited;
    this.job = job;
    this.number = number;
    observer = job.observers.apply(number);
    seating = job.scenario.assignment().seating(number);
    structure = job.scenario.schedule().first().model().structure();
    actions = new int[seating.agents()];
    gone = new boolean[actions.length];

    tables = WorldTables.empty(job.scenario.assignment().seats(number));
  }

  /**
   * Begins an untraced episode with these draws. One that is not finished leaves nothing behind.
   */
  public void begin(int nextEpisode, RandomGenerator random) {
    awaited = 0;
    begin(nextEpisode, new Detail[0], tables, false, false, random);
  }

  /** Begins an episode from what the one before left. */
  public void begin(int nextEpisode, Detail[] tracedSeats) {
    begin(nextEpisode, tracedSeats, tables, false, false);
  }

  /**
   * Begins an episode from these tables.
   *
   * @param tracedSeats says for each seat how much of it is traced, and is empty if none is
   * @param recordShared whether to keep the shared measures step by step
   * @param recordLinks whether to keep the changes of links
   */
  public void begin(
      int nextEpisode,
      Detail[] tracedSeats,
      WorldTables from,
      boolean recordShared,
      boolean recordLinks) {
    begin(
        nextEpisode,
        tracedSeats,
        from,
        recordShared,
        recordLinks,
        job.streams.world(number, nextEpisode));
  }

  @SuppressWarnings("ReferenceEquality") // Comparing two phases' worlds could be slow.
  private void begin(
      int nextEpisode,
      Detail[] tracedSeats,
      WorldTables from,
      boolean recordShared,
      boolean recordLinks,
      RandomGenerator random) {
    tables = nextEpisode == 1 ? job.scenario.traits().given(job.streams, from) : from;
    episode = nextEpisode;

    turns = NOTHING;
    nextSeat = Integer.MAX_VALUE;

    World world = job.scenario.schedule().at(episode);
    if (world != rules) {
      rules = world;
      instance =
          world instanceof SharedWorld seated
              ? job.scenario.instance(seated, job.streams, number)
              : null;
    }
    running =
        instance == null ? world.begin(seating, random) : instance.begin(random, episode, tables);
    SharedEpisode begun = running instanceof SharedEpisode seated ? seated : null;
    shared = begun;
    living = begun == null ? null : begun.living();
    if (living != null) {
      actions = new int[living.survivors()];
      gone = new boolean[actions.length];
    }
    present = actions.length;
    Arrays.fill(actions, AgentStepper.NO_ACTION);
    Arrays.fill(gone, false);
    messages = job.hasMessages ? new MessageExchange(actions.length) : null;
    observations = new Observations(job, structure, episode, running, actions.length, tracedSeats);
    if (begun != null && recordShared) {
      begun.recordShared();
    }
    if (begun != null && recordLinks) {
      begun.recordLinks();
    }
  }

  /**
   * If the last move has ended or begun lives, what the engine must see to. It then calls {@link
   * #reseat} before {@link #observe}.
   */
  public @Nullable Turnover turnover() {
    return turnover;
  }

  /**
   * Goes on with the rows that the turnover leaves. {@code tracedSeats} are as for {@link #begin}.
   */
  public void reseat(Detail[] tracedSeats) {
    SeatChanges changes = Objects.requireNonNull(Objects.requireNonNull(turnover).changes());
    turnover = null;
    observations().reseat(changes, tracedSeats);

    actions = changes.moved(actions, AgentStepper.NO_ACTION);
    gone = changes.moved(gone);

    if (messages != null) {
      messages.reseat(changes);
    }
    for (int before : changes.from()) {
      present += before < 0 ? 1 : 0;
    }
  }

  /** Between steps: as {@link SharedEpisode#takeLinkChanges}. */
  public double[] takeLinkChanges(int atLeast) {
    return shared == null || nextSeat != Integer.MAX_VALUE
        ? NO_VALUES
        : shared.takeLinkChanges(atLeast);
  }

  /** What must complete before {@link #observe}, if the world is still working on its answer. */
  public Optional<CompletionStage<Void>> pending() {
    return nextSeat < actions.length ? Optional.empty() : running().pending();
  }

  /**
   * Gives the next observations, each with its seat. Call it again whenever a reply returns true.
   */
  public void observe(ObjIntConsumer<Observation> receiver) {
    while (turnover == null) {
      if (nextSeat == Integer.MAX_VALUE) {
        beginStep(receiver);
      }
      if (turns.length > 0) {
        takeTurns(Objects.requireNonNull(shared), receiver);
      } else {
        showAll(receiver);
      }
      if (awaited > 0 || !goesOn()) {
        return;
      }
      move();
    }
  }

  private void beginStep(ObjIntConsumer<Observation> receiver) {
    observations().beginStep();
    if (observer != null) {
      observed =
          !observer.beginStep(episode, observations().step(), tables.ids(), living)
              ? -1
              : living == null ? actions.length : living.survivors();
    }
    nextSeat = 0;
    turns = shared == null ? NOTHING : shared.beginTurns();
    if (messages != null && present > 0) {
      askForMessages(receiver);
    }
  }

  private void showAll(ObjIntConsumer<Observation> receiver) {
    for (; nextSeat < actions.length && awaited < mostAwaited && !listening; nextSeat++) {
      if (!gone[nextSeat]) {
        Observation kept = held.length == 0 ? null : held[nextSeat];
        boolean deaf = living != null && nextSeat >= living.survivors();
        deliver(
            kept == null
                ? observations().of(nextSeat)
                : deaf ? kept : kept.asking(kept.prompt(), messages().heardBy(nextSeat)),
            nextSeat,
            receiver);
      }
    }
  }

  private boolean goesOn() {
    return present > 0 || (living != null && living.goesOn());
  }

  /** Resolves a step's actions. The dead are measured first, since the move drops their rows. */
  private void move() {
    if (observer != null && observed >= 0) {
      observer.endStep(Objects.requireNonNull(rules), running(), actions);
    }
    LivingEpisode lives = living;
    Turnover dead = lives == null ? null : complete(lives, lives.survivors());
    running().act(actions.clone());
    nextSeat = Integer.MAX_VALUE;
    turnover =
        lives == null || dead == null || lives.seatChanges() == null
            ? null
            : dead.then(lives.seatChanges());
  }

  private Turnover complete(LivingEpisode lives, int first) {
    SharedEpisode world = Objects.requireNonNull(shared);
    double[][] measures = new double[actions.length - first][job.worldColumns.length];
    double[][] held = new double[measures.length][];
    double[][][] recorded = new double[observations().tracesAny() ? measures.length : 0][][];
    for (int seat = first; seat < actions.length; seat++) {
      lives.measureSoFar(seat, measures[seat - first]);
      held[seat - first] = world.traits(seat);
    }
    Arrays.setAll(recorded, row -> world.recorded(first + row));
    return new Turnover(
        lives.lives(),
        first,
        lives.survivors(),
        measures,
        held,
        recorded,
        observations().step(),
        null);
  }

  /**
   * After {@link #observe}, tells whether every agent has had its last observation, and has replied
   * if it must.
   */
  public boolean isOver() {
    return awaited == 0 && turnover == null;
  }

  /**
   * Takes one seat's action, or −1. The last reply of a step moves the world. True if there is more
   * to observe.
   */
  public boolean accept(int seat, int action) {
    actions[seat] = action;
    if (turns.length > 0) {
      Objects.requireNonNull(shared).endTurn(seat, action);
    }
    if (--awaited > 0 || nextSeat < actions.length) {
      return nextSeat < actions.length && awaited <= mostAwaited / 2;
    }
    if (goesOn()) {
      move();
    }
    return true;
  }

  /** Takes the beliefs that come with a seat's action. */
  public void believe(int seat, double[] beliefs) {
    if (beliefs.length > 0 && shared != null) {
      shared.believe(seat, beliefs);
    }
  }

  /**
   * Takes one seat's message. It returns true for the last, and {@link #observe} then passes them
   * on.
   */
  public boolean hear(int seat, Map<String, double[]> lnWeights) {
    messages()
        .send(
            seat, Message.ofWeights(Names.keyword(sendingOf(seat)), numberOf(seat), 1, lnWeights));
    listening = --awaited > 0;
    return !listening;
  }

  /** Measures the episode that is over. */
  public WorldOutcome finish() {
    SharedEpisode seated = shared;
    double[] ofWorld = seated == null ? NO_VALUES : seated.sharedValues();
    Turnover last = living == null ? null : complete(living, 0);
    double[][] measures = new double[last == null ? actions.length : 0][job.worldColumns.length];
    for (int seat = 0; seat < measures.length; seat++) {
      running().measure(seat, measures[seat]);
    }
    double[][][] recorded =
        observations().tracesAny() && seated != null
            ? IntStream.range(0, measures.length)
                .mapToObj(seated::recorded)
                .toArray(double[][][]::new)
            : UNRECORDED;
    if (observer != null) {
      observer.endEpisode(Objects.requireNonNull(rules), running(), actions);
    }
    double[][] sharedSteps = seated == null ? new double[0][] : seated.sharedSteps();
    tables = seated == null ? tables : seated.keep();
    WorldOutcome outcome =
        new WorldOutcome(
            measures,
            observations().path,
            recorded,
            ofWorld,
            sharedSteps,
            tables,
            last == null || living == null ? null : last.then(living.seatChanges()),
            living == null ? 0 : living.limitReached(),
            seated == null ? NO_VALUES : seated.takeLinkChanges(1));
    shared = null;
    living = null;
    messages = null;
    held = NONE_HELD;
    running = null;
    observations = null;
    return outcome;
  }

  /** Who wants to look into a seat's agent at this step. That agent must then reply. */
  public @Nullable WorldObserver observerOf(int seat) {
    return seat < observed ? observer : null;
  }

  /** The world as an error message names it. */
  public String name() {
    return "world " + number;
  }

  /** Goes on to the next agent that must reply. */
  private void takeTurns(SharedEpisode world, ObjIntConsumer<Observation> receiver) {
    while (awaited == 0 && nextSeat < turns.length) {
      int seat = turns[nextSeat++];
      if (!gone[seat]) {
        world.beginTurn(seat);
        deliver(observations().of(seat), seat, receiver);
      }
      if (awaited == 0) {
        world.endTurn(seat, AgentStepper.NO_ACTION);
      }
    }
  }

  /** The world knows what each agent did and saw. Only beliefs and evidence must be asked for. */
  private void askForMessages(ObjIntConsumer<Observation> receiver) {
    messages().beginStep(shared == null ? Links.COMPLETE : shared.links());
    held = new Observation[actions.length];
    for (int seat = 0; seat < held.length; seat++) {
      if (!gone[seat]) {
        Observation seen = observations().of(seat);
        held[seat] = seen;
        boolean speaks = shared == null || shared.speaks(seat);
        AgentType.Sending sending = speaks ? sendingOf(seat) : AgentType.Sending.NOTHING;
        messages()
            .experience(
                seat,
                numberOf(seat),
                actions[seat],
                seen.outcomes(),
                sending == AgentType.Sending.EXPERIENCE);
        if (sending == AgentType.Sending.BELIEFS || sending == AgentType.Sending.EVIDENCE) {
          awaited++;
          receiver.accept(seen.asking(Observation.Prompt.SPEAK, List.of()), seat);
        }
      }
    }
    listening = awaited > 0;
  }

  private void deliver(Observation seen, int seat, ObjIntConsumer<Observation> receiver) {
    actions[seat] = AgentStepper.NO_ACTION;
    gone[seat] = seen.isLast();
    present -= seen.isLast() ? 1 : 0;
    awaited += job.needsReply(seen) || seat < observed ? 1 : 0;
    receiver.accept(seen, seat);
  }

  private AgentType.Sending sendingOf(int seat) {
    return job.population(seating.population(living == null ? seat : living.lives().founder(seat)))
        .type(0, episode)
        .sending();
  }

  /** A row's seat, from 0. */
  private int numberOf(int seat) {
    return living == null ? seat : (int) living.lives().seats()[seat] - 1;
  }

  private MessageExchange messages() {
    return Objects.requireNonNull(messages);
  }

  private Episode running() {
    return Objects.requireNonNull(running, "no episode has begun");
  }

  private Observations observations() {
    return Objects.requireNonNull(observations, "no episode has begun");
  }
}

package umwelt.world.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.graph.EdgeList;
import umwelt.formats.rules.WorldRules;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Modifier;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.Positions;
import umwelt.formats.rules.execution.Measure;
import umwelt.formats.rules.execution.MoveEvents;
import umwelt.formats.rules.syntax.Declarations;
import umwelt.formats.rules.syntax.Inputs;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.HeapBudget;
import umwelt.model.Numbers;
import umwelt.model.Space;
import umwelt.model.Variable;
import umwelt.world.RewardModality;
import umwelt.world.Seating;
import umwelt.world.network.Network;
import umwelt.world.shared.Role;
import umwelt.world.shared.SharedWorld;
import umwelt.world.shared.SharedWorld.WorldTrait;
import umwelt.world.shared.Vocabulary;

/** A world that follows the user's rules. */
final class RuleWorld implements SharedWorld {
  private static final int BYTES_PER_VALUE = 3 * 8;

  /** Unless the scenario says, a world holds so many times its founders, or else so many agents. */
  private static final int USUAL_GROWTH = 10;

  private static final int USUAL_MOST = 10_000;

  final WorldRules rules;
  final Turns.Rotation rotation;
  final Partners.Pairing pairing;

  /** The variables that hold the beliefs of {@link #probes}, in that order. */
  final List<Declared> beliefs = new ArrayList<>();

  /**
   * What pays the agents, if anything does: a modality named reward, or else the rules for reward.
   */
  final @Nullable Declared reward;

  /** For each outcome of such a modality. */
  final double[] worth;

  final AllowedActions masks;

  /** Whether rules cut or make links, whether they do that or give children, and change roles. */
  final boolean editsLinks;

  final boolean hasEvents;
  final boolean changesRoles;

  /** The variables that a newborn can have before its starts are applied. */
  final List<Declared> ofNewborn;

  final Map<String, Declared> populationFlags;
  final boolean usesPartners;

  /** What carries over between episodes, and the traits among that. */
  final List<Declared> kept;

  final List<Declared> traits;

  /** The variables through which rules between episodes read the measures, by name. */
  final Map<String, Declared> measured;

  /** The flags that rules can raise. Each is null if no rule does. */
  final @Nullable Declared waits;

  final @Nullable Declared leaves;
  final @Nullable Declared silent;
  final @Nullable Declared ends;
  final @Nullable Declared acting;

  private final Network network;
  private final List<String> readings;

  /** {@code world.most-agents}, or 0. */
  private final int mostAgents;

  private final GenerativeModel vocabulary;
  private final List<Role> roles;
  private final List<Probe> probes = new ArrayList<>();

  RuleWorld(
      WorldRules rules,
      Network network,
      Turns.Rotation rotation,
      Partners.Pairing pairing,
      int mostAgents,
      List<String> readings) {
    this.mostAgents = mostAgents;
    this.readings = readings;
    this.rules = rules;
    this.network = network;
    this.rotation = rotation;
    this.pairing = pairing;
    vocabulary =
        Vocabulary.of(variables(rules.factors()), variables(rules.modalities()), rules.actions());
    roles =
        rules.roles().stream()
            .map(
                role ->
                    new Role(
                        role.name(),
                        variables(role.modalities()),
                        role.actions(),
                        role.modelFile(),
                        null))
            .toList();
    named(Inputs.BELIEF)
        .forEach(
            (name, variable) -> {
              String[] parts = name.split("\n", -1);
              probes.add(new Probe(parts[0], parts[1], parts.length > 2));
              beliefs.add(variable);
            });
    reward =
        Stream.concat(
                rules.modalities().stream()
                    .filter(modality -> modality.name().equalsIgnoreCase(Inputs.REWARD)),
                Stream.ofNullable(internal(Inputs.REWARD))
                    .filter(paid -> !paid.rules(Verb.IS).isEmpty()))
            .findFirst()
            .orElse(null);
    worth =
        reward == null
            ? new double[0]
            : reward.labels().names().stream().mapToDouble(RewardModality::worth).toArray();
    masks = new AllowedActions(rules);
    populationFlags = named(Inputs.POPULATION);
    measured = named(Inputs.MEASURED);
    kept = rules.rules().kept();
    traits = kept.stream().filter(variable -> variable.is(Modifier.TRAIT)).toList();
    usesPartners = internal(Inputs.PARTNER) != null || internal(Inputs.NEXT_PARTNER) != null;
    waits = internal(Inputs.WAITS);
    leaves = internal(Inputs.LEAVES);
    silent = internal(Inputs.SILENT);
    ends = internal(Inputs.ENDS);
    acting = internal(Inputs.ACTING);
    editsLinks = !rules.events().links().isEmpty();
    hasEvents = editsLinks || !rules.events().births().isEmpty();
    Declared role = internal(Inputs.ROLE);
    List<Declared> given =
        rules.events().births().stream()
            .flatMap(birth -> birth.values().keySet().stream())
            .toList();
    changesRoles = role != null && (!role.rules().isEmpty() || given.contains(role));
    ofNewborn =
        rules.rules().variables().stream()
            .filter(
                variable ->
                    given.contains(variable)
                        || variable.isPosition()
                        || variable.equals(role)
                        || traits.contains(variable)
                        || populationFlags.containsValue(variable))
            .toList();
  }

  MoveEvents newEvents(Verb verb) {
    return new MoveEvents(rules.rules(), rules.events(), verb, network.isDirected());
  }

  /** Whether a world can have more agents than it began with. */
  boolean grows() {
    return rules.events().births().stream().anyMatch(birth -> !birth.replaces());
  }

  @Override
  public boolean hasLives() {
    return internal(Inputs.DEATHS) != null;
  }

  @Override
  public int mostAgents(int founders) {
    return !grows()
        ? founders
        : mostAgents > 0
            ? mostAgents
            : (int)
                Math.min(Integer.MAX_VALUE, Math.max(USUAL_MOST, (long) USUAL_GROWTH * founders));
  }

  @Override
  public boolean changesRoles() {
    return changesRoles;
  }

  @Override
  public boolean changesLinks() {
    return editsLinks || (hasLives() && hasNetwork());
  }

  @Override
  public Optional<Space> space() {
    return Optional.ofNullable(rules.positions()).map(Positions::space);
  }

  @Override
  public int capacity() {
    return Math.min(
        mostAgents > 0 && grows() ? mostAgents : Integer.MAX_VALUE,
        space().map(Space::room).orElse(Integer.MAX_VALUE));
  }

  @Nullable Declared internal(String name) {
    return rules.internals().get(name);
  }

  private Map<String, Declared> named(String beginning) {
    return Declarations.named(rules.internals(), beginning);
  }

  @Override
  public GenerativeModel model() {
    return vocabulary;
  }

  @Override
  public double[][] worth() {
    return worth.length == 0
        ? new double[0][]
        : rules.modalities().stream()
            .map(each -> each.equals(reward) ? worth : new double[each.labels().names().size()])
            .toArray(double[][]::new);
  }

  @Override
  public List<Role> roles() {
    return roles;
  }

  @Override
  public List<String> stepMeasures() {
    return rules.measures().stream().map(Measure::name).toList();
  }

  @Override
  public List<String> sharedMeasures() {
    return rules.measures().stream().filter(Measure::shared).map(Measure::name).toList();
  }

  @Override
  public List<WorldTrait> traits() {
    return traits.stream()
        .map(
            trait ->
                new WorldTrait(
                    trait.name(),
                    trait.labels().names(),
                    !trait.rules(Verb.STARTS).isEmpty(),
                    IntStream.range(0, roles.size()).filter(trait::belongsTo).boxed().toList()))
        .toList();
  }

  @Override
  public boolean remembers() {
    return !kept.isEmpty() || hasLives() || editsLinks;
  }

  @Override
  public double keptValues(double seats) {
    return kept.stream().mapToDouble(variable -> size(variable, seats)).sum();
  }

  @Override
  public double cellValues() {
    return rules.rules().variables().stream()
        .filter(Declared::isOfCells)
        .mapToDouble(variable -> size(variable, 0))
        .sum();
  }

  private double size(Declared variable, double seats) {
    return variable.isShared() ? 1 : variable.isOfCells() ? space().orElseThrow().cells() : seats;
  }

  @Override
  public boolean actsOneAtATime() {
    return rotation == Turns.Rotation.ONE_AT_A_TIME;
  }

  @Override
  public List<String> measures() {
    List<String> own = stepMeasures();
    return (reward != null || own.isEmpty()) && !own.contains(Inputs.REWARD)
        ? Stream.concat(own.stream(), Stream.of(Inputs.REWARD)).toList()
        : own;
  }

  @Override
  public Instance instance(Seating seating, int[] seatRoles, int steps, RandomGenerator lasting) {
    return new RuleInstance(
        this,
        seating,
        seatRoles,
        steps,
        lasting.nextLong(),
        network.draw(seating.agents(), lasting));
  }

  @Override
  public int usualSeats() {
    return network.usualSeats();
  }

  @Override
  public void requireSeats(int seats) {
    HeapBudget.requireRoomForWorld(
        BYTES_PER_VALUE
            * rules.rules().variables().stream()
                .mapToDouble(variable -> size(variable, seats))
                .sum(),
        "the state of "
            + Numbers.count(seats, "seat")
            + space()
                .filter(Space::isGrid)
                .map(grid -> " and " + Numbers.count(grid.cells(), "cell"))
                .orElse(""));
    if (editsLinks && network.isComplete() && (long) seats * (seats - 1) > EdgeList.MOST_LINKS) {
      throw new BadInputException(
          "the rules change links, so each is stored, and a complete network of "
              + Numbers.count(seats, "seat")
              + " has more than "
              + Numbers.count(EdgeList.MOST_LINKS)
              + ". Begin with a sparser one");
    }
    try {
      network.requireSeats(seats);
    } catch (BadInputException unfit) {
      throw unfit.at("the network does not fit");
    }
  }

  @Override
  public boolean hasWaiting() {
    return !rotation.takesOneStep() || waits != null;
  }

  @Override
  public boolean forbidsActions() {
    return masks.forbidAny();
  }

  @Override
  public boolean hasNetwork() {
    return !network.equals(Network.ABSENT);
  }

  @Override
  public List<String> readings() {
    return Stream.concat(network.reading().stream(), readings.stream()).toList();
  }

  @Override
  public List<Probe> probes() {
    return probes;
  }

  @Override
  public List<String> sharedFactors() {
    return rules.factors().stream()
        .filter(factor -> factor.is(Modifier.SHARED))
        .map(Declared::name)
        .toList();
  }

  @Override
  public List<String> populations() {
    return List.copyOf(populationFlags.keySet());
  }

  @Override
  public Map<String, String> idleKeys(int fullest) {
    Map<String, String> idle = new TreeMap<>(network.idleKeys());
    if (!usesPartners) {
      idle.put(
          "partners",
          "no rule looks at a partner. Write one such as \"seen becomes the action of partner\"");
    }
    if (!grows()) {
      idle.put(
          "most-agents",
          "no rule adds to a world's agents. Write one such as \"when energy > 10, the agent has a child\"");
    }
    if (fullest == 1 && !grows()) {
      Stream.of("turns", "network", "partners")
          .forEach(key -> idle.put(key, "each agent is alone in its world. Raise world.agents"));
    }
    return idle;
  }

  @Override
  public boolean usesLinks() {
    return rules.usesLinks() || (usesPartners && pairing == Partners.Pairing.NEIGHBOURS);
  }

  @Override
  public Optional<String> whyUnrewarding() {
    return reward != null || stepMeasures().contains(Inputs.REWARD)
        ? Optional.empty()
        : Optional.of("no rule pays anything. Add one such as \"when ..., reward is 1\"");
  }

  private static List<Variable> variables(List<Declared> declared) {
    return declared.stream().map(Declared::variable).toList();
  }
}

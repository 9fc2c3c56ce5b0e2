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
import umwelt.formats.rules.WorldRules;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Modifier;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.execution.Measure;
import umwelt.formats.rules.syntax.Declarations;
import umwelt.formats.rules.syntax.Inputs;
import umwelt.formats.source.NameIndex;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.HeapBudget;
import umwelt.model.Numbers;
import umwelt.model.Variable;
import umwelt.world.RewardModality;
import umwelt.world.Seating;
import umwelt.world.network.Network;
import umwelt.world.shared.Role;
import umwelt.world.shared.SharedWorld;
import umwelt.world.shared.Vocabulary;

/** A world that follows the user's rules. */
final class RuleWorld implements SharedWorld {
  private static final int BYTES_PER_VALUE = 3 * 8;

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

  /** For each action, the flags that forbid it. There are none if no rule forbids anything. */
  final List<List<Declared>> bans;

  final int[][] actionsOfRole;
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
  private final GenerativeModel vocabulary;
  private final List<Role> roles;
  private final List<Probe> probes = new ArrayList<>();

  RuleWorld(WorldRules rules, Network network, Turns.Rotation rotation, Partners.Pairing pairing) {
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
    NameIndex actions = new NameIndex(rules.actions());
    actionsOfRole =
        roles.stream()
            .map(role -> role.actions().stream().mapToInt(actions::find).toArray())
            .toArray(int[][]::new);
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
    Map<String, Declared> flags = named(Inputs.CANNOT);
    bans =
        flags.isEmpty()
            ? List.of()
            : IntStream.range(0, rules.actions().size())
                .mapToObj(action -> bansOf(action, flags))
                .toList();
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
    return !kept.isEmpty();
  }

  @Override
  public double keptValues(double seats) {
    return kept.stream().mapToDouble(variable -> variable.isShared() ? 1 : seats).sum();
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
        (double) BYTES_PER_VALUE * seats * rules.rules().size(),
        "the state of " + Numbers.count(seats, "seat"));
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
    return !bans.isEmpty();
  }

  @Override
  public boolean hasNetwork() {
    return !network.equals(Network.ABSENT);
  }

  @Override
  public Optional<String> networkReading() {
    return network.reading();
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
  public Map<String, String> idleKeys(int mostAgents) {
    Map<String, String> idle = new TreeMap<>(network.idleKeys());
    if (!usesPartners) {
      idle.put(
          "partners",
          "no rule looks at a partner. Write one such as \"seen becomes the action of partner\"");
    }
    if (mostAgents == 1) {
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

  private List<Declared> bansOf(int action, Map<String, Declared> flags) {
    return rules.controls().entrySet().stream()
        .filter(control -> !Double.isNaN(control.getValue()[action]))
        .flatMap(
            control ->
                Stream.ofNullable(
                    flags.get(control.getKey().label((int) control.getValue()[action]))))
        .toList();
  }

  private static List<Variable> variables(List<Declared> declared) {
    return declared.stream().map(Declared::variable).toList();
  }
}

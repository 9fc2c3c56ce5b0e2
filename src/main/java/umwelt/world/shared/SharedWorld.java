package umwelt.world.shared;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import umwelt.model.Links;
import umwelt.model.Space;
import umwelt.model.Structure;
import umwelt.world.Episode;
import umwelt.world.Seating;
import umwelt.world.World;

/**
 * A world whose seats may differ. Its {@link #model} only names the modalities and actions of all
 * its roles, and agents are matched to those by name. An outcome of −1 is one that is not seen.
 */
public interface SharedWorld extends World {
  /**
   * A belief that the world's measures or rules read. The agent's model need not have an optional
   * one's label.
   */
  record Probe(String factor, String label, boolean optional) {}

  /**
   * A value of each agent that the world holds, and that its settings, model and script can read.
   *
   * @param labels empty for a number
   * @param hasStart whether a rule gives its first value
   * @param roles the positions of those that have it
   */
  record WorldTrait(String name, List<String> labels, boolean hasStart, List<Integer> roles) {}

  /** One world of a replicate, with all that lasts from one episode to the next. */
  interface Instance {
    /**
     * {@code tables} are what the episode before left, or hold the traits that the first one is
     * given.
     */
    Episode begin(RandomGenerator random, int episode, WorldTables tables);

    /** A first episode, with nothing given. */
    default Episode begin(RandomGenerator random) {
      return begin(random, 1, WorldTables.empty(new int[0]));
    }

    Links links();
  }

  /** At least one. */
  List<Role> roles();

  /**
   * One replicate of the world.
   *
   * @param roles each seat's role
   * @param lasting for draws that hold for the whole replicate
   */
  Instance instance(Seating seating, int[] roles, int steps, RandomGenerator lasting);

  /** Whether each seat has the role of its own number, whoever sits there. */
  default boolean rolesGoBySeat() {
    return false;
  }

  /** How many seats it has where the scenario does not say. */
  default int usualSeats() {
    return 1;
  }

  /** Refuses a number of seats that it cannot have. */
  void requireSeats(int seats);

  /** Whether an agent may have to wait while others act. */
  default boolean hasWaiting() {
    return false;
  }

  /** Whether it may forbid an agent some actions. */
  default boolean forbidsActions() {
    return false;
  }

  /** Whether the scenario has given it a network. */
  default boolean hasNetwork() {
    return false;
  }

  /** What was understood of the files of its network and its space, a line for each. */
  default List<String> readings() {
    return List.of();
  }

  /** Whether its own rules look at neighbours. */
  default boolean usesLinks() {
    return false;
  }

  default List<Probe> probes() {
    return List.of();
  }

  /** Those of its measures that have a value at each step. */
  default List<String> stepMeasures() {
    return List.of();
  }

  /** Those of its step measures that belong to no seat. */
  default List<String> sharedMeasures() {
    return List.of();
  }

  default List<WorldTrait> traits() {
    return List.of();
  }

  /** Whether anything in its tables carries over from one episode to the next. */
  default boolean remembers() {
    return false;
  }

  /** How many numbers carry over in a world of so many seats. */
  default double keptValues(double seats) {
    return 0;
  }

  /** How many numbers its cells hold in all. */
  default double cellValues() {
    return 0;
  }

  /** Whether its agents can be born, die or change roles. */
  default boolean hasLives() {
    return false;
  }

  /** Whether an agent, or its child, can come to have another role. */
  default boolean changesRoles() {
    return false;
  }

  /** The most agents that a world holds which begins with so many. */
  default int mostAgents(int founders) {
    return founders;
  }

  /** Whether its links can change. */
  default boolean changesLinks() {
    return false;
  }

  default Optional<Space> space() {
    return Optional.empty();
  }

  /** Whether its agents observe and act one at a time within a step. */
  default boolean actsOneAtATime() {
    return false;
  }

  /** The factors that all seats have in common. */
  default List<String> sharedFactors() {
    return List.of();
  }

  /** The populations that its rules name. */
  default List<String> populations() {
    return List.of();
  }

  @Override
  default Episode begin(Seating seating, RandomGenerator random) {
    int[] roles = new int[seating.agents()];
    Arrays.setAll(roles, seat -> seat % roles().size());
    return instance(seating, roles, Integer.MAX_VALUE, random).begin(random);
  }

  /** Its model's tables are placeholders. */
  @Override
  default List<String> approximateTables() {
    Structure structure = model().structure();
    return IntStream.range(0, structure.slots()).mapToObj(structure::name).toList();
  }
}

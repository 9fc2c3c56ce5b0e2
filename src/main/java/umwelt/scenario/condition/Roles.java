package umwelt.scenario.condition;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import umwelt.model.Names;
import umwelt.scenario.files.Section;
import umwelt.world.Seating;
import umwelt.world.shared.Role;
import umwelt.world.shared.SharedWorld;

/** Which role each population has, in a world that has roles. */
final class Roles {
  private final SharedWorld world;
  private final List<String> populations;

  /** By population; −1 where its seats decide. */
  private final int[] given;

  Roles(SharedWorld world, Section section) {
    this.world = world;
    populations = section.keys();
    List<String> names = world.roles().stream().map(Role::name).toList();
    given =
        populations.stream().mapToInt(name -> roleOf(section.inside(name), name, names)).toArray();
  }

  /** By population: in what order they take a world's seats. */
  int[] seatOrder() {
    return given.clone();
  }

  /** Whether each world needs agents of several populations. */
  boolean areSeveral() {
    return !world.rolesGoBySeat() && Arrays.stream(given).distinct().count() > 1;
  }

  /** The roles of the seats that a population has in one world. */
  List<Role> of(int population, WorldAssignment assignment) {
    int first = assignment.firstSeat(population);
    return world.rolesGoBySeat()
        ? world.roles().subList(first, first + assignment.perWorld(population))
        : List.of(world.roles().get(given[population]));
  }

  /** Each seat's role. */
  int[] bySeat(Seating seating) {
    int[] roles = new int[seating.agents()];
    Arrays.setAll(
        roles,
        seat ->
            world.rolesGoBySeat()
                ? seat
                : given[Collections.binarySearch(populations, seating.population(seat))]);
    return roles;
  }

  /** Refuses seats that the world cannot have, and notes a role that nobody takes. */
  void check(
      Section worldKeys,
      Section section,
      WorldAssignment assignment,
      AbsentPopulations absent,
      Consumer<String> notes) {
    List<String> names = world.roles().stream().map(Role::name).toList();
    List<Integer> vacant =
        absent.names().stream().map(name -> roleOf(absent.section(name), name, names)).toList();
    for (Seating seating : assignment.seatings()) {
      int[] roles = bySeat(seating);
      for (int role = 0; role < world.roles().size(); role++) {
        int wanted = role;
        if (!world.changesRoles()
            && !vacant.contains(role)
            && Arrays.stream(roles).noneMatch(taken -> taken == wanted)) {
          notes.accept(
              "in some worlds no agent has the role "
                  + world.roles().get(role).name()
                  + ". Give a population that role, and a place in world.agents");
        }
      }
    }
    for (int p = 0; p < given.length && world.rolesGoBySeat(); p++) {
      if (given[p] >= 0 && (assignment.firstSeat(p) != given[p] || assignment.perWorld(p) > 1)) {
        throw section
            .inside(populations.get(p))
            .fault(
                "role",
                "each seat of this world has a role of its own. Give every seat a population with"
                    + " its role, or leave the roles out");
      } else if (assignment.reassigns() && assignment.perWorld(p) > 1) {
        throw worldKeys.fault(
            "redeal",
            "would move agents to seats with other roles. Give each seat a population of its own");
      }
    }
    for (String name : world.populations()) {
      if (Names.find(name, populations) < 0 && Names.find(name, absent.names()) < 0) {
        notes.accept(
            "the world's rules name the population "
                + name
                + ", but there is none. "
                + Names.advice(name, populations));
      }
    }
  }

  /** Without the key, it is the role of the population's own name, which may be in the plural. */
  private int roleOf(Section population, String name, List<String> names) {
    if (population.has("role") && !names.get(0).isEmpty()) {
      String typed = population.text("role");
      int number = typed.matches("[0-9]{1,4}") ? Integer.parseInt(typed) : 0;
      return number >= 1 && number <= names.size() && world.rolesGoBySeat()
          ? number - 1
          : population.placed("role", () -> Names.require(typed, names, "a role"));
    }
    int found = Names.findSingular(name, names);
    if (found < 0 && names.size() > 1 && !world.rolesGoBySeat()) {
      throw population.fault("role", "is missing. Choose from " + Names.list(names));
    }
    return world.rolesGoBySeat() ? -1 : Math.max(0, found);
  }
}

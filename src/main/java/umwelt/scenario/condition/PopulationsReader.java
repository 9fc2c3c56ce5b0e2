package umwelt.scenario.condition;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.agent.AgentDesign;
import umwelt.model.GenerativeModel;
import umwelt.model.Names;
import umwelt.scenario.files.Section;
import umwelt.scenario.text.Tree;
import umwelt.world.World;
import umwelt.world.shared.SharedWorld;
import umwelt.world.shared.Vocabulary;

/**
 * Reads every population, for each seat that it takes and each set of parameters that the changes
 * bring.
 */
record PopulationsReader(
    Section root,
    Function<Tree, Section> changed,
    Schedule schedule,
    WorldAssignment assignment,
    @Nullable Roles roles,
    int steps,
    WorldTraits traits,
    Consumer<String> notes) {
  /** The keys that fix a run's shape, which no change of a parameter may move. */
  private static final List<String> FIXED = List.of("steps", "episodes", "replicates", "seed");

  List<Population> read() {
    Map<Object, List<List<AgentType>>> byParameters = new HashMap<>();
    List<List<List<AgentType>>> byPhase = new ArrayList<>();
    for (Schedule.Phase phase : schedule.phases()) {
      byPhase.add(
          byParameters.computeIfAbsent(
              phase.parameters().plain(),
              unseen -> {
                Section scenario =
                    phase.parameters().children().isEmpty()
                        ? root
                        : changed.apply(phase.parameters());
                List<List<AgentType>> types = types(scenario);
                requireSameShape(
                    scenario, phase, byPhase.isEmpty() ? types : byPhase.get(0), types);
                return types;
              }));
    }
    Section section = root.inside("populations");
    List<Population> populations = new ArrayList<>();
    for (String name : section.keys()) {
      int p = populations.size();
      populations.add(
          new Population(
              name,
              PopulationReader.size(section, name),
              section.inside(name).inside("planning").has("discount"),
              schedule,
              traits.of(p),
              byPhase.stream().map(types -> types.get(p)).toList()));
      populations.get(p).design().ifPresent(design -> warn(design, p, section.pathOf(name)));
    }
    return List.copyOf(populations);
  }

  /** By population and seat. */
  private List<List<AgentType>> types(Section scenario) {
    Section section = scenario.inside("populations");
    List<Section> each =
        IntStream.range(0, section.keys().size())
            .mapToObj(p -> traits.of(p).section(section, section.keys().get(p)))
            .toList();
    boolean hears =
        each.stream()
            .anyMatch(
                population -> PopulationReader.sending(population) != AgentType.Sending.NOTHING);
    World world = schedule.first();
    boolean waits =
        schedule.phases().stream()
            .anyMatch(phase -> phase.world() instanceof SharedWorld shared && shared.hasWaiting());
    Section worldKeys = scenario.inside("world");
    List<List<AgentType>> types = new ArrayList<>();
    for (Section population : each) {
      int p = types.size();
      OptionalInt seat = assignment.onlySeat(p);
      Stream<Surroundings> seats =
          roles == null
              ? Stream.of(
                  new Surroundings(
                      worldKeys,
                      world,
                      seat.isPresent() ? world.modelFor(seat.getAsInt()) : world.model(),
                      null,
                      steps,
                      false,
                      hears))
              : roles.of(p, assignment).stream()
                  .map(
                      role ->
                          new Surroundings(
                              worldKeys,
                              world,
                              Vocabulary.of(List.of(), role.modalities(), role.actions()),
                              role,
                              steps,
                              waits,
                              hears));
      types.add(
          seats
              .map(
                  around ->
                      PopulationReader.read(
                          population,
                          around,
                          new Quantities(population, traits.of(p), () -> traits.typical(p))))
              .toList());
    }
    return types;
  }

  private void requireSameShape(
      Section scenario,
      Schedule.Phase phase,
      List<List<AgentType>> first,
      List<List<AgentType>> later) {
    Section populations = scenario.inside("populations");
    List<String> moved =
        new ArrayList<>(
            FIXED.stream().filter(key -> scenario.whole(key) != root.whole(key)).toList());
    if (!numbers(scenario.inside("world"), "agents")
        .equals(numbers(root.inside("world"), "agents"))) {
      moved.add("world.agents");
    }
    for (int p = 0; p < first.size(); p++) {
      String name = populations.keys().get(p);
      if (PopulationReader.size(populations, name)
          != PopulationReader.size(root.inside("populations"), name)) {
        moved.add("the size of " + name);
      } else if (!table(populations, name).equals(table(root.inside("populations"), name))) {
        moved.add("the table of traits of " + name);
      } else if (!first.get(p).get(0).keepsWhatIsLearnedAs(later.get(p).get(0))) {
        moved.add("the shape of the model of " + name);
      }
    }
    if (!moved.isEmpty()) {
      throw root.inside("world")
          .fault(
              "changes",
              "the change at episode "
                  + phase.firstEpisode()
                  + " would alter "
                  + Names.list(moved)
                  + ". To compare different shapes, use sweep");
    }
  }

  private static String table(Section populations, String name) {
    Section population = populations.inside(name);
    return population.has("traits")
        ? population.with(populations.parameters().under(population, List.of())).text("traits")
        : "";
  }

  private static List<Double> numbers(Section section, String key) {
    if (!section.isList(key) && !section.isSection(key)) {
      return List.of(section.number(key, 0, Double.MAX_VALUE));
    }
    return section.inside(key).keys().stream()
        .flatMap(inner -> numbers(section.inside(key), inner).stream())
        .toList();
  }

  private void warn(AgentDesign design, int population, String path) {
    design.warnings().forEach(warning -> notes.accept(path + ": " + warning));
    if (roles == null
        && prefersNothing(design.model())
        && assignment.onlySeat(population).isEmpty()
        && !prefersNothing(schedule.first().modelFor(0))) {
      notes.accept(
          path
              + ": it prefers nothing, because its agents take seats with different payoffs. Give"
              + " each seat a population, with world.agents { FIRST = 1, SECOND = 1 }");
    }
  }

  private static boolean prefersNothing(GenerativeModel model) {
    return IntStream.range(0, model.structure().modalityCount())
        .allMatch(model.preferences()::isIndifferent);
  }
}

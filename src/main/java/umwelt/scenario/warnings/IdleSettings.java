package umwelt.scenario.warnings;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umwelt.agent.AgentDesign;
import umwelt.formats.source.Numerals;
import umwelt.learning.ModelError;
import umwelt.model.Names;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.scenario.condition.Comparison;
import umwelt.scenario.condition.Population;
import umwelt.scenario.condition.Scenario;
import umwelt.scenario.files.Defaults;
import umwelt.scenario.files.ScenarioParameters;
import umwelt.scenario.files.Section;
import umwelt.scenario.sweep.Template;
import umwelt.scenario.text.Tree;
import umwelt.scenario.text.Tree.Kind;
import umwelt.world.World;

/**
 * Finds the settings that can have no effect. In a sweep, a value gets a warning only if it is idle
 * in every condition that has it.
 */
public final class IdleSettings {
  /** One condition, as the rules look at it. Keys are dotted paths below {@code prefix}. */
  final class KeyCheck {
    final Scenario scenario;
    private final Section root;
    private final List<String> prefix;
    private final Set<Setting> found;

    private KeyCheck(Section root, Scenario scenario, List<String> prefix, Set<Setting> found) {
      this.root = root;
      this.scenario = scenario;
      this.prefix = prefix;
      this.found = found;
    }

    KeyCheck inside(String... keys) {
      return new KeyCheck(
          root, scenario, Stream.concat(prefix.stream(), Stream.of(keys)).toList(), found);
    }

    Tree get(String key) {
      return root.tree().get(path(key));
    }

    /** A key's value, with any parameters worked out. */
    Tree value(String key) {
      Tree typed = get(key);
      ScenarioParameters parameters =
          prefix.size() > 1 && prefix.get(0).equals("populations")
              ? root.parameters()
                  .under(
                      root.inside("populations").inside(prefix.get(1)),
                      scenario.populations().stream()
                          .filter(population -> population.name().equals(prefix.get(1)))
                          .flatMap(population -> population.traitNames().stream())
                          .toList())
              : root.parameters();
      return typed.is(Kind.TEXT)
          ? Tree.text(parameters.preview(typed.unquoted()), typed.origin())
          : typed;
    }

    /** Whether a key has this keyword. */
    boolean is(String key, String keyword) {
      return value(key).unquoted().replaceAll("[_ ]", "-").equalsIgnoreCase(keyword);
    }

    /** Whether a key has this number for every agent. */
    boolean is(String key, double number) {
      return Numerals.parseOrNaN(value(key).unquoted()) == number;
    }

    boolean isSwept(String key) {
      return template.varies(path(key))
          || (!value(key).text().equals(get(key).unquoted())
              && template.varies(List.of(ScenarioParameters.KEY)));
    }

    /** Whether it is swept, or drawn for each agent. */
    boolean varies(String key) {
      return isSwept(key) || get(key).is(Kind.SECTION);
    }

    /**
     * Whether a harmless key should go unremarked: pymdp's preset and export set several, whatever
     * the model is.
     */
    boolean cameWithPymdp(String key) {
      return is("planning.information-gain", "per-modality") && !varies(key);
    }

    /** Whether it differs from its default. */
    boolean isSet(String key) {
      Tree usual = defaults.at(path(key), defaults.kind(root.inside("world")));
      return !get(key).is(Kind.NULL) && !comparable(value(key)).equals(comparable(usual));
    }

    /** A modality by the name that a population's model gives it, or else by the world's. */
    int modality(String name, Structure own) {
      List<String> names = own.modalities().stream().map(Variable::name).toList();
      List<String> inWorld =
          scenario.schedule().first().model().modalities().stream().map(Variable::name).toList();
      return root.named(name, Names.find(name, names) >= 0 ? names : inWorld, "a modality");
    }

    int factor(String name, Structure own) {
      return root.named(name, own.factors().stream().map(Variable::name).toList(), "a factor");
    }

    /** The keys within a section that have a value. */
    List<String> keys(String key) {
      Tree section = get(key);
      return section.children().keySet().stream()
          .filter(name -> !section.get(name).is(Kind.NULL))
          .toList();
    }

    /** Says of each of these keys that is set, if {@code idle}, that it has no effect because …. */
    void idleIf(boolean idle, String reason, String... keys) {
      for (String key : idle ? keys : new String[0]) {
        if (isSet(key)) {
          warn(key, " has no effect, because " + reason);
        }
      }
    }

    /** Says something that follows a key's name, whether the key is set or not. */
    void warn(String key, String rest) {
      Setting setting = new Setting(path(key), comparable(get(key)));
      if (found.add(setting)) {
        messages.putIfAbsent(
            setting,
            get(key).origin()
                + ": "
                + String.join(".", path(key))
                    .replaceFirst("^world\\.changes\\.([0-9]+)", "world.changes[$1]")
                + rest);
        idleIn.merge(setting, 1, Integer::sum);
      }
    }

    private List<String> path(String key) {
      return Stream.concat(
              prefix.stream(), key.isEmpty() ? Stream.empty() : Stream.of(key.split("\\.", -1)))
          .toList();
    }
  }

  private record Setting(List<String> path, Object value) {}

  private final Template template;
  private final Defaults defaults;
  private final Comparison comparison;
  private final Map<Setting, String> messages = new LinkedHashMap<>();
  private final Map<Setting, Integer> idleIn = new HashMap<>();
  private final Set<String> ofWorlds = new LinkedHashSet<>();

  /** By condition, those that have agents. */
  private final List<List<String>> populations = new ArrayList<>();

  public IdleSettings(Template template, Defaults defaults, Comparison comparison) {
    this.template = template;
    this.defaults = defaults;
    this.comparison = comparison;
  }

  public void examine(Section root, Scenario scenario) {
    KeyCheck top = new KeyCheck(root, scenario, List.of(), new HashSet<>());
    populations.add(scenario.populations().stream().map(Population::name).toList());
    summary(top.inside("summary"));
    top.idleIf(
        !scenario.hasLives()
            && scenario.populations().stream()
                .allMatch(each -> each.size() < scenario.writtenAgents()),
        "no population has that many agents, so all are written",
        "written-agents");
    new IdleInWorld(top, comparison).examine();
    new IdleInCompany(top).examine();
    scenario.schedule().phases().forEach(phase -> ofWorlds.addAll(phase.world().warnings()));
    for (Population population : scenario.populations()) {
      KeyCheck scope = top.inside("populations", population.name());
      population
          .design()
          .ifPresentOrElse(
              design -> {
                scope.idleIf(
                    true,
                    "the population's type is active-inference. Set type = q-learning",
                    "q-learning");
                scope.idleIf(
                    true, "the population's type is active-inference. Set type = script", "script");
                new IdleInLearning(scope, design, comparison).examine();
                new IdleInPlanning(scope, design).examine();
              },
              () -> baseline(scope));
    }
  }

  /** {@code conditions} gives each one's completed scenario. */
  public List<String> warnings(IntFunction<Tree> conditions) {
    int count = template.sweep.conditions();
    Set<List<String>> doubtful =
        idleIn.entrySet().stream()
            .filter(entry -> entry.getValue() < count)
            .map(entry -> entry.getKey().path)
            .collect(Collectors.toSet());
    Map<Setting, Integer> heldIn = new HashMap<>();
    for (int c = 0; c < count && !doubtful.isEmpty(); c++) {
      Tree scenario = conditions.apply(c);
      for (List<String> path : doubtful) {
        boolean present =
            !path.get(0).equals("populations") || populations.get(c).contains(path.get(1));
        heldIn.merge(
            new Setting(path, comparable(scenario.get(path))), present ? 1 : 0, Integer::sum);
      }
    }
    Set<String> warnings = new LinkedHashSet<>(ofWorlds);
    messages.forEach(
        (setting, message) -> {
          if (heldIn.getOrDefault(setting, count).equals(idleIn.get(setting))) {
            warnings.add(message);
          }
        });
    return List.copyOf(warnings);
  }

  private void summary(KeyCheck summary) {
    if (summary.isSet("split")
        && !IntStream.range(0, summary.scenario.populations().size())
            .allMatch(summary.scenario::writesAll)) {
      summary.warn(
          "split",
          ": the split curves come from episodes.csv, so they leave out the agents that it does."
              + " Raise written-agents");
    }
    summary.idleIf(
        Double.isNaN(comparison.criterion()),
        "there is no criterion to reach. Set summary.criterion",
        "reached");
    List<Population> populations = summary.scenario.populations();
    summary.idleIf(
        summary.root.inside("populations").keys().size() == 1 && template.sweep.conditions() == 1,
        "there is nothing to compare with it. Add a population or a sweep",
        "baseline");
    List<AgentDesign> designs =
        populations.stream().flatMap(population -> population.design().stream()).toList();
    World world = summary.scenario.schedule().first();
    boolean comparable =
        designs.stream()
            .anyMatch(
                design ->
                    new ModelError(design.model(), world.model(), world.approximateTables())
                        .comparesAny());
    if (comparison.measure().equals("model_error") && !comparable) {
      summary.warn(
          "measure",
          ": model_error is always empty, because no learned table has a true one in the world."
              + " Learn one, or choose another measure");
    } else if (comparison.measure().matches("surprise|information_gain") && designs.isEmpty()) {
      summary.warn(
          "measure",
          ": "
              + comparison.measure()
              + " is always empty, because baselines have no beliefs. Choose another measure");
    }
  }

  private static void baseline(KeyCheck population) {
    boolean scripted = population.is("type", "script");
    boolean random = scripted || population.is("type", "random");
    population.idleIf(
        !scripted, "the population's type is not script. Set type = script", "script");
    List<String> ignored = new ArrayList<>();
    for (String key :
        List.of(
            "model", "preferences", "inference", "planning", "learning", "blind", "q-learning")) {
      if (key.matches("inference|planning|learning")) {
        population.keys(key).stream()
            .map(inner -> key + "." + inner)
            .filter(population::isSet)
            .forEach(ignored::add);
      } else if ((random || !key.matches("blind|q-learning")) && population.isSet(key)) {
        ignored.add(key);
      }
    }
    String instead = random ? "" : "use the keys under q-learning, ";
    population.idleIf(
        true,
        (scripted ? "a script" : random ? "a random baseline" : "a q-learning baseline")
            + " ignores it. Leave it out, "
            + instead
            + "or set type = active-inference",
        ignored.toArray(String[]::new));
    String[] rest = {"q-learning.rate", "q-learning.discount", "q-learning.initial"};
    boolean softmax = population.isSet("q-learning.precision");
    population.idleIf(
        !random && softmax,
        "actions are drawn by the softmax of q-learning.precision. Leave one of them out",
        "q-learning.epsilon");
    population.idleIf(
        !random && !softmax && population.is("q-learning.epsilon", 1),
        "every action is random at an epsilon of 1. Lower q-learning.epsilon",
        rest);
    population.idleIf(
        !random && population.is("q-learning.rate", 0),
        "no value changes at a rate of 0. Raise q-learning.rate",
        "q-learning.discount",
        "q-learning.initial",
        "q-learning.precision",
        "q-learning.epsilon");
    boolean oneAction =
        population.scenario.steps() <= 2 && population.scenario.schedule().first().isReplayable();
    population.idleIf(
        !random && oneAction,
        "no action follows another in an episode. Raise steps",
        "q-learning.discount");
  }

  /** Equal for values that read alike, such as 1 and 1.0, or yes and true. */
  private static Object comparable(Tree value) {
    if (value.is(Kind.TEXT)) {
      String text = value.unquoted().toLowerCase(Locale.ROOT).replaceAll("[_ ]", "-");
      double number = Numerals.parseOrNaN(value.unquoted());
      return !Double.isNaN(number)
          ? number
          : text.matches("yes|on") ? "true" : text.matches("no|off") ? "false" : text;
    }
    Map<String, Object> inner = new TreeMap<>();
    value
        .children()
        .forEach(
            (key, child) -> {
              if (!child.is(Kind.NULL)) {
                inner.put(key, comparable(child));
              }
            });
    return inner;
  }
}

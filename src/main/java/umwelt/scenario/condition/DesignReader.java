package umwelt.scenario.condition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Collectors;
import umwelt.agent.AgentBuilder;
import umwelt.agent.AgentDesign;
import umwelt.agent.NumberSetting;
import umwelt.inference.Inference;
import umwelt.inference.Smoothing;
import umwelt.learning.ModelReduction;
import umwelt.learning.Update;
import umwelt.model.BadInputException;
import umwelt.model.BadSettingException;
import umwelt.model.GenerativeModel;
import umwelt.model.Names;
import umwelt.model.Payment;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.planning.InformationGain;
import umwelt.planning.Search;
import umwelt.planning.Selection;
import umwelt.scenario.condition.Quantities.Quantity;
import umwelt.scenario.files.Section;
import umwelt.world.shared.SharedWorld;

/** Reads an active inference population's settings once, to apply them to any agent's draws. */
final class DesignReader {

  private enum PastActionsKeyword {
    KNOWN,
    INFERRED
  }

  private enum Transitions {
    MARGINALS,
    JOINT
  }

  private enum EstimateKeyword {
    MEAN,
    EXPECTED_LOG
  }

  private final Section population;
  private final int steps;
  private final Quantities quantities;
  private final ModelReader models;
  private final List<BiConsumer<AgentBuilder, double[]>> settings = new ArrayList<>();

  /** Those of the settings that an imagined agent has too, whatever its model. */
  private final List<BiConsumer<AgentBuilder, double[]>> ofChoosing;

  DesignReader(Section population, Surroundings around, Quantities quantities) {
    this.population = population;
    this.quantities = quantities;
    steps = around.steps();
    models = new ModelReader(population, around, quantities);
    Structure vocabulary = models.vocabulary();
    int[] blind = ModelSource.listed(population, "blind", vocabulary.modalities(), "a modality");
    Section inference = population.inside("inference");
    set(AgentBuilder::inference, inference.keyword("type", Inference.class));
    set(AgentBuilder::smoothing, inference.keyword("smoothing", Smoothing.class));
    planning(population.inside("planning"));
    ofChoosing = List.copyOf(settings);
    for (int m : blind) {
      set(AgentBuilder::blindTo, models.structure().modalities().get(m).name());
    }
    set(AgentBuilder::payment, Payment.in(vocabulary));
    habits(population.inside("planning"), vocabulary.actionLabels());
    inductive(population.inside("planning").inside("inductive"));
    learning(population.inside("learning"));
    messages(population.inside("messages"), around);
  }

  NameMapping mapping() {
    return models.mapping();
  }

  /** The design that stands for the population, checked in full. */
  AgentDesign typical() {
    try {
      AgentDesign typical = builder(quantities.representative()).build();
      quantities.extremes().forEach(drawn -> variant(typical, drawn));
      return typical;
    } catch (BadSettingException fault) {
      List<String> path = List.of(fault.key().split("\\.", -1));
      Section section = population;
      for (String name : path.subList(0, path.size() - 1)) {
        section = section.inside(name);
      }
      throw section.fault(path.get(path.size() - 1), fault.reason());
    } catch (BadInputException fault) {
      throw Section.isPlaced(fault)
          ? fault
          : fault.at(population.tree().origin() + ": " + population.path());
    }
  }

  AgentDesign variant(AgentDesign typical, double[] drawn) {
    return builder(drawn).buildLike(typical);
  }

  private AgentBuilder builder(double[] drawn) {
    GenerativeModel model =
        models.model(
            drawn,
            imagined ->
                applied(ofChoosing, AgentDesign.builder(imagined, Math.max(2, steps)), drawn)
                    .build());
    return applied(settings, AgentDesign.builder(model, steps), drawn);
  }

  private static AgentBuilder applied(
      List<BiConsumer<AgentBuilder, double[]>> some, AgentBuilder builder, double[] drawn) {
    some.forEach(setting -> setting.accept(builder, drawn));
    return builder;
  }

  /**
   * Unless the scenario names them, messages are about the factors that the world's rules declare
   * shared.
   */
  private void messages(Section section, Surroundings around) {
    List<String> factors = ModelSource.names(models.structure().factors());
    int[] common =
        section.has("about")
            ? ModelSource.listed(
                section, "about", models.structure().factors(), "a factor of the model")
            : !(around.world() instanceof SharedWorld world)
                ? new int[0]
                : world.sharedFactors().stream()
                    .mapToInt(name -> Names.find(name, factors))
                    .filter(f -> f >= 0)
                    .toArray();
    AgentType.Sending sending = PopulationReader.sending(population);
    if (common.length == 0
        && (sending == AgentType.Sending.BELIEFS || sending == AgentType.Sending.EVIDENCE)) {
      throw section.fault(
          "about",
          "is missing. List the factors that messages are about, from " + Names.list(factors));
    }
    set(AgentBuilder::common, common);
    number(AgentBuilder::trust, section, NumberSetting.TRUST);
    settings.add((builder, drawn) -> builder.company(around.waits(), around.hears()));
  }

  private void planning(Section section) {
    set(AgentBuilder::search, section.keyword("type", Search.class));
    if (section.has("horizon")) {
      Quantity horizon = whole(section, NumberSetting.HORIZON);
      settings.add((builder, drawn) -> builder.horizon((int) horizon.of(drawn)));
    }
    number(AgentBuilder::precision, section, NumberSetting.PRECISION);
    if (section.has("discount")) {
      number(AgentBuilder::discount, section, NumberSetting.DISCOUNT);
    }
    set(AgentBuilder::rolling, section.has("rolling") && section.flag("rolling"));
    set(AgentBuilder::informationGain, section.keyword("information-gain", InformationGain.class));
    set(AgentBuilder::utility, section.flag("utility"));
    set(AgentBuilder::novelty, section.flag("novelty"));
    number(AgentBuilder::prune, section, NumberSetting.PRUNE);
    set(AgentBuilder::selection, section.keyword("action", Selection.class));
    number(AgentBuilder::actionPrecision, section, NumberSetting.ACTION_PRECISION);
    number(AgentBuilder::lapse, section, NumberSetting.LAPSE);
    PastActionsKeyword past = section.keyword("past-actions", PastActionsKeyword.class);
    set(AgentBuilder::inferPastActions, past == PastActionsKeyword.INFERRED);
    set(AgentBuilder::adaptivePrecision, section.flag("adaptive-precision"));
  }

  private void inductive(Section section) {
    List<Variable> factors = models.structure().factors();
    Section goals = section.inside("goals");
    for (String key : goals.keys()) {
      for (int f : ModelSource.covered(goals, key, factors, "a factor")) {
        Variable factor = factors.get(f);
        Section holder = goals.isList(key) ? goals.inside(key) : goals;
        int[] states =
            (goals.isList(key) ? holder.keys() : List.of(key))
                .stream()
                    .mapToInt(
                        at -> holder.choice(at, factor.values(), "a state of " + factor.name()))
                    .toArray();
        settings.add((builder, drawn) -> builder.goals(factor.name(), states));
      }
    }
    number(AgentBuilder::inductiveThreshold, section, NumberSetting.INDUCTIVE_THRESHOLD);
    number(AgentBuilder::inductiveEpsilon, section, NumberSetting.INDUCTIVE_EPSILON);
    if (section.has("depth")) {
      Quantity depth = whole(section, NumberSetting.INDUCTIVE_DEPTH);
      settings.add((builder, drawn) -> builder.inductiveDepth((int) depth.of(drawn)));
    }
  }

  private void habits(Section planning, List<String> actions) {
    Section habits = planning.inside("habits");
    Section listed = planning.inside("policies");
    if (!habits.keys().isEmpty() && !listed.keys().isEmpty()) {
      throw planning.fault(
          "habits", "listed policies carry their own weights; give one or the other");
    }
    if (habits.keys().isEmpty() && listed.keys().isEmpty()) {
      return;
    }
    List<int[]> policies = new ArrayList<>();
    Quantity[] weights =
        new Quantity[listed.keys().isEmpty() ? actions.size() : listed.keys().size()];
    Arrays.fill(weights, (Quantity) drawn -> 1);
    for (String action : habits.keys()) {
      weights[habits.named(action, actions, "an action")] =
          quantities.number(habits, action, 0, 1e100);
    }
    for (String key : listed.keys()) {
      if (!planning.isList("policies") || !(listed.isList(key) || listed.isSection(key))) {
        throw planning.fault(
            "policies", "must be a list of policies, as in [[left, left], [cue, right]]");
      }
      Section policy = listed.inside(key);
      if (listed.isSection(key)) {
        policy.allowOnly(List.of("actions", "weight"));
        if (policy.has("weight")) {
          weights[policies.size()] = quantities.number(policy, "weight", 0, 1e100);
        }
      }
      Section moves = listed.isSection(key) ? policy.inside("actions") : policy;
      policies.add(
          moves.keys().stream().mapToInt(at -> moves.choice(at, actions, "an action")).toArray());
    }
    settings.add(
        (builder, drawn) -> {
          double[] values = Arrays.stream(weights).mapToDouble(w -> w.of(drawn)).toArray();
          try {
            if (policies.isEmpty()) {
              builder.habits(values);
            } else {
              builder.policies(policies, values);
            }
          } catch (BadInputException fault) {
            throw new BadSettingException(
                policies.isEmpty() ? "planning.habits" : "planning.policies",
                String.valueOf(fault.getMessage()));
          }
        });
  }

  private void learning(Section section) {
    if (section.inside("E").has("strength")) {
      number(AgentBuilder::learnHabits, section.inside("E"), NumberSetting.HABIT_STRENGTH);
    }
    number(AgentBuilder::rate, section, NumberSetting.RATE);
    for (NumberSetting rate :
        List.of(NumberSetting.RATE_OF_A, NumberSetting.RATE_OF_B, NumberSetting.RATE_OF_D)) {
      if (section.inside("rates").has(rate.key())) {
        number(
            (builder, value) -> builder.rate(rate.key().charAt(0), value),
            section.inside("rates"),
            rate);
      }
    }
    number(AgentBuilder::retention, section, NumberSetting.RETENTION);
    set(AgentBuilder::update, section.keyword("when", Update.class));
    Transitions transitions = section.keyword("transitions", Transitions.class);
    set(AgentBuilder::twoStepJoint, transitions == Transitions.JOINT);
    EstimateKeyword estimate = section.keyword("estimate", EstimateKeyword.class);
    set(AgentBuilder::expectedLog, estimate == EstimateKeyword.EXPECTED_LOG);
    Quantity rounds = whole(section, NumberSetting.ROUNDS);
    settings.add((builder, drawn) -> builder.rounds((int) rounds.of(drawn)));
    reduction(section.inside("reduction"));
  }

  private void reduction(Section section) {
    Section holder = section.isList("episodes") ? section.inside("episodes") : section;
    List<String> keys =
        section.isList("episodes")
            ? holder.keys()
            : section.has("episodes") ? List.of("episodes") : List.of();
    Set<Integer> episodes =
        keys.stream()
            .map(key -> holder.integer(key, 1, Integer.MAX_VALUE))
            .collect(Collectors.toUnmodifiableSet());
    int every = section.has("every") ? section.integer("every", 1, Integer.MAX_VALUE) : 0;
    number(
        (builder, threshold) -> builder.reduction(new ModelReduction(episodes, every, threshold)),
        section,
        NumberSetting.REDUCTION_THRESHOLD);
  }

  private <T> void set(BiConsumer<AgentBuilder, T> setter, T value) {
    settings.add((builder, drawn) -> setter.accept(builder, value));
  }

  private Quantity whole(Section section, NumberSetting setting) {
    return quantities.integer(section, setting.key(), (int) setting.least(), (int) setting.most());
  }

  private void number(
      ObjDoubleConsumer<AgentBuilder> setter, Section section, NumberSetting setting) {
    Quantity quantity = quantities.number(section, setting.key(), setting.least(), setting.most());
    settings.add((builder, drawn) -> setter.accept(builder, quantity.of(drawn)));
  }
}

package umwelt.scenario.condition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.ObjDoubleConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import umwelt.agent.AgentBuilder;
import umwelt.agent.AgentDesign;
import umwelt.inference.Inference;
import umwelt.inference.Smoothing;
import umwelt.learning.Update;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Payment;
import umwelt.planning.InformationGain;
import umwelt.planning.Search;
import umwelt.planning.Selection;
import umwelt.scenario.condition.Quantities.Quantity;
import umwelt.scenario.files.Section;

/** Reads an active inference population's settings once, to apply them to any agent's draws. */
final class DesignReader {
  private static final Pattern KEYED = Pattern.compile("(?s)([a-z]+)\\.([a-z-]+): (.*)");
  private static final double LARGEST = AgentBuilder.LARGEST;

  private enum PastActions {
    KNOWN,
    INFERRED
  }

  private enum Transitions {
    MARGINALS,
    JOINT
  }

  private enum Estimate {
    MEAN,
    EXPECTED_LOG
  }

  private final Section population;
  private final int steps;
  private final Quantities quantities;
  private final ModelReader models;
  private final List<BiConsumer<AgentBuilder, double[]>> settings = new ArrayList<>();

  DesignReader(Section population, GenerativeModel world, int steps, Quantities quantities) {
    this.population = population;
    this.steps = steps;
    this.quantities = quantities;
    models = new ModelReader(population, world, quantities);
    for (int m : PopulationReader.blind(population, world.structure())) {
      set(AgentBuilder::blindTo, models.structure().modalities().get(m).name());
    }
    set(AgentBuilder::payment, Payment.in(world.structure()));
    Section inference = population.inside("inference");
    set(AgentBuilder::inference, inference.keyword("type", Inference.class));
    set(AgentBuilder::smoothing, inference.keyword("smoothing", Smoothing.class));
    planning(population.inside("planning"));
    habits(population.inside("planning"), world.structure().actionLabels());
    learning(population.inside("learning"));
  }

  /** The design that stands for the population, checked in full. */
  AgentDesign typical() {
    try {
      AgentDesign typical = builder(quantities.representative()).build();
      quantities.extremes().forEach(drawn -> variant(typical, drawn));
      return typical;
    } catch (BadInputException fault) {
      String message = String.valueOf(fault.getMessage());
      Matcher keyed = KEYED.matcher(message);
      if (keyed.matches()) {
        throw population.inside(keyed.group(1)).fault(keyed.group(2), keyed.group(3));
      }
      throw fault.at(population.tree().origin() + ": " + population.path());
    }
  }

  AgentDesign variant(AgentDesign typical, double[] drawn) {
    return builder(drawn).buildLike(typical);
  }

  private AgentBuilder builder(double[] drawn) {
    AgentBuilder builder = AgentDesign.builder(models.model(drawn), steps);
    settings.forEach(setting -> setting.accept(builder, drawn));
    return builder;
  }

  private void planning(Section section) {
    set(AgentBuilder::search, section.keyword("type", Search.class));
    if (section.has("horizon")) {
      Quantity horizon = quantities.integer(section, "horizon", 1, Integer.MAX_VALUE);
      settings.add((builder, drawn) -> builder.horizon((int) horizon.of(drawn)));
    }
    number(AgentBuilder::precision, section, "precision", 0, LARGEST);
    if (section.has("discount")) {
      number(AgentBuilder::discount, section, "discount", 0, 1);
    }
    set(AgentBuilder::rolling, section.has("rolling") && section.flag("rolling"));
    set(AgentBuilder::informationGain, section.keyword("information-gain", InformationGain.class));
    set(AgentBuilder::novelty, section.flag("novelty"));
    number(AgentBuilder::prune, section, "prune", 0, 1);
    set(AgentBuilder::selection, section.keyword("action", Selection.class));
    number(AgentBuilder::actionPrecision, section, "action-precision", 0, LARGEST);
    PastActions past = section.keyword("past-actions", PastActions.class);
    set(AgentBuilder::inferPastActions, past == PastActions.INFERRED);
  }

  private void habits(Section planning, List<String> actions) {
    Section habits = planning.inside("habits");
    Section listed = planning.inside("policies");
    if (!habits.keys().isEmpty() && !listed.keys().isEmpty()) {
      throw planning.fault(
          "habits", "listed policies carry their own weights; give one or the other");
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
            throw fault.at(policies.isEmpty() ? "planning.habits" : "planning.policies");
          }
        });
  }

  private void learning(Section section) {
    if (section.inside("E").has("strength")) {
      number(AgentBuilder::learnHabits, section.inside("E"), "strength", 1e-100, 1e100);
    }
    number(AgentBuilder::rate, section, "rate", 0, LARGEST);
    number(AgentBuilder::retention, section, "retention", 0, 1);
    set(AgentBuilder::update, section.keyword("when", Update.class));
    Transitions transitions = section.keyword("transitions", Transitions.class);
    set(AgentBuilder::twoStepJoint, transitions == Transitions.JOINT);
    Estimate estimate = section.keyword("estimate", Estimate.class);
    set(AgentBuilder::expectedLog, estimate == Estimate.EXPECTED_LOG);
    Quantity rounds = quantities.integer(section, "rounds", 1, AgentBuilder.MOST_ROUNDS);
    settings.add((builder, drawn) -> builder.rounds((int) rounds.of(drawn)));
  }

  private <T> void set(BiConsumer<AgentBuilder, T> setter, T value) {
    settings.add((builder, drawn) -> setter.accept(builder, value));
  }

  private void number(
      ObjDoubleConsumer<AgentBuilder> setter,
      Section section,
      String key,
      double least,
      double most) {
    Quantity quantity = quantities.number(section, key, least, most);
    settings.add((builder, drawn) -> setter.accept(builder, quantity.of(drawn)));
  }
}

package umwelt.scenario.warnings;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import umwelt.agent.AgentDesign;
import umwelt.model.GenerativeModel;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Variable;
import umwelt.planning.Habits;
import umwelt.planning.Induction;
import umwelt.planning.InformationGain;
import umwelt.planning.Planning;
import umwelt.planning.Search;
import umwelt.planning.Selection;
import umwelt.scenario.text.Tree.Kind;
import umwelt.scenario.text.TreeWriter;

/**
 * The preferences, and the keys of {@code inference} and {@code planning}, that can have no effect.
 */
record IdleInPlanning(IdleSettings.KeyCheck population, AgentDesign design) {
  /** About a quarter of a second. */
  private static final double SLOW_DECISION = 5e7;

  void examine() {
    Structure structure = design.model().structure();
    int steps = population.scenario.steps();
    population.idleIf(
        structure.factorCount() == 1 && !population.cameWithPymdp("inference.type"),
        "with one factor every type is exact. Leave it out",
        "inference.type");
    List<String> preferred = population.keys("preferences");
    List<String> modalities = structure.modalities().stream().map(Variable::name).toList();
    for (String name : preferred) {
      int[] covered =
          Names.covered(name, preferred, modalities, () -> population.modality(name, structure));
      // One modality speaks for all that a key covers: one that the agents see, if there is any.
      IntStream.concat(IntStream.of(covered).filter(design::sees), IntStream.of(covered))
          .findFirst()
          .ifPresent(m -> preferences(name, m));
    }
    if (steps == 1 || structure.actions() == 1) {
      for (String key : population.keys("planning")) {
        population.idleIf(
            !population.cameWithPymdp("planning." + key) && !key.equals("discount"),
            steps == 1
                ? "an episode of one step has no action. Raise steps"
                : "the model has only one action. Give it more",
            "planning." + key);
      }
      return;
    }
    horizon(Math.min(steps - 1, design.planning().horizon()));
    choice(structure);
    goals(structure);
    double ofFile = design.model().task().discount();
    if (ofFile < 1 && !population.isSet("planning.discount")) {
      population.warn(
          "planning.discount",
          " is not set, so the model file's discount is not used: agents weigh all steps up to"
              + " their horizon alike. Set it to "
              + Numbers.brief(ofFile)
              + " to use the file's, or to 1 to go on without this warning");
    }
    if (design.cost().operations() > SLOW_DECISION) {
      population.warn(
          "planning.horizon",
          ": each decision takes about "
              + Numbers.count(
                  Double.parseDouble(Numbers.brief((double) design.cost().operations(), 2)),
                  "operation")
              + ", so the run will be slow. A lower horizon is much cheaper");
    }
  }

  private void horizon(int used) {
    Planning planning = design.planning();
    int steps = population.scenario.steps();
    boolean drawn = population.get("planning.horizon").is(Kind.SECTION);
    if (population.isSet("planning.horizon")
        && planning.horizon() > steps - 1
        && !drawn
        && !population.cameWithPymdp("planning.horizon")) {
      population.warn(
          "planning.horizon",
          " has no effect above "
              + (steps - 1)
              + ", because plans end with the episode. Lower it, or raise steps");
    }
    int listed = planning.habits().length();
    population.idleIf(
        planning.habits().isListed() && planning.horizon() > listed && !drawn,
        "the listed policies have only " + Numbers.count(listed, "action") + ". List longer ones",
        "planning.horizon");
    boolean oneStep = used == 1 || (planning.habits().isListed() && listed == 1);
    String further =
        "plans look only one step ahead. Raise " + (steps == 2 ? "steps" : "planning.horizon");
    population.idleIf(oneStep, further, "planning.type", "planning.prune");
    population.idleIf(
        oneStep && planning.informationGain() == InformationGain.TRAJECTORY,
        further,
        "planning.information-gain");
    if (oneStep
        && population.isSet("planning.discount")
        && !population.is("planning.discount", 1)) {
      population.warn("planning.discount", " changes no choice, because " + further);
    }
    boolean modeOfOneStep =
        oneStep
            && design.selection() == Selection.BEST
            && planning.habits().isUniform(design.model().structure().actions())
            && !design.learnsHabits()
            && !population.is("planning.precision", 0);
    population.idleIf(
        modeOfOneStep && !population.cameWithPymdp("planning.precision"),
        "the best single action is the same at any precision. Set planning.action = sample",
        "planning.precision");
  }

  private void goals(Structure structure) {
    Induction induction = design.planning().induction();
    population.idleIf(
        !induction.hasGoals(),
        "there are no goals. Set planning.inductive.goals { FACTOR = STATE }",
        "planning.inductive.threshold",
        "planning.inductive.epsilon",
        "planning.inductive.depth");
    population.idleIf(
        population.is("planning.inductive.epsilon", 1),
        "missing a goal costs nothing at an epsilon of 1. Lower planning.inductive.epsilon",
        "planning.inductive.goals");
    if (induction.hasGoals() && population.is("planning.inductive.depth", 1)) {
      population.warn(
          "planning.inductive.depth",
          " = 1 guides only an agent that is at a goal already. Raise it, or leave it out");
    }
    for (int f : induction.goals().keySet()) {
      population.idleIf(
          structure.controlCount(f) == 1 && induction.goals().size() == 1,
          "no action moves "
              + structure.factors().get(f).name()
              + ". Give goals for a factor that actions move",
          "planning.inductive.goals");
    }
    population.idleIf(
        population.is("planning.utility", "false"), "planning.utility is false", "preferences");
  }

  private void choice(Structure structure) {
    Habits habits = design.planning().habits();
    boolean drawn =
        population.get("planning.habits").children().values().stream()
            .anyMatch(weight -> weight.is(Kind.SECTION));
    boolean uniform = habits.isUniform(structure.actions()) && !drawn && !design.learnsHabits();
    population.idleIf(
        uniform && !population.isSwept("planning.habits"),
        "all actions weigh the same. Give them different weights",
        "planning.habits");
    precision();
    population.idleIf(
        uniform && !design.planning().adaptsPrecision(),
        "with equal habits the past actions change no choice. Set planning.habits or"
            + " planning.policies",
        "planning.past-actions");
    population.idleIf(
        !population.isSet("planning.policies")
            && design.model().task().habits() == null
            && !population.is("planning.rolling", "false"),
        "no policies are listed. Set planning.policies",
        "planning.rolling");
    long seen = IntStream.range(0, structure.modalityCount()).filter(design::sees).count();
    population.idleIf(
        seen <= 1
            && design.planning().informationGain() == InformationGain.PER_MODALITY
            && population.varies("planning.information-gain"),
        "with one modality per-modality is per-step. Leave it out",
        "planning.information-gain");
    population.idleIf(
        population.is("planning.precision", 0),
        "at a precision of 0 no term of G counts. Raise planning.precision",
        "preferences",
        "planning.novelty",
        "planning.type");
    population.idleIf(
        population.is("planning.lapse", 1),
        "every action is random at a lapse of 1. Lower planning.lapse",
        "preferences",
        "planning.precision",
        "planning.action-precision",
        "planning.novelty",
        "planning.type",
        "planning.habits");
  }

  private void precision() {
    String key = "planning.adaptive-precision";
    population.idleIf(
        population.scenario.steps() <= 2,
        "no observation follows an action before the episode's last decision. Raise steps",
        key);
    population.idleIf(
        design.planning().search() != Search.POLICIES,
        "this search has no policies to weigh. Set planning.type = policies",
        key);
    population.idleIf(
        !design.planning().inferPast(),
        "all policies that remain have the same evidence. Set planning.past-actions = inferred",
        key);
    population.idleIf(
        population.is("planning.precision", 0),
        "a precision of 0 stays 0. Raise planning.precision",
        key);
  }

  private void preferences(String name, int m) {
    IdleSettings.KeyCheck given = population.inside("preferences", name);
    GenerativeModel model = design.model();

    int steps = population.scenario.steps();
    double[][] byStep = model.preferences().given(m);
    if (!design.sees(m) && model.isObserved(m)) {
      given.warn("", " has no effect, because the population is blind to it. Take it out of blind");
      return;
    }
    boolean drawn =
        given.get("").children().values().stream()
            .anyMatch(value -> TreeWriter.inline(value).contains("{"));
    boolean allZero =
        Arrays.stream(byStep).flatMapToDouble(Arrays::stream).allMatch(value -> value == 0);
    BitSet possible = possibleOutcomes(model, m);
    boolean steers =
        IntStream.range(1, Math.min(steps, byStep.length + 1))
            .anyMatch(
                step ->
                    possible.stream()
                            .mapToDouble(o -> byStep[Math.min(step, byStep.length - 1)][o])
                            .distinct()
                            .count()
                        > 1);
    if (!steers && !drawn && !allZero) {
      given.warn(
          "",
          " has no effect, because "
              + (steps == 1
                  ? "an episode of one step has no action. Raise steps"
                  : "after the first step it is the same for every outcome that the model allows ("
                      + Names.list(
                          possible.stream().mapToObj(model.modalities().get(m)::label).toList())
                      + "). Prefer one of those to another"));
    } else if (byStep.length > steps) {
      given.warn(
          "",
          " has "
              + byStep.length
              + " values, one for each step, but an episode has "
              + Numbers.count(steps, "step")
              + ". Shorten the list, or raise steps");
    }
  }

  /** A count or a probability of 0 stays 0. */
  private static BitSet possibleOutcomes(GenerativeModel model, int modality) {
    Table table = model.table(modality);
    BitSet possible = new BitSet();
    possible.set(0, table.hasFloors() ? table.rows() : 0);
    IntStream.range(0, table.listed()).forEach(k -> possible.set(table.rowAt(k)));
    return possible;
  }
}

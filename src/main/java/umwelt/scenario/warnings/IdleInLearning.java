package umwelt.scenario.warnings;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import umwelt.agent.AgentDesign;
import umwelt.inference.Inference;
import umwelt.learning.ModelError;
import umwelt.learning.ModelReduction;
import umwelt.learning.Update;
import umwelt.model.GenerativeModel;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.model.Scope;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Variable;
import umwelt.scenario.condition.Comparison;

/** The keys of {@code learning} that can have no effect, and learning that cannot succeed. */
record IdleInLearning(IdleSettings.KeyCheck population, AgentDesign design, Comparison comparison) {
  private static final int MOST_COLUMNS_COMPARED = 100_000;

  void examine() {
    GenerativeModel model = design.model();
    Structure structure = model.structure();
    boolean tables = model.learnedSlots().length > 0;
    boolean habits = design.learnsHabits();
    String name = "no table is learned. Name one, as in learning.A.MODALITY { prior = flat }";
    population.idleIf(
        !tables && !habits && !population.cameWithPymdp("learning.rate"), name, "learning.rate");
    population.idleIf(!tables && !habits, name, "learning.retention");
    population.idleIf(!tables && !population.cameWithPymdp("learning.when"), name, "learning.when");
    population.idleIf(
        !tables, name, "learning.transitions", "learning.estimate", "learning.rounds");
    population.idleIf(
        !tables, "only learning and explain look back, and " + name, "inference.smoothing");
    boolean moves =
        Arrays.stream(model.learnedSlots())
            .anyMatch(slot -> structure.kind(slot) == 'B' || structure.kind(slot) == 'K');
    population.idleIf(
        !moves, "no B is learned. Add learning.B.FACTOR { prior = flat }", "learning.transitions");
    rates(habits);
    reduction(tables, name);
    if (population.is("learning.rate", 0) && !population.isSet("learning.rates")) {
      population.idleIf(
          true,
          "nothing is learned at a rate of 0. Raise learning.rate",
          "learning.retention",
          "learning.when",
          "learning.transitions",
          "learning.rounds",
          "learning.E");
      return;
    }
    tables("A", structure::slotA);
    tables("B", structure::slotB);
    tables("D", structure::slotD);
    tables("K", structure::slotK);
    for (int f = 0; f < structure.factorCount(); f++) {
      int slot = structure.isKept(f) ? structure.slotK(f) : structure.slotD(f);
      if (model.counts(slot) != null
          && design.learning().when() == Update.STEP
          && isHiddenAtFirst(f)) {
        population.warn(
            "learning.when",
            " = step learns "
                + structure.name(slot)
                + " from the first observation alone, which says nothing about "
                + structure.factors().get(f).name()
                + ". Set learning.when = episode");
      }
    }
    if (population.scenario.episodes() == 1 && !comparison.measure().equals("model_error")) {
      oneEpisode(tables);
    }
  }

  private void reduction(boolean tables, String withoutTables) {
    ModelReduction rule = design.reduction();
    int episodes = population.scenario.episodes();
    population.idleIf(!tables, withoutTables, "learning.reduction");
    population.idleIf(
        tables && rule.episodes().isEmpty() && rule.every() == 0,
        "no episode is named. Set learning.reduction.episodes or learning.reduction.every",
        "learning.reduction.threshold");
    String tooLate =
        "the scenario has only " + Numbers.count(episodes, "episode") + ". Name an earlier one";
    population.idleIf(tables && rule.every() > episodes, tooLate, "learning.reduction.every");
    if (tables && rule.episodes().stream().anyMatch(episode -> episode > episodes)) {
      population.warn(
          "learning.reduction.episodes", " names an episode that never comes, because " + tooLate);
    }
  }

  private void rates(boolean habits) {
    Structure structure = design.model().structure();
    Set<String> learned =
        Arrays.stream(design.model().learnedSlots())
            .mapToObj(slot -> String.valueOf(structure.kind(slot)).replace('K', 'B'))
            .collect(Collectors.toSet());
    List<String> own = population.keys("learning.rates");
    for (String kind : own) {
      population.idleIf(
          !learned.contains(kind),
          "no " + kind + " is learned. Name one under learning." + kind,
          "learning.rates." + kind);
    }
    population.idleIf(
        !habits && !learned.isEmpty() && own.containsAll(learned),
        "all that is learned has its own rate under learning.rates. Leave it out",
        "learning.rate");
  }

  private void oneEpisode(boolean tables) {
    if (design.learnsDynamics() && design.learning().when() == Update.EPISODE) {
      population.warn(
          "learning",
          " changes no choice, because counts are updated when the episode ends, and there is only"
              + " one. Set learning.when = step, or raise episodes");
    } else if (tables && !design.learnsDynamics()) {
      population.warn(
          "learning",
          " changes no choice, because "
              + (design.model().structure().keepsAny() ? "D and K are" : "D is")
              + " used only when an episode starts, and there is only one. Raise episodes");
    }
    population.idleIf(
        true,
        "habits are updated when the episode ends, and there is only one. Raise episodes",
        "learning.E");
  }

  /** A key that covers several tables is idle only if all of them are. */
  private void tables(String kind, IntUnaryOperator slotOf) {
    Structure structure = design.model().structure();
    boolean senses = kind.equals("A");
    List<String> names =
        (senses ? structure.modalities() : structure.factors())
            .stream().map(Variable::name).toList();
    List<String> keys = population.keys("learning." + kind);
    for (String key : keys) {
      List<String> reasons =
          IntStream.of(
                  Names.covered(
                      key,
                      keys,
                      names,
                      () ->
                          senses
                              ? population.modality(key, structure)
                              : population.factor(key, structure)))
              .map(slotOf)
              .mapToObj(this::whyIdle)
              .toList();
      if (!reasons.isEmpty() && !reasons.contains("")) {
        population.inside("learning", kind, key).warn("", reasons.get(0));
      }
    }
  }

  /** Empty for a table that can be learned. */
  private String whyIdle(int slot) {
    Structure structure = design.model().structure();
    char kind = structure.kind(slot);
    int owner = structure.owner(slot);
    if (kind == 'A' && !design.sees(owner)) {
      return " learns nothing, because the agents never see that modality. Take it out of blind, or"
          + " out of the model's unobserved";
    } else if (design.model().table(slot).isDeterministic()) {
      return " learns nothing, because each column has one possible value, and a count of 0 stays"
          + " 0. Set prior = flat";
    } else if (kind == 'B' && population.scenario.steps() == 1) {
      return " learns nothing, because an episode of one step has no move. Raise steps";
    } else if (kind == 'D' && structure.isKept(owner)) {
      return " sets only the first belief, because a kept factor starts only once. To learn how it"
          + " moves between episodes, use learning.K";
    } else if (kind != 'A' && !isEverSeen(owner)) {
      return " learns nothing, because nothing that the agents see depends on that factor. Let them"
          + " see a modality that does";
    }
    return "";
  }

  /** Whether an observed modality depends on the factor, directly or through other factors. */
  private boolean isEverSeen(int factor) {
    Structure structure = design.model().structure();
    BitSet seen = new BitSet();
    Deque<Integer> tables =
        new ArrayDeque<>(
            IntStream.range(0, structure.modalityCount()).filter(design::sees).boxed().toList());
    while (!tables.isEmpty()) {
      for (int f : structure.given(tables.remove()).factors()) {
        if (!seen.get(f)) {
          seen.set(f);
          tables.add(structure.slotB(f));
          tables.add(structure.isKept(f) ? structure.slotK(f) : structure.slotD(f));
        }
      }
    }
    return seen.get(factor);
  }

  private boolean canStart(int factor, int state) {
    Structure structure = design.model().structure();
    Table start = design.model().table(structure.slotD(factor));
    return structure.isKept(factor)
        || IntStream.range(0, start.columns()).anyMatch(column -> start.get(state, column) > 0);
  }

  /** Whether each first observation is as likely in one state of the factor as in any other. */
  private boolean isHiddenAtFirst(int factor) {
    GenerativeModel model = design.model();
    Structure structure = model.structure();
    for (int f = 0; f < structure.factorCount(); f++) {
      if (structure.given(structure.slotD(f)).positionOf(factor) >= 0
          && design.inference() == Inference.EXACT
          && !isHiddenAtFirst(f)) {
        return false;
      }
    }
    GenerativeModel world = population.scenario.schedule().first().model();
    for (int m = 0; m < structure.modalityCount(); m++) {
      Scope given = structure.given(m);
      int position = given.positionOf(factor);
      if (position < 0 || !design.sees(m)) {
        continue;
      }
      // A learned A may come to tell what the world's does.
      int truth =
          model.counts(m) == null ? -1 : ModelError.counterpart(structure, m, world.structure());
      if (structure.columns(m) > MOST_COLUMNS_COMPARED || (model.counts(m) != null && truth < 0)) {
        return false;
      }
      Table table = truth < 0 ? model.table(m) : world.table(truth);
      for (int column = 0; column < table.columns(); column++) {
        int[] states = structure.coordinates(m, column);
        boolean canStart =
            IntStream.range(0, states.length)
                .allMatch(i -> i == position || canStart(given.factor(i), states[i]));
        if (canStart
            && !table.sameColumns(column, column - states[position] * given.stride(position))) {
          return false;
        }
      }
    }
    return true;
  }
}

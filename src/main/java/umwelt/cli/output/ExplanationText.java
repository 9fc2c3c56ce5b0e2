package umwelt.cli.output;

import static umwelt.cli.output.TextTable.fixed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import umwelt.agent.Explanation;
import umwelt.model.Dirichlet;
import umwelt.model.Numbers;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Variable;
import umwelt.planning.Deliberation;
import umwelt.planning.Deliberation.Option;
import umwelt.planning.InductiveCosts;
import umwelt.store.Replay;

/** What {@code explain} prints for people. Long lists show their most probable entries. */
public final class ExplanationText {
  private static final int MOST_OPTIONS = 16;
  private static final int MOST_STATES = 6;
  private static final int MOST_COLUMNS = 12;

  private final Explanation explanation;
  private final Structure structure;
  private final Terminal terminal;

  public ExplanationText(Explanation explanation, Terminal terminal) {
    this.explanation = explanation;
    this.terminal = terminal;
    structure = explanation.model().structure();
  }

  public void print(Optional<Replay.Replayed> replayed) {
    replayed.ifPresent(episode -> confirm(episode, terminal));
    kept("Kept factors, as it expects them in this episode\n", explanation.start(), "\n");
    int first = replayed.map(Replay.Replayed::firstStep).orElse(1);
    for (int step = 0; step < explanation.perceptions().size(); step++) {
      int now = step;
      perception(
          step,
          first + step,
          replayed
              .map(
                  episode ->
                      new HeardText(episode.vocabulary(), structure.factors())
                          .lines(episode.steps().get(now).heard()))
              .orElse(List.of()));
      if (step < explanation.actions().size() && explanation.actions().get(step) < 0) {
        terminal.print("  waits\n");
        continue;
      }
      if (step < explanation.decisions().size()) {
        if (!explanation.precisions().get(step).isNaN()) {
          terminal.print("  precision " + fixed(explanation.precisions().get(step)));
        }
        decision(explanation.decisions().get(step), explanation.inductiveCosts().get(step));
      }
      if (step < explanation.actions().size()) {
        terminal.print("  takes     " + structure.actionLabel(explanation.actions().get(step)));
      }
      terminal.print("");
    }
    double freeEnergy = explanation.hindsight().freeEnergy();
    terminal.print(
        "Looking back"
            + (Double.isNaN(freeEnergy) ? "" : ", with free energy " + fixed(freeEnergy)));
    double[][][] smoothed = explanation.hindsight().beliefs();
    for (int step = 0; step < smoothed.length; step++) {
      beliefs("step " + (first + step), smoothed[step]);
    }
    kept("\nKept factors, as it expects them in the next\n", explanation.nextStart(), "");
    Arrays.stream(explanation.model().learnedSlots()).forEach(this::counts);
    terminal.print(
        "\nG = risk + ambiguity - novelty%1$s = -(information + utility + novelty)%1$s; habit is ln E."
            .formatted(explanation.hasGoals() ? " + inductive" : ""));
    if (explanation.design().sharpens()) {
      terminal.print(
          "An action's probability is the one it is drawn with, after action precision, ties and"
              + " lapses; a policy's is q(policy).");
    }
  }

  static void confirm(Replay.Replayed replayed, Terminal terminal) {
    terminal.print(
        "Replayed world "
            + replayed.world()
            + " from the seed. "
            + (replayed.confirmed()
                ? "The episode matches its row in episodes.csv:"
                : "This agent has no rows in episodes.csv to check it against:"));
    terminal.print(
        IntStream.range(0, replayed.values().length)
            .filter(m -> !Double.isNaN(replayed.values()[m]))
            .mapToObj(
                m -> replayed.measures().get(m) + " " + Numbers.brief(replayed.values()[m], 4))
            .collect(Collectors.joining(", ", "  ", "\n")));
    replayed
        .life()
        .ifPresent(
            life ->
                terminal.print(
                    "This is one of "
                        + (life.parent() < 0
                            ? "the first " + life.population()
                            : "the %s, a child of agent %d, born at step %d of episode %d"
                                .formatted(
                                    life.population(),
                                    life.parent(),
                                    life.bornAtStep(),
                                    life.bornInEpisode()))
                        + (life.dies()
                            ? ". It has died by step "
                                + (replayed.firstStep() + replayed.steps().size() - 1)
                                + ", where it is only paid"
                            : "")
                        + ".\n"));
  }

  private void perception(int step, int number, List<String> heard) {
    Explanation.Perception seen = explanation.perceptions().get(step);
    int[] outcomes = explanation.observations().get(step);
    terminal.print("Step " + number);
    terminal.print("  sees      " + outcomes(structure, outcomes, explanation::sees));
    terminal.print(
        "  surprise  "
            + fixed(seen.surprise())
            + ", free energy "
            + fixed(seen.freeEnergy())
            + (seen.impossible() ? "; impossible under its model, but accepted" : "")
            + (seen.converged() ? "" : "; inference did not converge"));
    if (!heard.isEmpty()) {
      beliefs("alone", seen.beforeHearing());
      IntStream.range(0, heard.size())
          .forEach(i -> terminal.print((i == 0 ? "  hears     " : " ".repeat(12)) + heard.get(i)));
    }
    beliefs("believes", seen.belief());
  }

  private void beliefs(String title, double[][] byFactor) {
    for (int f = 0; f < byFactor.length; f++) {
      Variable factor = structure.factors().get(f);
      String heading = f == 0 ? title : "";
      terminal.print(
          "  "
              + heading
              + " ".repeat(Math.max(1, 10 - heading.length()))
              + factor.name()
              + ": "
              + entries(byFactor[f], factor::label));
    }
  }

  private void kept(String opening, double[][] byFactor, String ending) {
    if (structure.keepsAny()) {
      terminal.print(
          Arrays.stream(structure.kept().factors())
              .mapToObj(
                  f ->
                      "  "
                          + structure.factors().get(f).name()
                          + ": "
                          + entries(byFactor[f], structure.factors().get(f)::label))
              .collect(Collectors.joining("\n", opening, ending)));
    }
  }

  private void decision(Deliberation decision, InductiveCosts costs) {
    if (decision.policies().stream().anyMatch(policy -> policy.actions().size() > 1)) {
      options("policy", decision.policies(), costs.byPolicy());
    }
    options("action", decision.actions(), costs.byAction());
    terminal.print("");
  }

  private void options(String title, List<Option> options, double[] costs) {
    // Options have different actions, so each is found at its own place.
    ToDoubleFunction<Option> inductive =
        option -> costs.length == 0 ? 0 : costs[options.indexOf(option)];
    Map<String, ToDoubleFunction<Option>> columns = new LinkedHashMap<>();
    columns.put("information", option -> option.terms().informationGain());
    columns.put("utility", option -> option.terms().utility() + inductive.applyAsDouble(option));
    columns.put("risk", option -> option.terms().risk() - inductive.applyAsDouble(option));
    columns.put("ambiguity", option -> option.terms().ambiguity());
    columns.put("novelty", option -> option.terms().novelty());
    if (costs.length > 0) {
      columns.put("inductive", inductive);
    }
    columns.put("G", option -> option.terms().expectedFreeEnergy());
    columns.put("habit", option -> option.terms().habit());
    if (options.stream().anyMatch(option -> option.pastFreeEnergy() != 0)) {
      columns.put("past F", Option::pastFreeEnergy);
    }
    if (options.stream().anyMatch(option -> option.terms().pruned() != 0)) {
      columns.put("pruned", option -> option.terms().pruned());
    }
    columns.put("probability", Option::probability);

    List<String> header = new ArrayList<>(List.of(title));
    header.addAll(columns.keySet());
    TextTable table = new TextTable(1, header);
    for (int i :
        largest(options.stream().mapToDouble(Option::probability).toArray(), MOST_OPTIONS)) {
      Option option = options.get(i);
      List<String> row = new ArrayList<>();
      row.add(
          option.actions().stream().map(structure::actionLabel).collect(Collectors.joining(", ")));
      columns.values().forEach(column -> row.add(fixed(column.applyAsDouble(option))));
      table.add(row);
    }
    terminal.print("");
    table.print(terminal, "  ");
    if (options.size() > MOST_OPTIONS) {
      terminal.print("  … and " + Numbers.count(options.size() - MOST_OPTIONS) + " less probable");
    }
  }

  private void counts(int slot) {
    Dirichlet learned = explanation.learned().counts(slot);
    Table prior = explanation.model().counts(slot);
    if (learned == null || prior == null) {
      return;
    }
    Table counts = learned.counts();
    double[] gained = new double[counts.columns()];
    Arrays.setAll(gained, column -> counts.sum(column) - prior.sum(column));
    terminal.print(
        "\nCounts of "
            + structure.name(slot)
            + ", where they have grown"
            + (gained.length > MOST_COLUMNS ? " most" : ""));
    for (int column : largest(gained, MOST_COLUMNS)) {
      if (gained[column] > 0) {
        double[] values = new double[counts.rows()];
        Arrays.setAll(values, row -> counts.get(row, column));
        String given = structure.describe(slot, column).substring(structure.name(slot).length());
        terminal.print(
            "  "
                + given.replaceAll("^, (.*),$", "$1: ")
                + entries(values, structure.rows(slot)::label));
      }
    }
  }

  static String outcomes(Structure structure, int[] outcomes, IntPredicate shown) {
    List<Variable> modalities = structure.modalities();
    String seen =
        IntStream.range(0, outcomes.length)
            .filter(m -> outcomes[m] >= 0 && shown.test(m))
            .mapToObj(m -> modalities.get(m).name() + " = " + modalities.get(m).label(outcomes[m]))
            .collect(Collectors.joining(", "));
    return seen.isEmpty() ? "nothing" : seen;
  }

  static String entries(double[] values, IntFunction<String> label) {
    List<String> shown =
        Arrays.stream(largest(values, MOST_STATES))
            .filter(i -> values[i] > 0)
            .mapToObj(i -> label.apply(i) + " " + fixed(values[i]))
            .toList();
    boolean more = Arrays.stream(values).filter(value -> value > 0).count() > shown.size();
    return String.join(", ", shown) + (more ? ", …" : "");
  }

  /** The positions of the largest values, in their own order. */
  private static int[] largest(double[] values, int most) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -values[i]))
        .limit(most)
        .mapToInt(i -> i)
        .sorted()
        .toArray();
  }
}

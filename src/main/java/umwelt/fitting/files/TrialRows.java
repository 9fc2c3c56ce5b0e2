package umwelt.fitting.files;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import umwelt.episode.Tracer;
import umwelt.fitting.estimation.CandidateModel;
import umwelt.fitting.summary.FittedGroup;
import umwelt.model.GenerativeModel;
import umwelt.model.Variable;
import umwelt.planning.Terms;
import umwelt.results.rows.CsvBuffer;

/** Writes trials.csv, which has a row for each row of the data under each fitted model. */
public final class TrialRows {
  public static final String FILE = "trials.csv";

  private static final int MOST_COLUMNS_OF_A_KIND = 64;
  private static final List<String> VALUES =
      List.of(
          "probability",
          "surprise",
          "information_gain",
          "expected_information_gain",
          "expected_utility",
          "expected_novelty");

  private final FittedGroup group;
  private final GenerativeModel world;
  private final int actions;

  /** A column for each state of any model's factors, unless there are too many. */
  private final List<String> states;

  private final CsvBuffer row = new CsvBuffer(1 << 16);

  public TrialRows(FittedGroup group) {
    this.group = group;
    world = group.world();
    actions = world.actions().size() <= MOST_COLUMNS_OF_A_KIND ? world.actions().size() : 0;
    List<String> all =
        group.models().stream()
            .flatMap(model -> stateColumns(factors(model)).stream())
            .distinct()
            .toList();
    states = all.size() <= MOST_COLUMNS_OF_A_KIND ? all : List.of();
  }

  public void writeHeader(OutputStream out) throws IOException {
    List<String> opening = List.of("participant", "population", "episode", "step", "action");
    row.texts(opening);
    for (Variable modality : world.modalities()) {
      String name = modality.name();
      boolean taken =
          opening.contains(name)
              || VALUES.contains(name)
              || name.matches("(?s)belief|(p|G|belief|observed)_.*");
      row.text(taken ? "observed_" + name : name);
    }
    row.texts(VALUES);
    for (String prefix : List.of("p_", "G_")) {
      world.actions().subList(0, actions).forEach(action -> row.text(prefix + action));
    }
    row.texts(states).text("belief").endRow();
    row.drainTo(out);
  }

  /** Takes the trials of one participant under one model. */
  public Consumer<TrialValues> writer(int participant, int model, OutputStream out) {
    List<Variable> factors = factors(group.models().get(model));
    int[] positions = states.stream().mapToInt(stateColumns(factors)::indexOf).toArray();
    byte[] name = CsvBuffer.cell(group.participants().get(participant).name());
    byte[] population = CsvBuffer.cell(group.models().get(model).name());
    return trial -> {
      row.encoded(name).encoded(population);
      cells(trial);
      double[][] byFactor = trial.change().beliefs();
      double[] beliefs = Arrays.stream(byFactor).flatMapToDouble(Arrays::stream).toArray();
      IntStream.of(positions)
          .forEach(at -> row.real(at < 0 || at >= beliefs.length ? Double.NaN : beliefs[at]));
      row.text(byFactor.length == 0 ? "" : Tracer.json(byFactor, factors)).endRow();
      try {
        row.drainTo(out);
      } catch (IOException fault) {
        throw new UncheckedIOException(fault);
      }
    };
  }

  /** Those between the population and the beliefs. */
  private void cells(TrialValues trial) {
    row.text(trial.episode()).number(group.data().bySteps() ? trial.step() : Double.NaN);
    row.text(trial.action() < 0 ? "" : world.actions().get(trial.action()));
    int[] outcomes = trial.outcomes();
    for (int m = 0; m < outcomes.length; m++) {
      row.text(outcomes[m] < 0 ? "" : world.modalities().get(m).label(outcomes[m]));
    }
    row.real(trial.choice().probability());
    row.real(trial.change().surprise()).real(trial.change().informationGain());
    Terms chosen = trial.choice().chosen();
    numbers(
        chosen == null
            ? new double[0]
            : new double[] {chosen.informationGain(), chosen.utility(), chosen.novelty()},
        3);
    numbers(trial.choice().probabilities(), actions);
    numbers(trial.choice().scores(), actions);
  }

  private void numbers(double[] values, int columns) {
    for (int i = 0; i < columns; i++) {
      row.real(i < values.length ? values[i] : Double.NaN);
    }
  }

  private static List<Variable> factors(CandidateModel model) {
    return model.population().design().map(design -> design.model().factors()).orElse(List.of());
  }

  private static List<String> stateColumns(List<Variable> factors) {
    return factors.stream()
        .flatMap(
            factor ->
                factor.values().stream().map(state -> "belief_" + factor.name() + "_" + state))
        .toList();
  }
}

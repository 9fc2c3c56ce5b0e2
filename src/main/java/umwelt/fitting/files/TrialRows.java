package umwelt.fitting.files;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import umwelt.episode.Tracer;
import umwelt.fitting.data.Participant;
import umwelt.fitting.estimation.CandidateModel;
import umwelt.fitting.summary.FittedGroup;
import umwelt.formats.source.Numerals;
import umwelt.model.GenerativeModel;
import umwelt.model.Variable;
import umwelt.planning.Terms;
import umwelt.results.rows.CsvBuffer;
import umwelt.results.schema.Columns;
import umwelt.scenario.condition.Measures;

/** Writes trials.csv, which has a row for each row of the data under each fitted model. */
public final class TrialRows {
  public static final String FILE = "trials.csv";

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
  private final LabelColumns states;
  private final LabelColumns outcomes;
  private final boolean adapts;
  private final List<String> measures;
  private final CsvBuffer row = new CsvBuffer(1 << 16);

  public TrialRows(FittedGroup group) {
    this.group = group;
    world = group.world();
    actions = world.actions().size() <= LabelColumns.MOST ? world.actions().size() : 0;
    states = new LabelColumns(group.models(), "belief_", GenerativeModel::factors);
    outcomes = new LabelColumns(group.models(), "predicted_", GenerativeModel::modalities);
    adapts = group.models().stream().anyMatch(model -> model.population().adaptsPrecision());
    measures = Measures.ofScripts(group.experiment().condition(0));
  }

  public void writeHeader(OutputStream out) throws IOException {
    List<String> opening = List.of("participant", "population", "episode", "step", "action");
    List<String> header = new ArrayList<>(opening);
    for (Variable modality : world.modalities()) {
      String name = modality.name();
      boolean taken =
          opening.contains(name)
              || VALUES.contains(name)
              || name.matches("(?s)belief|(p|G|belief|observed)_.*");
      header.add(taken ? "observed_" + name : name);
    }
    header.addAll(VALUES);
    for (String prefix : List.of("p_", "G_")) {
      world.actions().subList(0, actions).forEach(action -> header.add(prefix + action));
    }
    header.addAll(states.names);
    header.add(Columns.BELIEF);
    Columns.addNamed(header, adapts ? List.of(Columns.PRECISION) : List.of(), "adapted_");
    Columns.addNamed(header, outcomes.names, "model_");
    Columns.addNamed(header, measures, Columns.OF_MEASURE);
    Columns.addNamed(header, group.data().keptColumns(), "data_");
    row.texts(header).endRow();
    row.drainTo(out);
  }

  /** Takes the trials of one participant under one model. */
  public Consumer<TrialValues> writer(int participant, int model, OutputStream out) {
    CandidateModel candidate = group.models().get(model);
    List<Variable> factors = states.of(candidate);
    Consumer<double[][]> beliefs = states.writer(candidate, row);
    Consumer<double[][]> expected = outcomes.writer(candidate, row);
    int[] measureAt = measures.stream().mapToInt(candidate.measures()::indexOf).toArray();
    Consumer<TrialValues> kept = keptWriter(group.participants().get(participant));
    byte[] name = CsvBuffer.cell(group.participants().get(participant).name());
    byte[] population = CsvBuffer.cell(candidate.name());
    return trial -> {
      TrialValues.BeliefChange change = trial.change();
      row.encoded(name).encoded(population);
      cells(trial);
      beliefs.accept(change.beliefs());
      row.text(change.beliefs().length == 0 ? "" : Tracer.json(change.beliefs(), factors));
      if (adapts) {
        row.real(trial.choice().precision());
      }
      expected.accept(change.expected());
      for (int at : measureAt) {
        row.real(at < 0 || at >= change.measures().length ? Double.NaN : change.measures()[at]);
      }
      kept.accept(trial);
      row.endRow();
      try {
        row.drainTo(out);
      } catch (IOException fault) {
        throw new UncheckedIOException(fault);
      }
    };
  }

  private Consumer<TrialValues> keptWriter(Participant participant) {
    Map<List<Integer>, List<String>> byPlace = new HashMap<>();
    participant
        .kept()
        .forEach(each -> byPlace.put(List.of(each.number(), each.step()), each.cells()));
    List<String> none = Collections.nCopies(group.data().keptColumns().size(), "");
    return trial -> {
      for (String cell :
          byPlace.getOrDefault(
              List.of(trial.number(), trial.step()),
              byPlace.getOrDefault(
                  List.of(trial.number(), Participant.KeptCells.EVERY_STEP), none))) {
        // As text, a negative number would be guarded against spreadsheets.
        if (cell.startsWith("-") && Double.isFinite(Numerals.parseOrNaN(cell))) {
          row.number(Numerals.parse(cell));
        } else {
          row.text(cell);
        }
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
}

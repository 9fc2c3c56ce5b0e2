package umwelt.fitting.files;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import umwelt.agent.AgentDesign;
import umwelt.fitting.estimation.CandidateModel;
import umwelt.model.GenerativeModel;
import umwelt.model.Variable;
import umwelt.results.rows.CsvBuffer;

/** A column for each label of some variables of any model, unless there are too many. */
final class LabelColumns {
  static final int MOST = 64;

  final List<String> names;
  private final String prefix;
  private final Function<GenerativeModel, List<Variable>> variables;

  LabelColumns(
      List<CandidateModel> models,
      String prefix,
      Function<GenerativeModel, List<Variable>> variables) {
    this.prefix = prefix;
    this.variables = variables;
    List<String> all =
        models.stream().flatMap(model -> namesOf(model).stream()).distinct().toList();
    names = all.size() <= MOST ? all : List.of();
  }

  List<Variable> of(CandidateModel model) {
    return model.population().design().map(AgentDesign::model).map(variables).orElse(List.of());
  }

  /** Writes one model's values, which are by variable and label. */
  Consumer<double[][]> writer(CandidateModel model, CsvBuffer row) {
    int[] positions = names.stream().mapToInt(namesOf(model)::indexOf).toArray();
    return byVariable -> {
      double[] values = Arrays.stream(byVariable).flatMapToDouble(Arrays::stream).toArray();
      for (int at : positions) {
        row.real(at < 0 || at >= values.length ? Double.NaN : values[at]);
      }
    };
  }

  private List<String> namesOf(CandidateModel model) {
    return of(model).stream()
        .flatMap(
            variable ->
                variable.values().stream().map(label -> prefix + variable.name() + "_" + label))
        .toList();
  }
}

package umwelt.world.external;

import java.util.ArrayList;
import java.util.List;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.ModelBuilder;
import umwelt.model.Table;
import umwelt.model.Variable;

/** The model of a world that gives none: the observation is the state, and B is to be learned. */
final class DefaultModel {
  private static final String STATE = "state";
  private static final int MOST_STATES = 100_000;
  private static final int MOST_COLUMNS = 1_000_000;

  private DefaultModel() {}

  /** There is one factor for all modalities together, since an action moves only one factor. */
  static GenerativeModel of(List<Variable> modalities, Variable actions) {
    double combinations =
        modalities.stream().mapToDouble(Variable::size).reduce(1, (a, b) -> a * b);
    if (combinations > MOST_STATES || combinations * actions.size() > MOST_COLUMNS) {
      throw new BadInputException(
          "it has too many possible observations to take each as a state. Give it a model");
    }
    int states = (int) combinations;
    ModelBuilder builder =
        GenerativeModel.builder()
            .factor(states(modalities, states))
            .transition(
                STATE,
                List.of(STATE),
                actions.values(),
                (given, column) -> column.addToAll(1.0 / states));
    int remaining = states;
    for (Variable modality : modalities) {
      remaining /= modality.size();
      int stride = remaining;
      builder.modality(
          modality,
          List.of(STATE),
          (given, column) -> column.add(given[0] / stride % modality.size(), 1));
    }
    GenerativeModel model = builder.build();
    // A column's counts add up to 1, so one real transition weighs as much as the whole prior.
    Table counts = Table.flat(states, states * actions.size(), 1.0 / states);
    return model.withCounts(model.structure().slotB(0), counts);
  }

  private static Variable states(List<Variable> modalities, int count) {
    List<String> labels = modalities.get(0).values();
    for (Variable modality : modalities.subList(1, modalities.size())) {
      List<String> longer = new ArrayList<>();
      for (String first : labels) {
        modality.values().forEach(next -> longer.add(first + "+" + next));
      }
      labels = longer;
    }
    boolean distinct = labels.stream().distinct().count() == count;
    return distinct ? new Variable(STATE, labels) : Variable.numbered(STATE, count);
  }
}

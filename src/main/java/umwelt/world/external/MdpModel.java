package umwelt.world.external;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.ModelBuilder;
import umwelt.model.Task;
import umwelt.model.Variable;

/** Reads {@code mdp}: a known model of one observed factor, given as a list of its moves. */
final class MdpModel {
  private MdpModel() {}

  static GenerativeModel read(JsonNode mdp) {
    JsonNode labels = mdp.path("labels");
    List<String> factors = Description.texts(labels, "factors");
    List<String> names = Description.texts(labels, "modalities");
    if (factors.size() != 1) {
      throw Description.unfit("factors", "a list of one name", labels);
    }
    Variable state = variable(factors.get(0), labels, "states", 0);
    List<String> actions = variable("action", labels, "controls", 0).values();
    Map<Integer, List<JsonNode>> moves = movesByColumn(mdp, state.size(), actions.size());
    ModelBuilder builder =
        GenerativeModel.builder()
            .factor(state)
            .initial(state.name(), numbers(mdp, "start"))
            .transition(
                state.name(),
                factors,
                actions,
                (given, next) ->
                    moves
                        .getOrDefault(given[0] * actions.size() + given[1], List.of())
                        .forEach(
                            move -> next.add(move.get(2).intValue(), move.get(3).doubleValue())));
    for (int m = 0; m < names.size(); m++) {
      int modality = m;
      builder.modality(
          variable(names.get(m), labels, "outcomes", m),
          factors,
          (given, seen) -> seen.add(mdp.path("shows").path(given[0]).path(modality).asInt(-1), 1));
    }
    GenerativeModel model = builder.build();
    // Information about chance moves would pay an agent for never ending its episode.
    return mdp.hasNonNull("rewards")
        ? model
            .prefer(names.get(names.size() - 1), numbers(mdp, "rewards"))
            .withTask(new Task(1, false, null))
        : model;
  }

  private static Map<Integer, List<JsonNode>> movesByColumn(JsonNode mdp, int states, int actions) {
    Map<Integer, List<JsonNode>> moves = new HashMap<>();
    for (JsonNode move : mdp.path("moves")) {
      if (!move.isArray()
          || move.size() != 4
          || !isBelow(move.get(0), states)
          || !isBelow(move.get(1), actions)
          || !isBelow(move.get(2), states)
          || !move.get(3).isNumber()) {
        throw new BadInputException(
            "a move must be [state, action, next state, probability], not "
                + ProtocolErrors.quote(move));
      }
      moves
          .computeIfAbsent(
              move.get(0).intValue() * actions + move.get(1).intValue(),
              column -> new ArrayList<>())
          .add(move);
    }
    return moves;
  }

  private static boolean isBelow(JsonNode index, int count) {
    return index.isInt() && index.intValue() >= 0 && index.intValue() < count;
  }

  private static Variable variable(String name, JsonNode labels, String key, int position) {
    JsonNode values = labels.path(key).path(position);
    if (!values.isArray()) {
      throw Description.unfit(key, "a list of labels for each variable", labels);
    }
    return new Variable(name, values.valueStream().map(JsonNode::asText).toList());
  }

  private static double[] numbers(JsonNode mdp, String key) {
    if (!mdp.path(key).isArray() || !mdp.get(key).valueStream().allMatch(JsonNode::isNumber)) {
      throw Description.unfit(key, "a list of numbers", mdp);
    }
    return mdp.get(key).valueStream().mapToDouble(JsonNode::doubleValue).toArray();
  }
}

package umwelt.world.external;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import umwelt.model.BadInputException;
import umwelt.model.GenerativeModel;
import umwelt.model.Names;
import umwelt.model.Structure;
import umwelt.model.Variable;
import umwelt.results.schema.AgentMeasure;

/**
 * What the process says about its worlds.
 *
 * @param approximate the model's tables that are not the truth
 * @param measures those that the process reports
 * @param warnings for the user
 */
record Description(
    GenerativeModel model,
    List<String> approximate,
    int agents,
    List<String> measures,
    List<String> warnings) {
  static final int PROTOCOL = 1;
  static final List<String> OWN_MEASURES = List.of("reward", "length");

  private static final int MOST_VALUES = 100_000;

  static Description read(JsonNode reply, Function<String, GenerativeModel> modelReader) {
    if (reply.path("protocol").intValue() != PROTOCOL) {
      throw unfit("protocol", PROTOCOL + ", the version that this Umwelt speaks", reply);
    }
    int agents = reply.has("agents") ? count(reply, "agents", "a number from 1 to 100,000") : 1;
    List<String> measures = measures(reply);
    List<String> warnings = texts(reply, "warnings");
    if (!reply.hasNonNull("model") && !reply.hasNonNull("mdp")) {
      GenerativeModel guess =
          DefaultModel.of(modalities(reply), variable("action", reply, "actions"));
      return new Description(guess, tables(guess.structure()), agents, measures, warnings);
    }
    GenerativeModel model =
        reply.hasNonNull("mdp")
            ? MdpModel.read(reply.get("mdp"))
            : modelReader.apply(reply.get("model").toString());
    requireAgreement(model.structure(), reply);
    List<String> tables = tables(model.structure());
    List<String> approximate =
        texts(reply, "approximate").stream()
            .map(name -> tables.get(Names.require(name, tables, "a table of the model")))
            .toList();
    return new Description(model, approximate, agents, measures, warnings);
  }

  private static void requireAgreement(Structure structure, JsonNode reply) {
    List<Integer> sizes = sizes(structure.modalities());
    if (reply.has("modalities") && !sizes(modalities(reply)).equals(sizes)) {
      throw new BadInputException(
          "its modalities have "
              + sizes(modalities(reply))
              + " outcomes, but its model's "
              + sizes);
    }
    if (reply.has("actions")
        && variable("action", reply, "actions").size() != structure.actions()) {
      throw unfit("actions", "as many as its model's " + structure.actions(), reply);
    }
  }

  private static List<String> measures(JsonNode reply) {
    Set<String> taken = new HashSet<>(AgentMeasure.reservedColumns());
    taken.addAll(OWN_MEASURES);
    List<String> measures = texts(reply, "measures");
    for (String name : measures) {
      if (name.isBlank() || !taken.add(name.toLowerCase(Locale.ROOT))) {
        throw new BadInputException("the measure \"" + name + "\" needs a name of its own");
      }
    }
    return measures;
  }

  private static List<Variable> modalities(JsonNode reply) {
    JsonNode list = reply.path("modalities");
    if (!list.isArray() || list.isEmpty()) {
      throw unfit("modalities", "a list of {\"name\": …, \"outcomes\": …}", reply);
    }
    List<Variable> modalities = new ArrayList<>();
    for (JsonNode modality : list) {
      if (!modality.path("name").isTextual()) {
        throw unfit("name", "text", modality);
      }
      modalities.add(variable(modality.get("name").asText(), modality, "outcomes"));
    }
    return modalities;
  }

  private static Variable variable(String name, JsonNode parent, String key) {
    return parent.path(key).isArray()
        ? new Variable(name, texts(parent, key))
        : Variable.numbered(name, count(parent, key, "labels, or a number from 1 to 100,000"));
  }

  private static int count(JsonNode parent, String key, String wanted) {
    JsonNode count = parent.path(key);
    if (!count.isInt() || count.intValue() < 1 || count.intValue() > MOST_VALUES) {
      throw unfit(key, wanted, parent);
    }
    return count.intValue();
  }

  static List<String> texts(JsonNode parent, String key) {
    List<String> texts = new ArrayList<>();
    if (parent.hasNonNull(key) && !parent.get(key).isArray()) {
      throw unfit(key, "a list of names", parent);
    }
    for (JsonNode item : parent.path(key)) {
      if (!item.isTextual()) {
        throw unfit(key, "a list of names", parent);
      }
      texts.add(item.asText());
    }
    return List.copyOf(texts);
  }

  private static List<Integer> sizes(List<Variable> variables) {
    return variables.stream().map(Variable::size).toList();
  }

  private static List<String> tables(Structure structure) {
    return IntStream.range(0, structure.slots()).mapToObj(structure::name).toList();
  }

  static BadInputException unfit(String key, String wanted, JsonNode parent) {
    return new BadInputException(
        "\"" + key + "\" must be " + wanted + ", not " + ProtocolErrors.quote(parent.path(key)));
  }
}

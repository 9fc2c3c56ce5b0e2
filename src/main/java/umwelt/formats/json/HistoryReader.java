package umwelt.formats.json;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Source;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.model.Structure;
import umwelt.model.Variable;

/** Reads a {@link HistoryFile} against the labels of a model. */
final class HistoryReader {
  private static final NameIndex KEYS = new NameIndex(List.of("observations", "actions"));

  private static final Pattern TABLE = Pattern.compile("\\s*+[^{\\[#/\\n,;\\t]*+[,;\\t]");

  private final Source source;
  private final Structure structure;
  private final IntPredicate observed;
  private final NameIndex modalities;
  private final NameIndex actions;
  private final List<NameIndex> outcomes;
  private final List<NameIndex> controls;

  HistoryReader(Source source, Structure structure, IntPredicate observed) {
    this.observed = observed;
    this.source = source;
    this.structure = structure;
    modalities = new NameIndex(structure.modalities().stream().map(Variable::name).toList());
    actions = new NameIndex(structure.actionLabels());
    outcomes = structure.modalities().stream().map(m -> new NameIndex(m.values())).toList();
    controls = structure.controls().stream().map(c -> new NameIndex(c.values())).toList();
  }

  HistoryFile read(String text, int steps) {
    if (TABLE.matcher(text).lookingAt()) {
      throw source.fault(
          1,
          "this looks like a table, but a history is JSON: {\"observations\": [[OUTCOME, …], …], \"actions\": [ACTION, …]}");
    }
    JsonKeys keys =
        new JsonKeys(source, JsonReader.read(source, text, List.of()), KEYS, "a key of a history");
    JsonValue seenList = keys.get("observations");
    JsonValue doneList = keys.get("actions");
    List<JsonValue> seen =
        JsonKeys.items(source, seenList, "observations is a list, with one for each step");
    List<JsonValue> done = JsonKeys.items(source, doneList, "actions is a list");
    String counted = "the history has " + Numbers.count(seen.size(), "observation");
    if (seen.isEmpty()) {
      throw source.fault(seenList.line(), "a history needs at least one observation");
    } else if (seen.size() > steps) {
      throw source.fault(
          seenList.line(),
          counted
              + ", but an episode has "
              + Numbers.count(steps, "step")
              + ". Raise steps in the scenario");
    }
    boolean stepsRemain = seen.size() < steps;
    if (done.size() != seen.size() - 1 && !(stepsRemain && done.size() == seen.size())) {
      throw source.fault(
          doneList.line(),
          counted
              + " and "
              + Numbers.count(done.size(), "action")
              + ", but needs "
              + (seen.size() - 1)
              + (stepsRemain ? " or " + seen.size() : "")
              + ": an action comes between two observations");
    }
    return new HistoryFile(
        seen.stream().map(this::observation).toList(), done.stream().map(this::action).toList());
  }

  private int[] observation(JsonValue given) {
    List<JsonValue> values = given instanceof JsonValue.Items list ? list.items() : List.of(given);
    if (given instanceof JsonValue.Members) {
      JsonKeys byName = new JsonKeys(source, given, modalities, "a modality");
      values = modalities.names().stream().map(byName::get).toList();
    }
    boolean whole = values.size() == modalities.size();
    int[] listed =
        IntStream.range(0, modalities.size()).filter(m -> whole || observed.test(m)).toArray();
    if (values.size() != listed.length) {
      throw source.fault(
          given.line(),
          "this observation has "
              + Numbers.count(values.size(), "outcome")
              + ", but needs one for each modality: "
              + Names.list(Arrays.stream(listed).mapToObj(modalities.names()::get).toList()));
    }
    int[] observation = new int[modalities.size()];
    for (int i = 0; i < listed.length; i++) {
      int m = listed[i];
      if (observed.test(m) || !(values.get(i) instanceof JsonValue.Nothing)) {
        String what = "an outcome of " + modalities.names().get(m);
        observation[m] = JsonKeys.position(source, values.get(i), outcomes.get(m), what);
      }
    }
    return observation;
  }

  private int action(JsonValue given) {
    if (!(given instanceof JsonValue.Items list)) {
      return JsonKeys.position(source, given, actions, "an action");
    }
    List<String> factors = structure.factors().stream().map(Variable::name).toList();
    if (list.items().size() != factors.size()) {
      throw source.fault(
          given.line(),
          "this action has "
              + Numbers.count(list.items().size(), "control")
              + ", but needs one for each factor: "
              + Names.list(factors));
    }
    int action = 0;
    for (int f = 0; f < factors.size(); f++) {
      String what = "a control of " + factors.get(f);
      int control = JsonKeys.position(source, list.items().get(f), controls.get(f), what);
      action =
          structure.controlOwner(f) == f ? action * structure.controlCount(f) + control : action;
    }
    return action;
  }
}

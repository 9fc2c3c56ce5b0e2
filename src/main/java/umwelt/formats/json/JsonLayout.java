package umwelt.formats.json;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Rounding;
import umwelt.formats.source.Source;
import umwelt.model.Names;
import umwelt.model.Numbers;
import umwelt.model.Structure;
import umwelt.model.Variable;

/** Works out a model's structure from the labels, dependencies and array shapes of model.json. */
final class JsonLayout {
  private final Source source;
  private final JsonKeys keys;
  private final JsonLabels labels;
  private final List<String> factorNames;
  private final List<String> modalityNames;
  private final Map<String, List<JsonValue>> arrays = new HashMap<>();

  JsonLayout(Source source, JsonKeys keys) {
    this.source = source;
    this.keys = keys;
    labels = new JsonLabels(source, keys.get("labels"));
    requireLists();
    modalityNames = labels.names("modalities", count("A", "modality"), "modality");
    factorNames = labels.names("factors", count("B", "factor"), "factor");
    for (String key : ModelJsonReader.TABLES) {
      boolean byModality = key.endsWith("A") || key.equals("C");
      List<String> owners = byModality ? modalityNames : factorNames;
      List<JsonValue> items = oneEach(key, byModality);
      arrays.put(key, items);
      for (int i = 0; i < items.size(); i++) {
        if (items.get(i) instanceof NumberArray array) {
          array.requireRegular(key + "[" + owners.get(i) + "]");
        }
      }
    }
  }

  /** The array under a key for one modality or factor, if there is one. */
  @Nullable NumberArray array(String key, int owner) {
    List<JsonValue> items = arrays.getOrDefault(key, List.of());
    return owner < items.size() && items.get(owner) instanceof NumberArray array ? array : null;
  }

  Structure structure() {
    List<int[]> aDependencies = dependencies("A_dependencies", true);
    List<int[]> bDependencies = dependencies("B_dependencies", false);
    List<int[]> newDependencies = dependencies("B_new_dependencies", false);
    List<List<String>> states = labels.values("states", factorNames);
    List<Variable> factors = new ArrayList<>();
    for (int f = 0; f < factorNames.size(); f++) {
      int size = stateCount(f, bDependencies.get(f));
      factors.add(variable("states", factorNames.get(f), states.get(f), size));
    }
    List<List<String>> controlLabels = labels.values("controls", factorNames);
    List<Variable> controls = new ArrayList<>();
    for (int f = 0; f < factors.size(); f++) {
      int[] shape = defining("B", f).shape();
      List<Integer> known = sizes(factors, bDependencies.get(f));
      known.addAll(sizes(factors, newDependencies.get(f)));
      known.add(factors.get(f).size());
      int size = shape.length <= known.size() ? 1 : freeAxis(shape, known, shape.length - 1);
      controls.add(variable("controls", "action", controlLabels.get(f), size));
    }
    List<List<String>> outcomes = labels.values("outcomes", modalityNames);
    List<Variable> modalities = new ArrayList<>();
    for (int m = 0; m < modalityNames.size(); m++) {
      int size = freeAxis(defining("A", m).shape(), sizes(factors, aDependencies.get(m)), 0);
      modalities.add(variable("outcomes", modalityNames.get(m), outcomes.get(m), size));
    }
    Structure.Keeping keeping = keeping();
    return source.at(
        defining("A", 0).line(),
        () ->
            new Structure(
                factors,
                controls,
                modalities,
                aDependencies,
                bDependencies,
                new Structure.Coupling(controlOwners(controls), newDependencies),
                keeping));
  }

  /** A factor is kept if it has a K. */
  private Structure.Keeping keeping() {
    int[] kept =
        IntStream.range(0, factorNames.size())
            .filter(f -> array("K", f) != null || array("pK", f) != null)
            .toArray();
    return new Structure.Keeping(
        kept,
        dependencies("D_dependencies", false),
        IntStream.of(kept).mapToObj(dependencies("K_dependencies", false)::get).toList(),
        IntStream.of(kept).mapToObj(dependencies("K_new_dependencies", false)::get).toList());
  }

  private int[] controlOwners(List<Variable> controls) {
    JsonValue given = keys.get("same_control");
    String expected =
        "same_control gives, for each factor, the first factor that has the same controls";
    List<JsonValue> items = JsonKeys.items(source, given, expected);
    int[] owners =
        items.isEmpty()
            ? IntStream.range(0, controls.size()).toArray()
            : items.stream()
                .mapToInt(
                    item -> JsonKeys.position(source, item, new NameIndex(factorNames), "a factor"))
                .toArray();
    if (owners.length != controls.size()
        || IntStream.range(0, owners.length)
            .anyMatch(
                f ->
                    owners[f] > f
                        || owners[owners[f]] != owners[f]
                        || !controls.get(f).equals(controls.get(owners[f])))) {
      throw source.fault(given.line(), expected);
    }
    return owners;
  }

  /**
   * One array in place of a list of one would be read as many small ones, and blamed for their
   * shapes.
   */
  private void requireLists() {
    boolean usualAxes =
        keys.get("A_dependencies") instanceof JsonValue.Nothing
            && keys.get("B_dependencies") instanceof JsonValue.Nothing;
    int factors = items("B").size();
    boolean fits =
        items("A").stream()
            .allMatch(
                item ->
                    !(item instanceof NumberArray array) || array.shape().length == factors + 1);
    for (String key : List.of("B", "A")) {
      if (usualAxes && !fits && sumsToOneAcross(items(key))) {
        throw source.fault(
            keys.get(key).line(),
            key
                + " is one array, but must be a list with an array for each "
                + (key.equals("A") ? "modality" : "factor")
                + ". Put another [ ] around it");
      }
    }
  }

  private static boolean sumsToOneAcross(List<JsonValue> items) {
    List<NumberArray> rows =
        items.stream().filter(NumberArray.class::isInstance).map(NumberArray.class::cast).toList();
    if (rows.size() < 2 || rows.stream().anyMatch(row -> row.size() != rows.get(0).size())) {
      return false;
    }
    return IntStream.range(0, rows.get(0).size())
        .allMatch(
            i ->
                Rounding.explains(
                    rows.stream().mapToDouble(row -> row.get(i)).sum(), rows.size(), 2));
  }

  private int count(String key, String owner) {
    String listed = items(key).isEmpty() ? "p" + key : key;
    int count = items(listed).size();
    if (count == 0) {
      throw source.fault(
          keys.get(key).line(), key + " is missing. It is a list with an array for each " + owner);
    } else if (count > Source.MOST_VARIABLES) {
      throw source.fault(
          keys.get(listed).line(),
          listed
              + " has "
              + Numbers.count(count, "array")
              + ", one for each "
              + owner
              + ", and the limit is "
              + Numbers.count(Source.MOST_VARIABLES));
    }
    return count;
  }

  private List<JsonValue> items(String key) {
    String expected = key + " is a list of lists, even if it holds only one: [[...], ...]";
    List<JsonValue> items = JsonKeys.items(source, keys.get(key), expected);
    for (JsonValue item : items) {
      if (item instanceof JsonValue.Word || item instanceof JsonValue.Members) {
        throw source.fault(item.line(), expected);
      }
    }
    return items;
  }

  private List<JsonValue> oneEach(String key, boolean byModality) {
    List<JsonValue> items = items(key);
    List<String> owners = byModality ? modalityNames : factorNames;
    if (!items.isEmpty() && items.size() != owners.size()) {
      throw source.fault(
          keys.get(key).line(),
          key
              + " has "
              + Numbers.count(items.size(), "item")
              + ", but needs one for each "
              + (byModality ? "modality in A" : "factor in B")
              + " ("
              + Names.list(owners)
              + "). Write null for one that is left out");
    }
    return items;
  }

  private List<int[]> dependencies(String key, boolean byModality) {
    List<JsonValue> lists = oneEach(key, byModality);
    NameIndex factors = new NameIndex(factorNames);
    List<int[]> all = new ArrayList<>();
    for (int i = 0; i < (byModality ? modalityNames : factorNames).size(); i++) {
      if (i < lists.size() && lists.get(i) instanceof JsonValue.Items list) {
        int[] members =
            list.items().stream()
                .mapToInt(item -> JsonKeys.position(source, item, factors, "a factor"))
                .toArray();
        if (Arrays.stream(members).distinct().count() < members.length) {
          throw source.fault(list.line(), key + "[" + i + "] lists the same factor twice");
        }
        all.add(members);
      } else {
        all.add(
            byModality
                ? IntStream.range(0, factors.size()).toArray()
                : key.contains("new") || key.startsWith("D") ? new int[0] : new int[] {i});
      }
    }
    return all;
  }

  /** The array that gives an A or a B its shape. */
  private NumberArray defining(String key, int owner) {
    NumberArray counts = array("p" + key, owner);
    NumberArray array = counts != null ? counts : array(key, owner);
    if (array == null) {
      String name = key + "[" + (key.equals("A") ? modalityNames : factorNames).get(owner) + "]";
      throw source.fault(
          keys.get(key).line(), name + " is missing. Give it, or its counts in p" + key);
    }
    return array;
  }

  /** Where B disagrees with itself D is asked, so that the blame falls on the array at fault. */
  private int stateCount(int factor, int[] dependencies) {
    int[] shape = defining("B", factor).shape();
    int own = 1 + Arrays.stream(dependencies).boxed().toList().indexOf(factor);
    if (own >= shape.length || shape[own] == shape[0]) {
      return shape[0];
    }
    NumberArray start = array(array("D", factor) != null ? "D" : "pD", factor);
    boolean controlFirst = shape.length == 3 && shape[1] == shape[2];
    return start != null && start.shape().length == 1 ? start.size() : shape[controlFirst ? 1 : 0];
  }

  /** The length of the axis that the known lengths leave over, wherever it has been put. */
  private static int freeAxis(int[] shape, List<Integer> known, int usualAxis) {
    List<Integer> left = new ArrayList<>(Arrays.stream(shape).boxed().toList());
    known.forEach(left::remove);
    return left.size() == 1 ? left.get(0) : shape[usualAxis];
  }

  private static List<Integer> sizes(List<Variable> factors, int[] members) {
    return new ArrayList<>(Arrays.stream(members).mapToObj(f -> factors.get(f).size()).toList());
  }

  private Variable variable(String key, String name, List<String> values, int size) {
    return source.at(
        labels.line(key),
        () -> values.isEmpty() ? source.numbered(name, size) : source.variable(name, values));
  }
}

package umwelt.formats.json;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.source.NameIndex;
import umwelt.formats.source.Source;
import umwelt.model.Endings;
import umwelt.model.GenerativeModel;
import umwelt.model.Numbers;
import umwelt.model.Structure;
import umwelt.model.Table;
import umwelt.model.Task;
import umwelt.model.Variable;

/** Reads model.json, whose arrays are laid out as pymdp's are. */
public final class ModelJsonReader {
  private static final String ENDINGS = "endings";
  static final List<String> TABLES =
      List.of("A", "B", "C", "D", "K", "pA", "pB", "pD", "pK", "waiting_B");
  public static final List<String> KEYS =
      Stream.concat(
              TABLES.stream(),
              Stream.of(
                  "A_dependencies",
                  "B_dependencies",
                  "B_new_dependencies",
                  "D_dependencies",
                  "K_dependencies",
                  "K_new_dependencies",
                  "same_control",
                  "labels",
                  "unobserved",
                  ENDINGS,
                  JsonHabits.COUNTS,
                  JsonHabits.POLICIES))
          .toList();

  /** What a pymdp agent holds beside its model. */
  private static final Map<String, String> IN_THE_SCENARIO =
      Map.of(
          "e",
          "planning.habits, or planning.policies with weights,",
          "h",
          "planning.inductive.goals",
          "policies",
          "planning.policies",
          "policy_len",
          "planning.horizon",
          "gamma",
          "planning.precision",
          "alpha",
          "planning.action-precision",
          "lr_pa",
          "learning.rates.A",
          "lr_pb",
          "learning.rates.B",
          "lr_pd",
          "learning.rates.D");

  private final Source source;
  private final JsonLayout layout;
  private final Structure structure;

  private ModelJsonReader(Source source, JsonKeys keys) {
    this.source = source;
    layout = new JsonLayout(source, keys);
    structure = layout.structure();
  }

  public static GenerativeModel read(Source source, String text) {
    JsonValue file =
        JsonReader.read(source, text, Stream.concat(TABLES.stream(), Stream.of(ENDINGS)).toList());
    for (JsonValue.Member member :
        file instanceof JsonValue.Members object ? object.members() : List.<JsonValue.Member>of()) {
      String place = IN_THE_SCENARIO.get(member.key().toLowerCase(Locale.ROOT));
      if (place != null) {
        throw source.fault(
            member.line(),
            member.key()
                + " is not part of a model file. Set populations.NAME."
                + place
                + " in the scenario");
      }
    }
    JsonKeys keys = new JsonKeys(source, file, new NameIndex(KEYS), "a key of a model");
    GenerativeModel model = new ModelJsonReader(source, keys).model();
    List<String> names = model.structure().modalities().stream().map(Variable::name).toList();
    for (JsonValue item :
        JsonKeys.items(source, keys.get("unobserved"), "expected a list of modalities")) {
      int modality = JsonKeys.position(source, item, new NameIndex(names), "a modality");
      model = model.withUnobserved(names.get(modality));
    }
    model =
        model.withTask(
            model.task().withHabits(JsonHabits.read(source, keys, model.structure()).orElse(null)));
    return keys.get(ENDINGS) instanceof JsonValue.Nothing
        ? model
        : model.withTask(
            model.task().withEndings(endings(source, keys.get(ENDINGS), model.structure())));
  }

  private static Endings endings(Source source, JsonValue given, Structure structure) {
    String expected =
        "endings needs two arrays of counts over [joint state, action]: the arrivals that went on,"
            + " and those that ended the episode";
    List<JsonValue> items = JsonKeys.items(source, given, expected);
    int[] shape = {(int) structure.everything().states(), structure.actions()};
    List<double[]> counts = new ArrayList<>();
    for (JsonValue item : items) {
      if (item instanceof NumberArray array && Endings.fit(structure)) {
        array.requireRegular(ENDINGS);
        array.requireNumbers(index -> ENDINGS);
        double[] values = IntStream.range(0, array.size()).mapToDouble(array::get).toArray();
        if (Arrays.equals(array.shape(), shape)
            && Arrays.stream(values).allMatch(count -> count >= 0 && count < 1e300)) {
          counts.add(values);
        }
      }
    }
    if (items.size() != 2 || counts.size() != 2) {
      throw source.fault(given.line(), expected);
    }
    return new Endings(structure.actions(), counts.get(0), counts.get(1));
  }

  private GenerativeModel model() {
    Table[] tables = new Table[structure.slots()];
    Table[] counts = new Table[structure.slots()];
    for (int slot = 0; slot < tables.length; slot++) {
      NumberArray prior = array("p", slot);
      if (prior == null) {
        tables[slot] = table(slot);
      } else {
        counts[slot] = counts(slot, prior);
        tables[slot] = counts[slot].normalised();
      }
    }
    Map<Integer, Table> waiting = new HashMap<>();
    for (int f = 0; f < structure.factorCount(); f++) {
      NumberArray array = array("waiting_", structure.slotB(f));
      if (array != null) {
        waiting.put(
            f,
            source.at(
                array.line(),
                new JsonTable(source, structure, structure.slotB(f), array, false)::probabilities));
      }
    }
    GenerativeModel model =
        GenerativeModel.of(structure, tables).withTask(Task.PLAIN.withWaiting(waiting));
    for (int slot = 0; slot < tables.length; slot++) {
      model = counts[slot] == null ? model : model.withCounts(slot, counts[slot]);
    }
    long values = structure.modalities().stream().mapToLong(Variable::size).sum();
    for (int m = 0; m < structure.modalityCount(); m++) {
      NumberArray preferences = layout.array("C", m);
      if (preferences != null) {
        // Each call to prefer normalises the preferences of every modality again.
        values += preferences.size();
        source.spend(2 * values);
        model = prefer(model, structure.modalities().get(m), preferences);
      }
    }
    return model;
  }

  private @Nullable NumberArray array(String prefix, int slot) {
    return layout.array(prefix + structure.kind(slot), structure.owner(slot));
  }

  private Table table(int slot) {
    NumberArray array = array("", slot);
    if (array == null) {
      int states = structure.rows(slot).size();
      return Table.flat(states, structure.columns(slot), 1.0 / states);
    }
    return source.at(
        array.line(), new JsonTable(source, structure, slot, array, false)::probabilities);
  }

  private Table counts(int slot, NumberArray array) {
    Table counts =
        source.at(array.line(), new JsonTable(source, structure, slot, array, true)::entries);
    source.reserve(16L * counts.listed() + 32L * counts.columns());
    for (int column = 0; column < counts.columns(); column++) {
      double sum = counts.sum(column);
      if (!(sum > 0 && sum < 1e300)) {
        throw source.fault(
            array.lineOf(column),
            "p"
                + structure.describe(slot, column)
                + (sum > 0 ? " has counts too large to add up" : " has no count above 0"));
      }
    }
    return counts;
  }

  private GenerativeModel prefer(GenerativeModel model, Variable modality, NumberArray array) {
    String name = "C[" + modality.name() + "]";
    int[] shape = array.shape();
    if (shape.length > 2 || shape[0] != modality.size()) {
      array.requireNumbers(index -> name);
      boolean transposed = shape.length == 2 && shape[1] == modality.size();
      throw source.fault(
          array.line(),
          name
              + " has shape "
              + Arrays.toString(shape)
              + ", but needs [outcome] or [outcome, step], with "
              + Numbers.count(modality.size(), "outcome")
              + (transposed ? ". Its axes seem to be transposed" : array.commaAdvice()));
    }
    int steps = array.size() / shape[0];
    array.requireNumbers(index -> name + " entry " + modality.label(index / steps));
    return source.at(
        array.line(),
        () -> {
          source.reserve(steps * (100 + 32L * shape[0]));
          double[][] byStep = new double[steps][shape[0]];
          for (int index = 0; index < array.size(); index++) {
            byStep[index % steps][index / steps] = array.get(index);
          }
          return model.prefer(modality.name(), byStep);
        });
  }
}

package umwelt.fitting.data;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.model.GenerativeModel;
import umwelt.model.Names;
import umwelt.model.Variable;
import umwelt.scenario.Experiment;
import umwelt.scenario.files.Section;
import umwelt.scenario.text.Tree;

/** A scenario's {@code data} section: what a laboratory calls each column and each value. */
public final class DataLayout {
  static final String PARTICIPANT = "participant";
  static final String EPISODE = "episode";
  static final String STEP = "step";
  static final String ACTION = "action";
  static final String PAYOFF = "payoff";

  private static final List<String> OWN_COLUMNS =
      List.of(PARTICIPANT, EPISODE, STEP, ACTION, PAYOFF);
  private static final List<String> USUAL_MISSING =
      List.of("", "na", "nan", "n/a", "#n/a", "<na>", "null");

  /** What is left out when a choice is missing. */
  enum TrialUnit {
    EPISODE,
    STEP
  }

  final GenerativeModel world;
  final TrialUnit trial;
  final DataFiles files;
  final @Nullable String sheet;
  final List<RowFilter> rows = new ArrayList<>();

  /** The columns that hold the actions on offer. */
  final List<String> allowed = new ArrayList<>();

  /** The values of a {@link DataRow}'s step that follow the choice in their row. */
  final BitSet after = new BitSet();

  private final boolean saysWhatFollows;

  private final Map<String, List<String>> columns = new HashMap<>();
  private final Map<Integer, Codes> codes = new HashMap<>();
  private final Set<String> missing = new HashSet<>(USUAL_MISSING);
  private final Set<Integer> unrecorded = new HashSet<>();

  DataLayout(Experiment experiment) {
    Section data = experiment.dataSection();
    world = experiment.condition(0).schedule().first().model();
    data.allowOnly(
        Stream.concat(
                Stream.of(
                    "columns",
                    "codes",
                    "missing",
                    "unrecorded",
                    "trial",
                    "rows",
                    "after",
                    "allowed",
                    "files",
                    "sheet"),
                StudyDesign.KEYS.stream())
            .toList());
    List<String> modalities = world.modalities().stream().map(Variable::name).toList();
    readColumns(data.inside("columns"), modalities);
    Section coded = data.inside("codes");
    List<String> variables =
        Stream.concat(Stream.of(ACTION), modalities.stream().map(DataLayout::columnOf)).toList();
    for (String key : coded.keys()) {
      int found =
          coded.placed(key, () -> Names.require(key, variables, "the action or a modality"));
      List<String> labels =
          found == 0 ? world.actions() : world.modalities().get(found - 1).values();
      codes.put(
          found == 0 ? DataRow.ACTION : DataRow.OUTCOMES + found - 1,
          new Codes(variables.get(found), labels, coded, key));
    }
    texts(data, "missing").forEach(text -> missing.add(Codes.normal(text)));
    for (String name : texts(data, "unrecorded")) {
      unrecorded.add(
          data.placed("unrecorded", () -> Names.require(name, modalities, "a modality")));
    }
    trial = data.has("trial") ? data.keyword("trial", TrialUnit.class) : TrialUnit.EPISODE;
    files = new DataFiles(data.has("files") ? data.text("files") : "");
    sheet = data.has("sheet") ? data.text("sheet") : null;
    allowed.addAll(texts(data, "allowed"));
    if (data.has("rows") && !data.isSection("rows")) {
      throw data.fault("rows", "must give columns and their values, as in { task = choice }");
    }
    readRows(data.inside("rows"), "");
    saysWhatFollows = data.has("after");
    List<String> values = Stream.concat(Stream.of(PAYOFF), variables.stream().skip(1)).toList();
    for (String name : texts(data, "after")) {
      // A payoff is an outcome too, so it follows the choice whenever a modality does.
      after.set(DataRow.PAYOFF);
      after.set(
          DataRow.PAYOFF
              + data.placed("after", () -> Names.require(name, values, "a modality or payoff")));
    }
  }

  /** That of a run's own steps.csv, whatever the scenario says of other files. */
  DataLayout(GenerativeModel world) {
    this.world = world;
    trial = TrialUnit.EPISODE;
    files = new DataFiles("");
    sheet = null;
    saysWhatFollows = false;
    missing.retainAll(Set.of(""));
  }

  /** Refuses a section that does not suit the scenario's world. */
  public static void check(Experiment experiment) {
    DataLayout unused = new DataLayout(experiment);
    StudyDesign unusedDesign = new StudyDesign(experiment);
  }

  /** Our name for a modality's column. */
  static String columnOf(String modality) {
    return Names.find(modality, OWN_COLUMNS) >= 0 ? "observed_" + modality : modality;
  }

  /**
   * The file's names for one of our columns. Several make up a participant or an episode together,
   * and otherwise stand for the steps.
   */
  List<String> columns(String ours) {
    return columns.getOrDefault(ours, List.of(ours));
  }

  boolean names(String ours) {
    return columns.containsKey(ours);
  }

  /** Our name for one of the values of a {@link DataRow}'s step. */
  String nameOfValue(int index) {
    return index < DataRow.OUTCOMES
        ? (index == DataRow.ACTION ? ACTION : PAYOFF)
        : columnOf(world.modalities().get(index - DataRow.OUTCOMES).name());
  }

  /** Those of the action or a modality, by its place among the values of a step. */
  Codes codes(int index) {
    return codes.computeIfAbsent(
        index,
        absent ->
            new Codes(
                nameOfValue(index),
                index == DataRow.ACTION
                    ? world.actions()
                    : world.modalities().get(index - DataRow.OUTCOMES).values()));
  }

  /** Whether data.after is set, even to no modality. */
  boolean saysWhatFollows() {
    return saysWhatFollows;
  }

  static boolean isUsuallyMissing(String cell) {
    return USUAL_MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  boolean isMissing(String cell) {
    return missing.contains(Codes.normal(cell));
  }

  boolean isUnrecorded(int modality) {
    return unrecorded.contains(modality);
  }

  /** A value, or each value of a list. */
  static List<String> texts(Section section, String key) {
    Tree value = section.tree().get(key);
    List<Tree> items =
        section.isList(key) ? value.items() : section.has(key) ? List.of(value) : List.of();
    if (items.stream().anyMatch(item -> !item.is(Tree.Kind.TEXT))) {
      throw section.fault(key, "must be a value, or a list of values, as in [1, 2]");
    }
    return items.stream().map(Tree::unquoted).toList();
  }

  /** A column's name may hold dots, which a scenario takes for sections. */
  private void readRows(Section section, String prefix) {
    for (String key : section.keys()) {
      if (section.isSection(key)) {
        readRows(section.inside(key), prefix + key + ".");
      } else if (texts(section, key).isEmpty()) {
        throw section.fault(key, "needs at least one value");
      } else {
        rows.add(new RowFilter(prefix + key, texts(section, key)));
      }
    }
  }

  private void readColumns(Section section, List<String> modalities) {
    List<String> ours =
        Stream.concat(OWN_COLUMNS.stream(), modalities.stream().map(DataLayout::columnOf)).toList();
    for (String key : section.keys()) {
      List<String> theirs = texts(section, key);
      if (Names.find(key, ours) < 0 && theirs.size() == 1 && Names.find(theirs.get(0), ours) >= 0) {
        throw section.fault(key, "our name comes first. Write " + theirs.get(0) + " = " + key);
      }
      String name =
          ours.get(section.placed(key, () -> Names.require(key, ours, "one of our columns")));
      if (theirs.isEmpty() || (theirs.size() > 1 && name.equals(STEP))) {
        throw section.fault(key, "needs the name of one column");
      }
      columns.put(name, theirs);
    }
  }
}

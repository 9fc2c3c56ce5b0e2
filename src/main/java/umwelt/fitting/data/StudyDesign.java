package umwelt.fitting.data;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import umwelt.formats.source.Numerals;
import umwelt.model.Names;
import umwelt.scenario.Experiment;
import umwelt.scenario.files.Section;

/** The keys of {@code data} that say how a study is built, and what is to be asked of it. */
public final class StudyDesign {
  static final List<String> KEYS =
      List.of(
          "session",
          "restart",
          "condition",
          "by-condition",
          "difference-sd",
          "group",
          "covariates",
          "reference",
          "keep",
          "held-out",
          "predictions",
          "simulate");

  /** In place of a column for the session. */
  static final String FILES = "files";

  private static final int FEWEST_PREDICTIONS = 20;

  public final Section section;

  /** The column of each; empty if there is none. */
  public final String session;

  public final String condition;

  /** Whether learning starts again with each session. */
  public final boolean restarts;

  /** Whether the prior is learned from the group. */
  public final boolean asGroup;

  public final List<String> covariates;

  /** Whether each session is held out in turn. */
  public final boolean holdsOutSessions;

  /** The share of each participant's last choices that is held out instead, or 0. */
  public final double heldOutShare;

  /** How many agents are drawn for each participant and model. */
  public final int predictions;

  private final List<String> keep;

  public StudyDesign(Experiment experiment) {
    section = experiment.dataSection();
    session = section.has("session") ? section.text("session") : "";
    condition = section.has("condition") ? section.text("condition") : "";
    restarts = !session.isEmpty() && (!section.has("restart") || section.flag("restart"));
    covariates = texts("covariates");
    asGroup = section.has("group") ? section.flag("group") : !covariates.isEmpty();
    keep = texts("keep");
    holdsOutSessions = section.has("held-out") && section.text("held-out").matches("(?i)sessions?");
    heldOutShare = section.has("held-out") && !holdsOutSessions ? share() : 0;
    predictions = section.has("predictions") ? section.integer("predictions", 0, 2_000) : 0;
    if (holdsOutSessions && session.isEmpty()) {
      throw section.fault(
          "held-out",
          "there are no sessions. Name their column with data.session, or give a share of the last trials, such as 0.25");
    } else if (predictions > 0 && predictions < FEWEST_PREDICTIONS) {
      throw section.fault(
          "predictions",
          "a 95% band needs at least " + FEWEST_PREDICTIONS + " agents for each participant");
    }
    List<String> categories =
        Stream.concat(covariates.stream(), Stream.of(condition))
            .filter(name -> !name.isEmpty())
            .toList();
    for (String key : section.inside("reference").keys()) {
      section
          .inside("reference")
          .placed(key, () -> Names.require(key, categories, "a covariate or the condition"));
    }
  }

  /** Those of its keys that can have no effect. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    BiConsumer<String, String> idle =
        (key, reason) -> {
          if (section.has(key)) {
            warnings.add("data." + key + " has no effect, because " + reason);
          }
        };
    if (session.isEmpty()) {
      idle.accept("restart", "there are no sessions. Name their column with data.session");
    }
    if (condition.isEmpty()) {
      Stream.of("by-condition", "difference-sd")
          .forEach(
              key ->
                  idle.accept(key, "there is no condition. Name its column with data.condition"));
    }
    if (!asGroup && !covariates.isEmpty()) {
      idle.accept("covariates", "data.group is false");
    }
    return warnings;
  }

  /** A key's value, or each value of its list. */
  public List<String> texts(String key) {
    return DataLayout.texts(section, key).stream().distinct().toList();
  }

  /** The same within another section, spelt as the cells of the data are. */
  public static List<String> values(Section holder, String key) {
    return DataLayout.texts(holder, key).stream().map(Codes::spelt).toList();
  }

  /** A category's levels. The reference comes first, and the others in their natural order. */
  public List<String> levels(String name, Stream<String> cells) {
    List<String> levels =
        new ArrayList<>(cells.distinct().sorted(Comparator.comparing(NaturalOrder::key)).toList());
    if (hasReference(name)) {
      Section references = section.inside("reference");
      String key = references.keys().get(Names.find(name, references.keys()));
      levels.add(
          0,
          levels.remove(
              (int)
                  references.placed(
                      key,
                      () ->
                          Names.require(
                              Codes.spelt(references.text(key)), levels, "a value of " + name))));
    }
    return List.copyOf(levels);
  }

  public boolean hasReference(String name) {
    return Names.find(name, section.inside("reference").keys()) >= 0;
  }

  /** The columns of the data that trials.csv repeats. */
  List<String> keptColumns() {
    return Stream.concat(Stream.of(session.equals(FILES) ? "" : session, condition), keep.stream())
        .filter(name -> !name.isEmpty())
        .distinct()
        .toList();
  }

  private double share() {
    double share = Numerals.parseOrNaN(section.text("held-out"));
    if (!(share > 0 && share < 1)) {
      throw section.fault(
          "held-out",
          "must be sessions, or the share of the last trials, above 0 and below 1, not "
              + section.text("held-out"));
    }
    return share;
  }
}

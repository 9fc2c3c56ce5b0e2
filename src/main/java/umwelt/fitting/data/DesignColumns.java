package umwelt.fitting.data;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.model.BadInputException;

/** Reads what a {@link StudyDesign} asks of the rows: sessions, conditions and covariates. */
final class DesignColumns {
  final StudyDesign design;

  /** Those of a {@link DataRow}'s further cells: the kept columns, and then the covariates. */
  final List<String> names;

  private final @Nullable CovariateTable table;
  private final int kept;

  DesignColumns(StudyDesign design, @Nullable CovariateTable table) {
    this.design = design;
    this.table = table;
    kept = design.keptColumns().size();
    names =
        Stream.concat(
                design.keptColumns().stream(),
                design.covariates.stream().filter(name -> !isInTable(name)))
            .distinct()
            .toList();
  }

  /** The key that asks for one of the columns. */
  String keyOf(String name) {
    return name.equals(design.session)
        ? "session"
        : name.equals(design.condition)
            ? "condition"
            : design.covariates.contains(name) && !isInTable(name) ? "covariates" : "keep";
  }

  /** Empty where there are no sessions. */
  String session(DataRow row) {
    return design.session.equals(StudyDesign.FILES)
        ? row.origin.file()
        : required(row, design.session);
  }

  /** That of an episode's rows; empty where there are no conditions. */
  String condition(List<DataRow> rows) {
    String condition = "";
    for (DataRow row : rows) {
      String own = row.hasChoice() ? required(row, design.condition) : condition;
      if (!condition.isEmpty() && !own.equals(condition)) {
        throw new BadInputException(
            row.place()
                + ": "
                + design.condition
                + " changes from "
                + condition
                + " to "
                + own
                + " within an episode. Settings can change only between episodes, so make each trial or each block one");
      }
      condition = own;
    }
    return condition;
  }

  List<String> keptCells(DataRow row) {
    return row.further.subList(0, kept);
  }

  /** One participant's, in the order of data.covariates. */
  List<String> covariates(String participant, List<DataRow> rows) {
    List<String> values = new ArrayList<>();
    for (String name : design.covariates) {
      CovariateTable holder = isInTable(name) ? table : null;
      String value =
          holder != null ? holder.value(participant, name) : inRows(name, participant, rows);
      if (value.isEmpty()) {
        throw new BadInputException(
            (holder != null ? holder.name() : rows.get(0).place())
                + ": participant "
                + participant
                + " has no value of the covariate "
                + name
                + ". Give one, or leave the participant out of the data");
      }
      values.add(value);
    }
    return values;
  }

  private String inRows(String name, String participant, List<DataRow> rows) {
    String value = "";
    for (DataRow row : rows) {
      String own = row.further.get(names.indexOf(name));
      if (!value.isEmpty() && !own.isEmpty() && !own.equals(value)) {
        throw new BadInputException(
            row.place()
                + ": "
                + participant
                + " has "
                + name
                + " = "
                + own
                + " here, and "
                + value
                + " earlier. A covariate has one value for each participant. For what changes within one, use data.condition");
      }
      value = own.isEmpty() ? value : own;
    }
    return value;
  }

  private boolean isInTable(String covariate) {
    return table != null && table.has(covariate);
  }

  private String required(DataRow row, String name) {
    String cell = name.isEmpty() ? "" : row.further.get(names.indexOf(name));
    if (!name.isEmpty() && cell.isEmpty() && row.hasChoice()) {
      throw new BadInputException(
          row.place()
              + ": "
              + name
              + " has no value here, and data."
              + keyOf(name)
              + " needs one for every choice");
    }
    return cell;
  }
}

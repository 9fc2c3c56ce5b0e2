package umwelt.fitting.data;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import umwelt.formats.source.Numerals;
import umwelt.model.BadInputException;
import umwelt.model.Names;
import umwelt.model.Variable;
import umwelt.scenario.files.Section;

/**
 * Finds the action or the outcome that a cell stands for. A number is never taken for a position.
 */
final class Codes {
  private static final Pattern DECIMAL =
      Pattern.compile(
          "[-+]?(?:[0-9]{1,30}(?:[.,][0-9]{0,30})?|[.,][0-9]{1,30})(?:e[-+]?[0-9]{1,2})?");

  private final String variable;
  private final List<String> labels;
  private final Map<String, Integer> given = new LinkedHashMap<>();
  private final Map<String, Integer> known = new HashMap<>();

  /** For cells that hold the labels themselves. */
  Codes(String variable, List<String> labels) {
    this.variable = variable;
    this.labels = labels;
  }

  /** The section is LABEL = code. It may be the other way round if no key is a label. */
  Codes(String variable, List<String> labels, Section parent, String key) {
    this(variable, labels);
    if (!parent.isSection(key)) {
      throw parent.fault(key, "must give each label its code, as in { " + labels.get(0) + " = 1 }");
    }
    Section section = parent.inside(key);
    boolean reversed =
        section.keys().stream()
            .allMatch(
                name ->
                    Names.find(name, labels) < 0
                        && DataLayout.texts(section, name).size() == 1
                        && Names.find(DataLayout.texts(section, name).get(0), labels) >= 0);
    for (String name : section.keys()) {
      List<String> values = DataLayout.texts(section, name);
      int label =
          section.placed(
              name,
              () ->
                  Names.require(reversed ? values.get(0) : name, labels, "a label of " + variable));
      for (String code : reversed ? List.of(name) : values) {
        Integer other = given.put(normal(code), label);
        if (other != null && other != label) {
          throw section.fault(
              name, "the code " + code + " stands for " + labels.get(other) + " too");
        }
      }
    }
  }

  /** The same text for cells that mean the same, such as 1, 1.0 and 1,0, or Left and left. */
  static String normal(String cell) {
    String text = cell.strip().toLowerCase(Locale.ROOT).replace('−', '-');
    return DECIMAL.matcher(text).matches()
        ? new BigDecimal(text.replace(',', '.')).stripTrailingZeros().toPlainString()
        : text;
  }

  /** Whether the cell is a code or a label. That wins over its being a mark for a missing value. */
  boolean knows(String cell) {
    return find(cell) >= 0;
  }

  int require(String cell) {
    int found = find(cell);
    if (found >= 0) {
      return found;
    }
    String orMissing =
        " If it marks a missed trial, add it to data.missing. If this row is no trial, pick the trials with data.rows { COLUMN = VALUE }";
    if (!given.isEmpty()) {
      throw new BadInputException(
          "\""
              + cell
              + "\" is not among data.codes."
              + variable
              + ", which has "
              + Names.list(given.keySet())
              + "."
              + orMissing);
    }
    throw new BadInputException(
        "\""
            + cell
            + "\" is not a label of "
            + variable
            + ". "
            + Names.advice(cell, labels)
            + " "
            + codesAdvice()
            + "."
            + orMissing);
  }

  /**
   * Whether the labels are 0, 1, 2 and so on, so that a file which counts from 1 would be misread.
   */
  boolean countsFromZero() {
    return given.isEmpty()
        && labels.size() > 1
        && labels.equals(Variable.numbered("", labels.size()).values());
  }

  String codesAdvice() {
    return "Say what each code stands for: data.codes."
        + variable
        + " { "
        + labels.stream().limit(3).map(label -> label + " = CODE").collect(Collectors.joining(", "))
        + (labels.size() > 3 ? ", … }" : " }");
  }

  private int find(String cell) {
    return known.computeIfAbsent(
        cell,
        text -> {
          String code = normal(text);
          if (given.containsKey(code)) {
            return given.get(code);
          } else if (text.isEmpty() || (!given.isEmpty() && DECIMAL.matcher(code).matches())) {
            return -1;
          }
          int exact = Names.find(text, labels);
          List<String> alike = labels.stream().map(Codes::normal).toList();
          return exact >= 0 || alike.indexOf(code) != alike.lastIndexOf(code)
              ? exact
              : alike.indexOf(code);
        });
  }

  /** A number without needless digits. Any other text stays as it is. */
  static String spelt(String text) {
    return Double.isFinite(Numerals.parseOrNaN(text))
        ? new BigDecimal(NumberOutput.toString(Numerals.parse(text), true))
            .stripTrailingZeros()
            .toPlainString()
        : text;
  }
}

package umwelt.world.rules.plain;

import static java.lang.Double.NaN;
import static java.lang.Double.isNaN;

import java.util.ArrayList;
import java.util.List;

/**
 * A variable with its rules.
 *
 * @param kind factor, number, modality, or empty for what needs no declaration
 * @param labels empty for a number. Labels that are numbers count from 0, so each is its own
 *     position
 * @param role the only one that has it, or −1
 */
record PlainVariable(
    String name,
    String kind,
    List<String> labels,
    boolean shared,
    boolean lasting,
    int role,
    List<PlainRule> starts,
    List<PlainRule> becomes,
    List<PlainRule> is) {
  PlainVariable(
      String name, String kind, List<String> labels, boolean shared, boolean lasting, int role) {
    this(
        name,
        kind,
        labels,
        shared,
        lasting,
        role,
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>());
  }

  String declaration() {
    return kind.isEmpty()
        ? ""
        : (shared ? "shared " : "")
            + (lasting ? "lasting " : "")
            + kind
            + " "
            + name
            + (labels.isEmpty() ? "" : ": " + String.join(", ", labels));
  }

  double start(int ownRole, View view) {
    double value = PlainRule.apply(starts, ownRole, labels.size(), view);
    return !isNaN(value) ? value : labels.isEmpty() ? 0 : view.dice().below(labels.size());
  }

  double move(int ownRole, View view) {
    double value = PlainRule.apply(becomes, ownRole, labels.size(), view);
    return isNaN(value) ? view.past().value(name, view) : value;
  }

  double show(int ownRole, View view) {
    double value = PlainRule.apply(is, ownRole, labels.size(), view);
    return Double.isFinite(value) ? value : labels.isEmpty() ? 0 : NaN;
  }
}

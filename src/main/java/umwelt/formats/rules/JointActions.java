package umwelt.formats.rules;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.syntax.Declarations;
import umwelt.formats.rules.syntax.Declarations.ActionList;
import umwelt.model.Numbers;
import umwelt.model.Structure;

/** The actions of a world's roles. A role with several lists of actions chooses one from each. */
final class JointActions {
  private static final String NO_CHOICE = "wait";

  private final List<List<String>> byRole = new ArrayList<>();

  /** By the label of each joint action: the label that it gives each control. */
  private final Map<String, Map<Declared, String>> all = new LinkedHashMap<>();

  JointActions(Declarations declarations) {
    for (int role = 0; role < Math.max(1, declarations.roles().size()); role++) {
      List<Map<Declared, String>> choices = List.of(Map.of());
      for (ActionList list : declarations.actions()) {
        if (list.role() == role || list.role() == Declarations.EVERY_ROLE) {
          if ((long) choices.size() * list.labels().size() + all.size() > Structure.MOST_ACTIONS) {
            throw declarations
                .source()
                .fault(
                    list.line(),
                    "the actions combine into more than "
                        + Numbers.count(Structure.MOST_ACTIONS)
                        + ". Use fewer lists of them");
          }
          choices =
              choices.stream()
                  .flatMap(
                      chosen ->
                          list.labels().stream().map(label -> with(chosen, list.control(), label)))
                  .toList();
        }
      }
      declarations.source().spend(20L * choices.size());
      byRole.add(choices.stream().map(this::add).toList());
    }
  }

  List<String> labels() {
    return List.copyOf(all.keySet());
  }

  List<String> of(int role) {
    return byRole.get(role);
  }

  /** For each control, its value in each joint action. */
  Map<Declared, double[]> controls() {
    Map<Declared, double[]> values = new LinkedHashMap<>();
    all.values().stream()
        .flatMap(chosen -> chosen.keySet().stream())
        .distinct()
        .forEach(
            control ->
                values.put(
                    control,
                    all.values().stream()
                        .mapToDouble(
                            chosen ->
                                chosen.containsKey(control)
                                    ? control.labels().find(chosen.get(control))
                                    : Double.NaN)
                        .toArray()));
    return values;
  }

  private String add(Map<Declared, String> chosen) {
    String label = chosen.isEmpty() ? NO_CHOICE : String.join("+", chosen.values());
    all.computeIfAbsent(label, unseen -> new LinkedHashMap<>()).putAll(chosen);
    return label;
  }

  private static Map<Declared, String> with(
      Map<Declared, String> chosen, Declared control, String label) {
    Map<Declared, String> more = new LinkedHashMap<>(chosen);
    more.put(control, label);
    return more;
  }
}

package umwelt.world.rules;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.execution.Measure;
import umwelt.formats.rules.execution.MeasureTotals;
import umwelt.world.shared.Role;
import umwelt.world.shared.StateColumn;

/** The state of a rule world, as a playback shows it. */
final class StateColumns {
  private StateColumns() {}

  static List<StateColumn> of(RuleWorld world, Frame frame, SeatRoles roles, MeasureTotals totals) {
    List<StateColumn> columns = new ArrayList<>();
    if (world.roles().size() > 1) {
      columns.add(
          new StateColumn(
              "role",
              StateColumn.Owner.AGENT,
              world.roles().stream().map(Role::name).toList(),
              Arrays.stream(roles.ofLiving()).asDoubleStream().toArray()));
    }
    for (Declared variable : world.rules.rules().variables()) {
      boolean declared =
          (variable.sort() == Declared.Sort.FACTOR || variable.sort() == Declared.Sort.NUMBER)
              && !variable.isPosition()
              && !world.rules.internals().containsValue(variable);
      if (declared) {
        StateColumn.Owner owner =
            variable.isOfCells()
                ? StateColumn.Owner.CELL
                : variable.isShared() ? StateColumn.Owner.WORLD : StateColumn.Owner.AGENT;
        columns.add(
            new StateColumn(
                variable.name(), owner, variable.labels().names(), frame.column(variable)));
      }
    }
    for (Measure measure : world.rules.measures()) {
      double[] values = totals.present(measure, frame);
      if (!measure.shared()
          && columns.stream()
              .noneMatch(
                  column ->
                      column.owner() == StateColumn.Owner.AGENT
                          && column.name().equals(measure.name()))) {
        columns.add(new StateColumn(measure.name(), StateColumn.Owner.AGENT, List.of(), values));
      }
      columns.add(
          new StateColumn(
              (measure.shared() ? "" : "mean ") + measure.name(),
              StateColumn.Owner.SHARED_MEASURE,
              List.of(),
              new double[] {mean(values)}));
    }
    return columns;
  }

  private static double mean(double[] values) {
    double sum = 0;
    int count = 0;
    for (double value : values) {
      sum += Double.isNaN(value) ? 0 : value;
      count += Double.isNaN(value) ? 0 : 1;
    }
    return sum / count;
  }
}

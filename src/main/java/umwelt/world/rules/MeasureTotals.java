package umwelt.world.rules;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import umwelt.formats.rules.WorldRules;
import umwelt.formats.rules.WorldRules.Measure;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.SeatRows.Test;
import umwelt.formats.rules.execution.RuleSet;
import umwelt.model.BadInputException;

/**
 * Sums up the user's measures over one episode, and keeps each step's values for the seats that are
 * recorded.
 */
final class MeasureTotals {
  private final List<Measure> measures;
  private final RuleSet rules;

  /** By measure and seat. A shared measure has one seat. */
  private final double[][] totals;

  private final int[][] counts;
  private final Map<Integer, List<double[]>> records = new HashMap<>();

  MeasureTotals(WorldRules world, int seats) {
    measures = world.measures();
    rules = world.rules();
    totals = new double[measures.size()][];
    counts = new int[measures.size()][];
    for (int m = 0; m < totals.length; m++) {
      totals[m] = new double[measures.get(m).shared() ? 1 : seats];
      counts[m] = new int[totals[m].length];
    }
  }

  void record(int seat) {
    records.put(seat, new ArrayList<>());
  }

  double[][] recorded(int seat) {
    return records.getOrDefault(seat, List.of()).toArray(double[][]::new);
  }

  /**
   * Takes the measures of the present step.
   *
   * @param gone the seats whose episodes ended earlier
   * @param ends whether this is a seat's last step
   * @param last whether it is the world's
   */
  void add(Frame frame, boolean[] gone, IntPredicate ends, boolean last) {
    for (List<double[]> steps : records.values()) {
      steps.add(new double[totals.length]);
      Arrays.fill(steps.get(steps.size() - 1), Double.NaN);
    }
    for (int m = 0; m < totals.length; m++) {
      Measure measure = measures.get(m);
      boolean always = measure.overTime() != WorldRules.OverTime.LAST || measure.conditional();
      for (int from = 0;
          from < totals[m].length && counts(measure, frame.step());
          from += SeatRows.CHUNK) {
        SeatRows rows = SeatRows.range(from, Math.min(totals[m].length, from + SeatRows.CHUNK));
        double[] counted = new double[rows.size()];
        for (int row = 0; row < counted.length; row++) {
          counted[row] =
              (measure.shared()
                      ? always || last
                      : !gone[from + row] && (always || ends.test(from + row)))
                  ? 1
                  : 0;
        }
        take(m, rows.where(counted, Test.TRUE), frame);
        if (!records.isEmpty()) {
          onlyRecord(m, rows.where(counted, Test.NOT_TRUE), frame);
        }
      }
    }
  }

  /** Writes a seat's measures at the start of the array. */
  void write(int seat, int role, double[] out) {
    for (int m = 0; m < totals.length; m++) {
      Measure measure = measures.get(m);
      int at = measure.shared() ? 0 : seat;
      int count = counts[m][at];
      boolean total = measure.overTime() == WorldRules.OverTime.TOTAL;
      out[m] =
          count == 0 && !(total && measure.isTakenFor(role))
              ? Double.NaN
              : totals[m][at] / (measure.overTime() == WorldRules.OverTime.MEAN ? count : 1);
    }
  }

  private void take(int m, SeatRows rows, Frame frame) {
    Measure measure = measures.get(m);
    double[] values = values(measure, rows, frame);
    for (int row = 0; row < values.length; row++) {
      int seat = rows.seat(row);
      if (!records.isEmpty()) {
        keep(m, seat, values[row]);
      }
      if (!Double.isNaN(values[row])) {
        totals[m][seat] =
            counts[m][seat]++ == 0 ? values[row] : combined(measure, totals[m][seat], values[row]);
      }
      if (Double.isInfinite(totals[m][seat])) {
        throw rules.fault(
            measure.line(),
            "the total of " + measure.name(),
            measure.shared() ? -1 : seat,
            frame,
            EvaluationFault.overflow());
      }
    }
  }

  /**
   * Recording must not make a run fail, so a fault in a value that only it asks for leaves an empty
   * cell.
   */
  private void onlyRecord(int m, SeatRows rows, Frame frame) {
    try {
      double[] values = values(measures.get(m), rows, frame);
      for (int row = 0; row < values.length; row++) {
        keep(m, rows.seat(row), values[row]);
      }
    } catch (BadInputException fault) {
      for (int row = 0; row < rows.size() && rows.size() > 1; row++) {
        onlyRecord(m, rows.row(row), frame);
      }
    }
  }

  private double[] values(Measure measure, SeatRows rows, Frame frame) {
    if (rows.size() == 0) {
      return new double[0];
    }
    frame.setLine(measure.line());
    return rules.evaluate(
        measure.subject(),
        frame,
        rows.all(),
        all -> {
          SeatRows taken = all.where(measure.condition().values(frame, all), Test.TRUE);
          return taken.spread(measure.value().finiteValues(frame, taken), all, Double.NaN);
        });
  }

  private void keep(int measure, int seat, double value) {
    for (List<double[]> steps :
        measures.get(measure).shared()
            ? records.values()
            : Stream.ofNullable(records.get(seat)).toList()) {
      steps.get(steps.size() - 1)[measure] = value;
    }
  }

  /** No action has led to the first step, so a mean or a total leaves it out. */
  private static boolean counts(Measure measure, int step) {
    return step > 1
        || (measure.overTime() != WorldRules.OverTime.MEAN
            && measure.overTime() != WorldRules.OverTime.TOTAL);
  }

  private static double combined(Measure measure, double before, double value) {
    return switch (measure.overTime()) {
      case LAST -> value;
      case MEAN, TOTAL -> before + value;
      case HIGHEST -> Math.max(before, value);
      case LOWEST -> Math.min(before, value);
    };
  }
}

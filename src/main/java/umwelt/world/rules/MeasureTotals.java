package umwelt.world.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import umwelt.formats.rules.WorldRules;
import umwelt.formats.rules.WorldRules.Measure;
import umwelt.formats.rules.evaluation.Frame;

/**
 * Sums up the user's measures over one episode, and keeps each step's values for the seats that are
 * recorded.
 */
final class MeasureTotals {

  private final List<Measure> measures;

  /** By measure and seat. A shared measure has one seat. */
  private final double[][] totals;

  private final int[][] counts;
  private final Map<Integer, List<double[]>> records = new HashMap<>();

  MeasureTotals(WorldRules world, int seats) {

    measures = world.measures();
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
    records.values().forEach(steps -> steps.add(new double[totals.length]));
    for (int m = 0; m < totals.length; m++) {
      Measure measure = measures.get(m);
      boolean always = measure.overTime() != WorldRules.OverTime.LAST || measure.conditional();
      frame.drawFor("measure " + measure.name());
      for (int seat = 0; seat < totals[m].length; seat++) {
        boolean counted =
            measure.shared() ? always || last : !gone[seat] && (always || ends.test(seat));
        if (counted || !records.isEmpty()) {
          frame.turnTo(seat);
          double value = measure.value().value(frame);
          if (!records.isEmpty()) {
            keep(m, seat, counts(measure, frame.step()) ? value : Double.NaN);
          }
          if (counted && counts(measure, frame.step()) && !Double.isNaN(value)) {
            totals[m][seat] =
                counts[m][seat]++ == 0 ? value : combined(measure, totals[m][seat], value);
          }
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

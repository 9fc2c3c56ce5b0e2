package umwelt.formats.rules.execution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.SeatRows.Test;
import umwelt.model.BadInputException;

/**
 * Sums up the user's measures over one episode, and keeps each step's values for the seats that are
 * recorded.
 */
public final class MeasureTotals {
  private static final SeatProgress ALONE =
      new SeatProgress() {
        @Override
        public boolean isGone(int seat) {
          return false;
        }

        @Override
        public boolean isFirstStep(int seat) {
          return false;
        }

        @Override
        public boolean isLastStep(int seat) {
          return true;
        }

        @Override
        public int firstEnding() {
          return 0;
        }
      };

  private final List<Measure> measures;
  private final RuleSet rules;

  /** By measure and seat. A shared measure has one seat. */
  private final double[][] totals;

  private final int[][] counts;
  private Map<Integer, List<double[]>> records = new HashMap<>();

  /** By step and measure, if shared measures are recorded. The others are NaN. */
  private @Nullable List<double[]> sharedSteps;

  public MeasureTotals(List<Measure> measures, RuleSet rules, int seats) {
    this.measures = measures;
    this.rules = rules;
    totals = new double[measures.size()][];
    counts = new int[measures.size()][];
    for (int m = 0; m < totals.length; m++) {
      totals[m] = new double[measures.get(m).shared() ? 1 : seats];
      counts[m] = new int[totals[m].length];
    }
  }

  public void record(int seat) {
    records.put(seat, new ArrayList<>());
  }

  /** Gives it other rows. {@code from} has each one's row so far, or −1 for a newborn. */
  public void reseat(int[] from) {
    for (int m = 0; m < totals.length; m++) {
      if (!measures.get(m).shared()) {
        int[] before = counts[m];
        totals[m] = Frame.gather(totals[m], from);
        counts[m] = new int[from.length];
        for (int row = 0; row < from.length; row++) {
          counts[m][row] = from[row] < 0 ? 0 : before[from[row]];
        }
      }
    }
    Map<Integer, List<double[]>> before = records;
    records = new HashMap<>();
    for (int row = 0; row < from.length && !before.isEmpty(); row++) {
      List<double[]> steps = before.get(from[row]);
      if (steps != null) {
        records.put(row, steps);
      }
    }
  }

  /** The episode's values of the shared measures, in their order. */
  public double[] shared() {
    return IntStream.range(0, totals.length)
        .filter(m -> measures.get(m).shared())
        .mapToDouble(m -> total(m, 0, 0))
        .toArray();
  }

  public void recordShared() {
    sharedSteps = new ArrayList<>();
  }

  /** By step, the values of the shared measures in their order. */
  public double[][] sharedSteps() {
    int[] shared =
        IntStream.range(0, totals.length).filter(m -> measures.get(m).shared()).toArray();
    return Objects.requireNonNullElse(sharedSteps, List.<double[]>of()).stream()
        .map(step -> Arrays.stream(shared).mapToDouble(m -> step[m]).toArray())
        .toArray(double[][]::new);
  }

  /** Sets the variables through which rules between episodes read the measures. */
  public void offer(Map<String, Declared> byName, Frame frame, IntUnaryOperator roleOf) {
    for (int m = 0; m < totals.length; m++) {
      Declared variable = byName.get(measures.get(m).name());
      int measure = m;
      if (variable != null) {
        frame.set(
            variable,
            IntStream.range(0, totals[m].length)
                .mapToDouble(
                    seat -> total(measure, seat, variable.isShared() ? 0 : roleOf.applyAsInt(seat)))
                .toArray());
      }
    }
  }

  public double[][] recorded(int seat) {
    return records.getOrDefault(seat, List.of()).toArray(double[][]::new);
  }

  /** How far each seat's episode has come at the step that is measured. */
  public interface SeatProgress {
    /** Whether its episode ended earlier. */
    boolean isGone(int seat);

    boolean isFirstStep(int seat);

    boolean isLastStep(int seat);

    /** No seat before this one is at its last step. */
    int firstEnding();
  }

  /** Takes the measures of a script's one seat. */
  public void add(Frame frame) {
    add(frame, ALONE, true);
  }

  /** Takes the measures of the present step. {@code last} says whether it is the world's. */
  public void add(Frame frame, SeatProgress seats, boolean last) {
    records.values().forEach(this::addStep);
    if (sharedSteps != null) {
      addStep(sharedSteps);
    }
    for (int m = 0; m < totals.length; m++) {
      Measure measure = measures.get(m);
      boolean always = measure.overTime() != Measure.OverTime.LAST || measure.conditional();
      // No action has led to a first step, so a mean or a total leaves it out.
      boolean needsAction =
          measure.overTime() == Measure.OverTime.MEAN
              || measure.overTime() == Measure.OverTime.TOTAL;
      int first = always || isRecorded(measure) ? 0 : seats.firstEnding();
      int index = m;
      if (measure.shared() && !(needsAction && frame.step() == 1)) {
        // Its rows are only one, but its groups may be large.
        RuleSet.inChunks(
            0,
            1,
            false,
            frame,
            row -> {
              if (always || last) {
                take(index, row, frame);
              } else if (isRecorded(measure)) {
                onlyRecord(index, row, frame);
              }
            });
      } else if (!(needsAction && frame.step() == 1)) {
        RuleSet.inChunks(
            first,
            totals[m].length,
            false,
            frame,
            rows -> {
              double[] counted = rows.doubles(rows.size());
              double[] shown = rows.doubles(rows.size());
              for (int row = 0; row < counted.length; row++) {
                int seat = rows.seat(row);
                boolean due = !(needsAction && seats.isFirstStep(seat));
                counted[row] =
                    due && !seats.isGone(seat) && (always || seats.isLastStep(seat)) ? 1 : 0;
                shown[row] = due ? 1 - counted[row] : 0;
              }
              take(index, rows.where(counted, Test.TRUE), frame);
              if (isRecorded(measure)) {
                onlyRecord(index, rows.where(shown, Test.TRUE), frame);
              }
            });
      }
    }
  }

  /**
   * A measure's value at the present step for each living seat, or the shared one. A fault leaves
   * NaN.
   */
  public double[] present(Measure measure, Frame frame) {
    double[] all = new double[measure.shared() ? 1 : frame.living()];
    RuleSet.inChunks(
        0,
        all.length,
        false,
        frame,
        rows -> {
          try {
            System.arraycopy(values(measure, rows, frame), 0, all, rows.seat(0), rows.size());
          } catch (BadInputException onlyShown) {
            Arrays.fill(all, rows.seat(0), rows.seat(0) + rows.size(), Double.NaN);
          }
        });
    return all;
  }

  /** Writes a seat's measures at the start of the array. */
  public void write(int seat, int role, double[] out) {
    for (int m = 0; m < totals.length; m++) {
      out[m] = total(m, seat, role);
    }
  }

  private double total(int m, int seat, int role) {
    Measure measure = measures.get(m);
    int at = measure.shared() ? 0 : seat;
    int count = counts[m][at];
    boolean total = measure.overTime() == Measure.OverTime.TOTAL;
    return count == 0 && !(total && measure.isTakenFor(role))
        ? Double.NaN
        : count == 0
            ? 0
            : totals[m][at] / (measure.overTime() == Measure.OverTime.MEAN ? count : 1);
  }

  private boolean isRecorded(Measure measure) {
    return !records.isEmpty() || (sharedSteps != null && measure.shared());
  }

  private void addStep(List<double[]> steps) {
    steps.add(new double[totals.length]);
    Arrays.fill(steps.get(steps.size() - 1), Double.NaN);
  }

  private void take(int m, SeatRows rows, Frame frame) {
    Measure measure = measures.get(m);
    double[] values = values(measure, rows, frame);
    for (int row = 0; row < values.length; row++) {
      int seat = rows.seat(row);
      if (isRecorded(measure)) {
        keep(m, seat, values[row]);
      }
      if (!Double.isNaN(values[row])) {
        totals[m][seat] =
            counts[m][seat]++ == 0 ? values[row] : combined(measure, totals[m][seat], values[row]);
      } else if (measure.overTime() == Measure.OverTime.LAST && !measure.conditional()) {
        counts[m][seat] = 0;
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
    if (sharedSteps != null && measures.get(measure).shared()) {
      sharedSteps.get(sharedSteps.size() - 1)[measure] = value;
    }
    for (List<double[]> steps :
        measures.get(measure).shared()
            ? records.values()
            : Stream.ofNullable(records.get(seat)).toList()) {
      steps.get(steps.size() - 1)[measure] = value;
    }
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

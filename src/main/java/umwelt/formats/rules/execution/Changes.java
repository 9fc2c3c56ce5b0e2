package umwelt.formats.rules.execution;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import umwelt.formats.rules.evaluation.ChangeRule;
import umwelt.formats.rules.evaluation.ChangeRule.Giver;
import umwelt.formats.rules.evaluation.Declared;
import umwelt.formats.rules.evaluation.Declared.Verb;
import umwelt.formats.rules.evaluation.EvaluationFault;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.SeatRows;
import umwelt.formats.rules.evaluation.SeatRows.Test;
import umwelt.formats.rules.operations.AtSeat;
import umwelt.formats.rules.operations.BuiltIn;

/** Applies the rules that add amounts to numbers. */
final class Changes {
  /** Takes the changed value of a seat or a cell. */
  interface Receiver {
    void set(int row, double value);
  }

  private final RuleSet rules;
  private final IdentityHashMap<ChangeRule, RuleSet.Evaluated> subjects = new IdentityHashMap<>();

  Changes(RuleSet rules, List<Declared> variables, DrawStreams streams) {
    this.rules = rules;
    for (Declared variable : variables) {
      for (Verb verb : Verb.values()) {
        for (ChangeRule change : variable.changes(verb)) {
          String name =
              "change "
                  + variable.changes(verb).indexOf(change)
                  + " of "
                  + variable.name()
                  + (verb == Verb.BETWEEN ? " between episodes" : "");
          subjects.put(
              change,
              new RuleSet.Evaluated(
                  "the change of " + variable.name(),
                  streams.of(name, change.rule().draws()),
                  change.giver() == Giver.THE_WORLD,
                  false));
        }
      }
    }
  }

  /** For all who give it. */
  void apply(
      ChangeRule change, Declared variable, Frame frame, double[] column, Receiver receiver) {
    boolean byCells = change.giver() == Giver.EACH_CELL;
    int count =
        byCells
            ? frame.positions().space().cells()
            : change.giver() == Giver.EACH_SEAT ? frame.living() : 1;
    RuleSet.inChunks(
        0, count, byCells, frame, rows -> apply(change, variable, frame, rows, column, receiver));
  }

  /** Amounts are added in the order of the rows that give them. */
  void apply(
      ChangeRule change,
      Declared variable,
      Frame frame,
      SeatRows rows,
      double[] column,
      Receiver receiver) {
    RuleSet.Evaluated subject = Objects.requireNonNull(subjects.get(change));
    double[] targets = rows.filled(0);
    frame.setLine(change.rule().line());
    double[] amounts =
        rules.evaluate(
            subject,
            frame,
            rows,
            all -> {
              SeatRows applying =
                  all.where(change.rule().condition().values(frame, all), Test.TRUE);
              applying.putBack(change.target().finiteValues(frame, applying), targets);
              return applying.spread(
                  change.rule().outcomes().draw(frame, applying), all, Double.NaN);
            });
    boolean own = change.target().operation() == BuiltIn.SEAT;
    for (int row = 0; row < amounts.length; row++) {
      int target =
          Double.isNaN(amounts[row]) || Double.isNaN(targets[row])
              ? -1
              : variable.isShared()
                  ? 0
                  : variable.isOfCells()
                      ? frame.positions().cellOf(targets[row])
                      : own ? rows.seat(row) : AtSeat.seatOf(targets[row], frame);
      if (target >= 0) {
        double sum = column[target] + amounts[row];
        if (Double.isInfinite(sum)) {
          throw rules.fault(
              change.rule().line(), subject.name(), -1, frame, EvaluationFault.overflow());
        }
        receiver.set(target, sum);
        frame.applied().set(change.rule().line());
      }
    }
  }
}

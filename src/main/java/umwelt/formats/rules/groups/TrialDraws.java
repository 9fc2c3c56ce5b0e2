package umwelt.formats.rules.groups;

import umwelt.formats.rules.evaluation.Expression;
import umwelt.formats.rules.evaluation.Frame;
import umwelt.formats.rules.evaluation.Needs;
import umwelt.formats.rules.evaluation.SeatRows;

/**
 * Draws one member of a large group without listing it: it tries cells or seats at random until one
 * belongs. Only a row that fails many times has its members listed.
 */
final class TrialDraws {
  private static final int MOST_TRIALS = 64;

  private TrialDraws() {}

  static double[] values(Aggregate aggregate, Expression expression, Frame frame, SeatRows rows) {
    boolean ofCells = aggregate.membership().holdsCells();
    int size = ofCells ? frame.positions().space().cells() : frame.seats();
    double[] values = rows.filled(Double.NaN);
    SeatRows open = rows.all();
    // A condition that draws must be asked only once of each member.
    int trials = Contributions.have(expression, Needs.Trait.CHANCE) ? 0 : MOST_TRIALS;
    for (int trial = 0; trial < trials && open.size() > 0; trial++) {
      int[] tried = new int[open.size()];
      double[] allowed = new double[tried.length];
      for (int row = 0; row < tried.length; row++) {
        tried[row] = frame.draws().nextBelow(open.asker(row), size);
        allowed[row] =
            ofCells
                    || (tried[row] != open.seat(row)
                        && !frame.links().has(tried[row], open.seat(row)))
                ? 1
                : 0;
      }
      SeatRows asked =
          (ofCells ? open.atCells(tried) : open.at(tried))
              .unweighted()
              .where(allowed, SeatRows.Test.TRUE);
      double[] given = Contributions.of(expression, frame, asked.all());
      for (int row = 0; row < given.length; row++) {
        if (given[row] != Contributions.OUTSIDE) {
          values[open.origin(asked.origin(row))] = given[row];
        }
      }
      open = rows.where(values, SeatRows.Test.UNKNOWN);
    }
    if (open.size() > 0) {
      open.putBack(aggregate.overMembers(expression, frame, open.all()), values);
    }
    return values;
  }
}

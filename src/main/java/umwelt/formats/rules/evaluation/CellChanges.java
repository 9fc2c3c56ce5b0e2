package umwelt.formats.rules.evaluation;

import java.util.Arrays;

/**
 * The cells of a frame that have been changed in place, in order, so that totals can catch up with
 * them.
 */
public final class CellChanges {
  private Declared[] variables = new Declared[16];
  private int[] seats = new int[16];
  private int size;

  void add(Declared variable, int seat) {
    if (size == seats.length) {
      variables = Arrays.copyOf(variables, 2 * size);
      seats = Arrays.copyOf(seats, 2 * size);
    }
    variables[size] = variable;
    seats[size++] = seat;
  }

  public int size() {
    return size;
  }

  public Declared variable(int change) {
    return variables[change];
  }

  public int seat(int change) {
    return seats[change];
  }
}
